import { dirname, relative } from "node:path";
import { accessOf } from "../../api/caller.js";
import { checkImportOutput } from "../../api/import-output.js";
import type { HostSettings } from "../../api/settings.js";
import type { FileSystem } from "../../files/file-system.js";
import { writeWhole } from "../../files/write-whole.js";
import { inventoryOfHosts } from "../../fleet/inventory.js";
import { survey } from "../../fleet/survey.js";
import { formatTarget, type Target } from "../../model/names/target.js";
import { needsOfRecord } from "../../plan/needs.js";
import { type ImportedHost, importYaml } from "../../report/import/yaml.js";
import { count } from "../../util/text.js";
import { EXIT } from "../exit-status.js";
import type { Cli } from "../invocation.js";
import { provenanceOf } from "../provenance.js";
import { showHostErrors } from "../show-errors.js";

/** A file name in YAML is relative to that file. */
function portableTarget(fs: FileSystem, target: Target, folder: string): string {
  return formatTarget(
    target.kind === "ssh"
      ? target
      : { ...target, file: relative(fs.absolute(folder), fs.absolute(target.file)) },
  );
}

export async function importHosts(
  cli: Cli,
  options: HostSettings & { factor?: boolean; identifiers?: boolean; out?: string },
): Promise<number> {
  const { terminal } = cli;
  const access = accessOf(cli, options);
  const { out } = options;
  const inventory = inventoryOfHosts(access);
  const { fleet, entries } = inventory;
  if (out !== undefined) checkImportOutput(cli.fs, inventory, out);
  const runs = await survey(
    entries,
    access,
    ({ desired }) => needsOfRecord(desired, options.identifiers),
    (observed) => observed,
  );
  const folder = out === undefined ? terminal.folderOfStdout() : dirname(out);
  const hosts = runs.flatMap((run): ImportedHost[] => {
    const { name, target, liveTarget = target, sudo } = run.entry;
    const written = portableTarget(cli.fs, liveTarget, folder);
    return run.result
      ? [
          {
            name,
            target: written,
            sudo,
            simulated: run.simulated,
            notes: provenanceOf(cli, run),
            observed: run.result,
          },
        ]
      : [];
  });
  showHostErrors(cli, runs, fleet);
  const isWhole = hosts.length === runs.length;
  if (out !== undefined && !isWhole) cli.note(`${out} was not written, since not every host could be read.`);
  else if (hosts.length > 0) {
    const { text, leftOut } = importYaml(hosts, fleet ? (options.factor ? "factored" : "fleet") : "single");
    if (out === undefined) terminal.print(text);
    else {
      writeWhole(cli.fs, out, text);
      cli.note(`Wrote the settings of ${count(hosts.length, "host")} to ${out}.`);
    }
    for (const what of leftOut) cli.note(`Left out of the file, on ${what}.`);
  }
  return isWhole ? EXIT.done : EXIT.error;
}
