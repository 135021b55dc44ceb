import { accessOf } from "../../api/caller.js";
import type { HostSettings } from "../../api/settings.js";
import { type Checkup, hasPassed } from "../../assess/checkup.js";
import { examineHosts } from "../../fleet/doctor.js";
import { inventoryOfHosts } from "../../fleet/inventory.js";
import { formatTarget } from "../../model/names/target.js";
import { doctorJson } from "../../report/doctor/json.js";
import { doctorText } from "../../report/doctor/text.js";
import { EXIT } from "../exit-status.js";
import type { Cli } from "../invocation.js";
import type { TextOrJson } from "../program/options.js";
import { provenanceOf } from "../provenance.js";
import { showHostErrors } from "../show-errors.js";

export async function doctor(cli: Cli, options: HostSettings & TextOrJson): Promise<number> {
  const { terminal } = cli;
  const access = accessOf(cli, options);
  const { fleet, entries } = inventoryOfHosts(access);
  const runs = await examineHosts(entries, access);
  const checkups = runs.map((run): Checkup => {
    const { name, entry, simulated, errors, identity, result: found } = run;
    const { target, sudo } = entry;
    return {
      name,
      target: formatTarget(target),
      overSsh: target.kind === "ssh",
      simulated,
      snapshotTakenAt: run.takenAt,
      notes: provenanceOf(cli, run),
      sudo,
      errors,
      reads: run.reads,
      identity,
      found,
    };
  });
  showHostErrors(cli, runs, fleet);
  terminal.print(
    options.format === "json" ? doctorJson(checkups) : doctorText(checkups, terminal.textOptions(options)),
  );
  return checkups.every(hasPassed) ? EXIT.done : EXIT.error;
}
