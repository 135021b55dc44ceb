import { accessOf } from "../../api/caller.js";
import type { HostSettings } from "../../api/settings.js";
import { checkAssumptions } from "../../assess/assumption-checks.js";
import type { Checkup } from "../../assess/checkup.js";
import { inventoryOfHosts } from "../../fleet/inventory.js";
import { forEachHost, withHost } from "../../fleet/survey.js";
import { groupPatterns } from "../../model/desired.js";
import { formatTarget } from "../../model/names/target.js";
import { withUseReads } from "../../model/needs.js";
import type { ReadReport } from "../../model/observed.js";
import { identify, observe } from "../../observe/observe.js";
import { ALL_NEEDS } from "../../plan/needs.js";
import { groupProblems } from "../../plan/resolve/volume-groups.js";
import { doctorText } from "../../report/doctor/text.js";
import { EXIT } from "../exit-status.js";
import type { Cli } from "../invocation.js";
import { provenanceOf } from "../provenance.js";
import { showHostErrors } from "../show-errors.js";

export async function doctor(cli: Cli, options: HostSettings & { verbose?: boolean }): Promise<number> {
  const { terminal } = cli;
  const access = accessOf(cli, options);
  const { fleet, entries } = inventoryOfHosts(access);
  const readsOf = new Map(entries.map((entry) => [entry, [] as ReadReport[]]));
  const runs = await forEachHost(entries, access, (run) =>
    withHost(run, access, async (host) => {
      const report = (read: ReadReport): void => void readsOf.get(run.entry)?.push(read);
      run.identity = await identify(host, report);
      const groups = groupPatterns(run.entry.desired);
      const observed = await observe(host, groups.length > 0 ? withUseReads(ALL_NEEDS) : ALL_NEEDS, {
        identity: run.identity,
        report,
      });
      run.errors.push(...groupProblems(groups, observed.use));
      const paths = [...observed.luns.values()].reduce((sum, lun) => sum + lun.paths.length, 0);
      return { ...checkAssumptions(observed), luns: observed.luns.size, paths, scopes: observed.scopes.size };
    }),
  );
  const checkups = runs.map((run): Checkup => {
    const { name, entry, simulated, errors, identity, result: found } = run;
    const { target, sudo } = entry;
    return {
      name,
      target: formatTarget(target),
      overSsh: target.kind === "ssh",
      simulated,
      notes: provenanceOf(cli, run),
      sudo,
      errors,
      reads: readsOf.get(entry) ?? [],
      identity,
      found,
    };
  });
  showHostErrors(cli, runs, fleet);
  terminal.print(doctorText(checkups, terminal.textOptions(options)));
  return runs.every(({ errors }) => errors.length === 0) ? EXIT.done : EXIT.error;
}
