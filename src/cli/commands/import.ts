import { relative } from "node:path";
import { accessOf } from "../../api/caller.js";
import type { HostSettings } from "../../api/settings.js";
import type { FileSystem } from "../../files/file-system.js";
import { inventoryOfHosts } from "../../fleet/inventory.js";
import { survey } from "../../fleet/survey.js";
import { formatTarget, type Target } from "../../model/names/target.js";
import { needsOfRecord } from "../../plan/needs.js";
import { type ImportedHost, importYaml } from "../../report/import/yaml.js";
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
  options: HostSettings & { factor?: boolean; identifiers?: boolean },
): Promise<number> {
  const { terminal } = cli;
  const access = accessOf(cli, options);
  const { fleet, entries } = inventoryOfHosts(access);
  const runs = await survey(
    entries,
    access,
    ({ desired }) => needsOfRecord(desired, options.identifiers),
    (observed) => observed,
  );
  const folder = terminal.folderOfStdout();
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
  if (hosts.length > 0) {
    const { text, leftOut } = importYaml(hosts, fleet ? (options.factor ? "factored" : "fleet") : "single");
    terminal.print(text);
    for (const what of leftOut) cli.note(`Left out of the file, on ${what}.`);
  }
  return hosts.length === runs.length ? EXIT.done : EXIT.error;
}
