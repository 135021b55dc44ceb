import { auditOf } from "../../api/audit.js";
import { accessOf } from "../../api/caller.js";
import { lockRequestOf } from "../../api/lock-request.js";
import { checkOutputs } from "../../api/outputs.js";
import type { ChangeSettings } from "../../api/settings.js";
import { defaultJournal } from "../../apply/journal/write.js";
import { inventoryOfHosts, requireOneHost } from "../../fleet/inventory.js";
import { redactorFor } from "../../fleet/redacted-snapshots.js";
import { requireSpareElsewhere } from "../../fleet/shared-disk.js";
import { writeSnapshot } from "../../host/snapshot/files.js";
import { formatSnapshot, snapshotTime } from "../../host/snapshot/format.js";
import { probeHost } from "../../probe/probe.js";
import { diskText, probePlanText, probeText } from "../../report/probe/text.js";
import { documentJson } from "../../report/shared/json.js";
import { visible } from "../../util/text.js";
import { stopOnSignals } from "../change.js";
import { EXIT } from "../exit-status.js";
import type { Cli } from "../invocation.js";
import type { TextOrJson } from "../program/options.js";
import { showProblems } from "../show-errors.js";

interface ProbeOptions extends Omit<ChangeSettings, "batch" | "maxFailures">, TextOrJson {
  lun: string;
  out?: string;
}

export async function probe(cli: Cli, options: ProbeOptions): Promise<number> {
  const { terminal } = cli;
  const { format, out, timeout, disableTimeout, verbose = false } = options;
  const access = accessOf(cli, options);
  const inventory = inventoryOfHosts(access);
  checkOutputs(cli.fs, inventory, options);
  requireOneHost(inventory.entries, "A probe");
  const [entry] = inventory.entries;
  if (!entry) return EXIT.error;

  const stop = stopOnSignals(cli);
  const stream = format === "json" ? "stderr" : "stdout";
  const { report, transcript } = await probeHost({
    ...entry,
    context: cli,
    connection: { sudo: entry.sudo, timeout, disableTimeout, shielded: true },
    lun: options.lun,
    lock: lockRequestOf(cli, options),
    journal: options.journal ?? defaultJournal(cli, "probe"),
    audit: auditOf(cli, [], "scsicfg probe"),
    stop,
    checkOtherHosts: (spare, needs) => requireSpareElsewhere(spare, inventory, access, needs),
    async agree(plan) {
      terminal.print(probePlanText(plan, terminal.textOptions({ verbose }, stream)), stream);
      if (!options.yes)
        await terminal.confirm(`Run this on ${visible(diskText(plan))}?`, stop, "Pass --yes.");
    },
  });

  showProblems(cli, report.errors);
  terminal.print(
    format === "json" ? documentJson(report) : probeText(report, terminal.textOptions({ verbose })),
  );
  if (out !== undefined) {
    const raw = formatSnapshot({
      takenAt: snapshotTime(cli.clock),
      simulated: report.simulated,
      replies: transcript.calls,
    });
    const { text, doubts } = redactorFor([entry]).redact(raw);
    writeSnapshot(cli.fs, out, text);
    cli.note(`Wrote a redacted transcript to ${out}.`);
    for (const doubt of doubts) cli.warn(doubt);
  }
  return report.errors.length + report.remains.length === 0 ? EXIT.done : EXIT.error;
}
