// The clashes of device identifiers that show without a host, and so whichever hosts a command is limited to.
import type { Desired, Declared } from "../model/desired.js";
import { clashesOf, type Claim } from "../model/device-identifier.js";
import type { Problem } from "../model/diagnostics.js";
import { groupBy } from "../util/grouping.js";

interface NamedHost {
  name?: string;
  desired: Desired;
}

/** The identifiers that a host is sure to want, by WWID. */
function certainClaims({ name: host = "", desired }: NamedHost): Claim[] {
  const declarations = new Map<string, Declared>();
  for (const {
    match: { wwid: wwids, ...otherKeys },
    identifier,
    optional,
  } of desired.flatMap(({ luns }) => luns)) {
    if (!identifier) continue;
    // An entry that names no WWID may override any earlier one.
    if (!wwids) declarations.clear();
    for (const { value } of wwids ?? []) {
      if (optional || Object.keys(otherKeys).length > 0) declarations.delete(value);
      else declarations.set(value, identifier);
    }
  }
  return [...declarations].map(([wwid, declared]) => ({ host, wwid, declared }));
}

/** One for each LUN. */
export function identifierClashes(hosts: NamedHost[]): Problem[] {
  const byLun = groupBy(clashesOf(hosts.flatMap(certainClaims)), ([{ wwid }]) => wwid);
  return [...byLun.values()].map(([[, problem]]) => problem);
}
