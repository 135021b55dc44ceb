// The names that reports show beside the addresses of HBAs and target ports.
import type { HostPlan, Subject } from "../generated/plan.js";
import { PATH_ALIASES } from "../model/catalogue.js";
import type { Observed } from "../model/observed.js";
import { listSome } from "../util/text.js";
import { endpointKindOf, isEndpoint } from "./kinds.js";
import { nameOf } from "./subjects.js";

export type EndpointAliases = NonNullable<HostPlan["endpointAliases"]>;

const ALIASES = ["tport_alias", ...PATH_ALIASES];

export function endpointAliases({ endpoints }: Observed): EndpointAliases {
  return Object.fromEntries(
    [...endpoints.values()].flatMap(({ object, attributes }) => {
      const alias = ALIASES.map((name) => attributes?.get(name)?.current).find(Boolean);
      return alias ? [[endpointKindOf(object).address(object), alias]] : [];
    }),
  );
}

/** " (fcd0)", or nothing. Each host has names of its own, so several hosts can give several. */
export function aliasNote(address: string, ...ofHosts: (EndpointAliases | undefined)[]): string {
  const names = new Set(
    ofHosts.flatMap((aliases) => (aliases && Object.hasOwn(aliases, address) && aliases[address]) || []),
  );
  return names.size > 0 ? ` (${listSome([...names], 3)})` : "";
}

export function nameWithAlias(object: Subject, ...ofHosts: (EndpointAliases | undefined)[]): string {
  return (
    nameOf(object) + (isEndpoint(object) ? aliasNote(endpointKindOf(object).address(object), ...ofHosts) : "")
  );
}
