import { hbaOf, targetPortOf } from "../../model/names/addresses.js";
import type { Observed, Path } from "../../model/observed.js";
import { groupBy } from "../../util/grouping.js";

/** From the worst to the best. */
export const LINK_HEALTHS = ["failed", "unknown", "disabled", "standby", "active"] as const;
export type LinkHealth = (typeof LINK_HEALTHS)[number];

export interface Route {
  hba: string;
  port: string;
  health: LinkHealth;
}

/** LUNs of one product whose paths take the same routes in the same health. */
export interface LunGroup {
  product: string;
  devices: string[];
  routes: Route[];
}

function routeOf({ address, condition, disabled }: Path): Route {
  const health = disabled ? "disabled" : condition === "unauthenticated" ? "failed" : condition;
  return { hba: hbaOf(address), port: targetPortOf(address), health };
}

/** A host's paths, in as few groups as tell the truth. */
export function topologyOf({ luns }: Observed): LunGroup[] {
  const described = [...luns.values()].map((lun) => ({
    device: lun.device,
    product: lun.unreadable ? lun.description : `${lun.vendor ?? ""} ${lun.product ?? ""}`,
    routes: lun.paths.map((path) => routeOf({ ...path, disabled: path.disabled || lun.disabled })),
  }));
  const groups = groupBy(described, ({ product, routes }) => JSON.stringify([product, routes]));
  return [...groups.values()].map((members) => ({
    product: members[0].product,
    routes: members[0].routes,
    devices: members.map(({ device }) => device),
  }));
}
