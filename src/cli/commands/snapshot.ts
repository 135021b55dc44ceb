import { accessOf } from "../../api/caller.js";
import { checkOutputs } from "../../api/outputs.js";
import type { HostSettings } from "../../api/settings.js";
import { writeWhole } from "../../files/write-whole.js";
import { inventoryOfHosts } from "../../fleet/inventory.js";
import { redactHosts } from "../../fleet/redacted-snapshots.js";
import { recordHosts } from "../../fleet/snapshots.js";
import { collectorScript } from "../../host/snapshot/collector.js";
import { count } from "../../util/text.js";
import { EXIT } from "../exit-status.js";
import type { Cli } from "../invocation.js";
import { showHostErrors } from "../show-errors.js";

type SnapshotOptions = HostSettings & {
  out?: string;
  script?: boolean;
  redact?: boolean;
  identifiers?: boolean;
};

export async function snapshot(cli: Cli, options: SnapshotOptions): Promise<number> {
  const { terminal } = cli;
  const { out } = options;
  if (options.script) {
    const script = collectorScript(options);
    if (out === undefined) terminal.print(script);
    else writeWhole(cli.fs, out, script);
    return EXIT.done;
  }
  const access = accessOf(cli, options);
  const inventory = inventoryOfHosts(access);
  checkOutputs(cli.fs, inventory, options);
  const print = (text: string): void => terminal.print(text);
  const recording = { out, identifiers: options.identifiers, print, warn: cli.warn };
  const runs = options.redact
    ? await redactHosts(inventory, access, recording)
    : await recordHosts(inventory, access, recording);
  showHostErrors(cli, runs, inventory.fleet);
  const recorded = runs.filter(({ errors }) => errors.length === 0);
  const simulated = recorded.some((run) => run.simulated) ? " (simulated)" : "";
  if (out !== undefined && recorded.length > 0)
    cli.note(
      `Recorded ${count(recorded.length, "host")}${simulated}${options.redact ? ", redacted," : ""} in ${out}.`,
    );
  return recorded.length === runs.length ? EXIT.done : EXIT.error;
}
