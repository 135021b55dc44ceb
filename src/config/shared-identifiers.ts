// The clashes of device identifiers that show without a host, and so whichever hosts a command is limited to.
import type { Desired, Wish } from "../model/desired.js";
import { clashesOf, type Claim } from "../model/device-identifier.js";
import type { Problem } from "../model/failure.js";
import { groupBy } from "../util/grouping.js";

interface NamedHost {
  name?: string;
  desired: Desired;
}

/** The identifiers that a host is sure to want, by WWID. */
function certainClaims({ name: host = "", desired }: NamedHost): Claim[] {
  const wishes = new Map<string, Wish>();
  for (const {
    match: { wwid: wwids, ...otherKeys },
    identifier,
    optional,
  } of desired.flatMap(({ luns }) => luns)) {
    if (!identifier) continue;
    // An entry that names no WWID may override any earlier one.
    if (!wwids) wishes.clear();
    for (const { value } of wwids ?? []) {
      if (optional || Object.keys(otherKeys).length > 0) wishes.delete(value);
      else wishes.set(value, identifier);
    }
  }
  return [...wishes].map(([wwid, wish]) => ({ host, wwid, wish }));
}

/** One for each LUN. */
export function identifierClashes(hosts: NamedHost[]): Problem[] {
  const byLun = groupBy(clashesOf(hosts.flatMap(certainClaims)), ([{ wwid }]) => wwid);
  return [...byLun.values()].map(([[, problem]]) => problem);
}
