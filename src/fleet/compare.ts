// Reads each host beside its file, for the commands that only report.
import { FleetChecks } from "../assess/checks/fleet-checks.js";
import type { Desired } from "../model/desired.js";
import { lineOf, type Source } from "../model/failure.js";
import type { Needs } from "../model/needs.js";
import type { Goals } from "../plan/goals.js";
import { claimsOf } from "../plan/identifiers.js";
import { resolveWhatFits } from "../plan/resolve/resolve.js";
import { getOrAdd, groupBy } from "../util/grouping.js";
import { count, listSome } from "../util/text.js";
import { recallFor } from "./history.js";
import type { Inventory, Member } from "./inventory.js";
import { hostName, survey, type Reach, type Visit, type Visited } from "./survey.js";

/** An optional name that the whole fleet lacks is most likely mistyped. */
class OptionalNames {
  private readonly found = new Set<Source>();
  private readonly lacking = new Map<Source, { what: string; members: Member[] }>();

  note(member: Member, { optionals }: Goals): void {
    for (const [source, what] of optionals) {
      if (what === undefined) {
        this.found.add(source);
        this.lacking.delete(source);
      } else if (!this.found.has(source))
        getOrAdd(this.lacking, source, () => ({ what, members: [] })).members.push(member);
    }
  }

  warningsFor(member: Member): string[] {
    const own = [...this.lacking].filter(([, { members }]) => members.includes(member));
    return [...groupBy(own, ([, { members }]) => members.length)].map(([hosts, names]) => {
      const listed = names.map(([source, { what }]) => `${what} (${lineOf(source)})`);
      return `An optional entry may be mistyped. On the ${count(hosts, "host")} where it was tried, there is no ${listSome(listed, 4)}.`;
    });
  }
}

/** An entry that does not fit a host is among that host's errors, and the host still has a result. */
export async function compareHosts<Result>(
  { fleet, members, fleetSize }: Inventory,
  reach: Reach,
  digest: (goals: Goals, visit: Visit) => Result | Promise<Result>,
  needsOf: (desired: Desired) => Needs,
): Promise<Visited<Result>[]> {
  const optionals = new OptionalNames();
  const visits = await survey(
    members,
    reach,
    ({ desired }) => needsOf(desired),
    (observed, { desired }, visit) => {
      const goals = resolveWhatFits(desired, observed, recallFor(reach.context.fs, observed.identity));
      visit.errors.push(...goals.problems);
      visit.claims = claimsOf(hostName(visit.member, observed.identity), goals);
      if (fleet && members.length === fleetSize) optionals.note(visit.member, goals);
      return digest(goals, visit);
    },
  );
  for (const visit of visits) visit.warnings.push(...optionals.warningsFor(visit.member));
  return visits;
}

export function checksFor(
  { members, fleetSize }: Inventory,
  now: number,
  sumsEveryPort = false,
): FleetChecks {
  return new FleetChecks(
    members.map(({ desired }) => desired),
    fleetSize,
    now,
    sumsEveryPort,
  );
}
