// Reads each host beside its file, for the commands that only report.
import type { Desired } from "../model/desired.js";
import { lineOf, type Source, type Warning } from "../model/diagnostics.js";
import type { ReadRequest } from "../model/needs.js";
import type { Goals } from "../plan/goals.js";
import { claimsOf } from "../plan/resolve/identifier-goals.js";
import { resolveWhatFits } from "../plan/resolve/resolve.js";
import { getOrAdd, groupBy } from "../util/grouping.js";
import { count, listSome } from "../util/text.js";
import { recallFor } from "./history.js";
import type { HostEntry, Inventory } from "./inventory.js";
import {
  type ConnectionOptions,
  type FinishedRun,
  hostName,
  type HostRun,
  type NoteUse,
  survey,
} from "./survey.js";

/** An optional name that the whole fleet lacks is most likely mistyped. */
class OptionalNames {
  private readonly found = new Set<Source>();
  private readonly lacking = new Map<Source, { what: string; entries: HostEntry[] }>();

  note(entry: HostEntry, { optionals }: Goals): void {
    for (const [source, what] of optionals) {
      if (what === undefined) {
        this.found.add(source);
        this.lacking.delete(source);
      } else if (!this.found.has(source))
        getOrAdd(this.lacking, source, () => ({ what, entries: [] })).entries.push(entry);
    }
  }

  warningsFor(entry: HostEntry): Warning[] {
    const own = [...this.lacking].filter(([, { entries }]) => entries.includes(entry));
    return [...groupBy(own, ([, { entries }]) => entries.length)].map(([hosts, names]) => {
      const listed = names.map(([source, { what }]) => `${what} (${lineOf(source)})`);
      return {
        code: "unused",
        summary: `An optional entry may be mistyped. On the ${count(hosts, "host")} where it was tried, there is no ${listSome(listed, 4)}.`,
      };
    });
  }
}

/** An entry that does not fit a host is among that host's errors, and the host still has a result. */
export async function compareHosts<Result>(
  { fleet, entries, allHosts }: Inventory,
  connection: ConnectionOptions,
  digest: (goals: Goals, run: HostRun, noteUse: NoteUse) => Result | Promise<Result>,
  needsOf: (desired: Desired) => ReadRequest,
): Promise<FinishedRun<Result>[]> {
  const optionals = new OptionalNames();
  const runs = await survey(
    entries,
    connection,
    ({ desired }) => needsOf(desired),
    (observed, { desired }, run, noteUse) => {
      const goals = resolveWhatFits(desired, observed, recallFor(connection.context.fs, observed.identity));
      run.errors.push(...goals.problems);
      run.claims = claimsOf(hostName(run.entry, observed.identity), goals);
      if (fleet && entries.length === allHosts.length) optionals.note(run.entry, goals);
      return digest(goals, run, noteUse);
    },
  );
  for (const run of runs) run.warnings.push(...optionals.warningsFor(run.entry));
  return runs;
}
