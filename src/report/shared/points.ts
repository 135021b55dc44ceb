// Words for single points of failure, which what-if and the drift page share.
import type { AffectedLun, SinglePoint } from "../../assess/what-if.js";
import type { Plan } from "../../generated/plan.js";
import { lunIdentity } from "../../model/names/lun-ref.js";
import { aliasNote } from "../../objects/endpoint-aliases.js";
import { count } from "../../util/text.js";

export function pointName({ kind, name, cutOff }: SinglePoint, { hosts }: Plan): string {
  const concerned = hosts.filter((host) => cutOff.some((lun) => lun.host === host.name));
  const label = name + aliasNote(name, ...concerned.map((host) => host.endpointAliases));
  return kind === "hba" ? `HBA ${label} of ${cutOff[0]?.host ?? ""}` : `Target port ${label}`;
}

/** "3 LUNs (2 open) and 1 array controller on 2 hosts". A LUN that hosts share counts once. */
export function lossText(all: AffectedLun[]): string {
  const distinct = (some: AffectedLun[]): number => new Set(some.map(lunIdentity)).size;
  const [luns, controllers] = [all.filter((lun) => !isController(lun)), all.filter(isController)];
  const parts = [
    luns.length > 0 && `${count(distinct(luns), "LUN")} (${distinct(luns.filter(({ open }) => open))} open)`,
    controllers.length > 0 && count(distinct(controllers), "array controller"),
  ];
  return `${parts.filter(Boolean).join(" and ")} on ${count(new Set(all.map(({ host }) => host)).size, "host")}`;
}

/** It holds no data. */
export const isController = (lun: AffectedLun): boolean => lun.class === "ctl";
