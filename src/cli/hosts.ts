// What the commands that work on hosts give to src/fleet/, and make of its results.
import { hostPlanOf, planDocument } from "../fleet/documents.js";
import type { Choice } from "../fleet/inventory.js";
import type { ConnectionOptions, FinishedRun } from "../fleet/survey.js";
import { provenance } from "../report/shared/wording.js";
import type { Cli } from "./invocation.js";
import type { HostOptions } from "./program/options.js";
import { progressOn } from "./progress.js";

export function accessOf(
  cli: Cli,
  { file, target, sudo, limit, parallel, timeout, maxAge }: HostOptions,
): Choice & ConnectionOptions {
  const defaultTarget = cli.env.SCSICFG_TARGET || undefined;
  const warn = (warning: string): void => cli.terminal.note(`warning: ${warning}`);
  return {
    context: cli,
    file,
    target,
    defaultTarget,
    sudo,
    limit,
    warn,
    parallel,
    timeout,
    maxAge,
    track: progressOn(cli.terminal),
  };
}

/** The notes that say whether a host is simulated or a snapshot. */
export function provenanceOf(cli: Cli, run: FinishedRun<unknown>): string[] {
  return provenance(planDocument(cli, "plan", [hostPlanOf(cli, run, undefined)], false));
}
