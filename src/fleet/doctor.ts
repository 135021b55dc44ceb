import { checkAssumptions } from "../assess/assumption-checks.js";
import type { Checkup } from "../assess/checkup.js";
import { groupPatterns } from "../model/desired.js";
import type { ReadReport } from "../model/observed.js";
import { identify, observe } from "../observe/observe.js";
import { allNeedsOf } from "../plan/needs.js";
import { groupProblems } from "../plan/resolve/volume-groups.js";
import type { HostEntry } from "./inventory.js";
import { type ConnectionOptions, type FinishedRun, forEachHost, withHost } from "./survey.js";

/** Makes every read of each host, and keeps what became of each. */
export async function examineHosts(
  entries: HostEntry[],
  connection: ConnectionOptions,
): Promise<(FinishedRun<Checkup["found"]> & Pick<Checkup, "reads">)[]> {
  const readsOf = new Map(entries.map((entry) => [entry, [] as ReadReport[]]));
  const runs = await forEachHost(entries, connection, (run) =>
    withHost(run, connection, async (host) => {
      const report = (read: ReadReport): void => void readsOf.get(run.entry)?.push(read);
      run.identity = await identify(host, report);
      const { desired } = run.entry;
      const observed = await observe(host, allNeedsOf(desired), {
        identity: run.identity,
        report,
      });
      run.errors.push(...groupProblems(groupPatterns(desired), observed.use));
      const paths = [...observed.luns.values()].reduce((sum, lun) => sum + lun.paths.length, 0);
      return { ...checkAssumptions(observed), luns: observed.luns.size, paths, scopes: observed.scopes.size };
    }),
  );
  return runs.map((run) => ({ ...run, reads: readsOf.get(run.entry) ?? [] }));
}
