import { relative } from "node:path";
import { inventoryOfHosts } from "../../fleet/inventory.js";
import { survey } from "../../fleet/survey.js";
import { formatTarget, type Target } from "../../model/target.js";
import { needsOfRecord } from "../../plan/needs.js";
import { importYaml, type ImportedHost } from "../../report/import/yaml.js";
import { EXIT } from "../exit-status.js";
import { accessOf, provenanceOf } from "../hosts.js";
import type { HostOptions } from "../options.js";
import { showHostErrors } from "../show-errors.js";
import { folderOfStdout, note, print } from "../terminal.js";

/** A file name in YAML is relative to that file. */
function portableTarget(target: Target, folder: string): string {
  return formatTarget(target.kind === "ssh" ? target : { ...target, file: relative(folder, target.file) });
}

export async function importHosts(
  options: HostOptions & { factor?: boolean; identifiers?: boolean },
): Promise<number> {
  const access = accessOf(options);
  const { fleet, members } = inventoryOfHosts(access);
  const visits = await survey(
    members,
    access,
    ({ desired }) => needsOfRecord(desired, options.identifiers),
    (observed) => observed,
  );
  const folder = folderOfStdout();
  const hosts = visits.flatMap((visit): ImportedHost[] => {
    const { name, target, liveTarget = target, sudo } = visit.member;
    const written = portableTarget(liveTarget, folder);
    return visit.result
      ? [
          {
            name,
            target: written,
            sudo,
            simulated: visit.simulated,
            notes: provenanceOf(visit),
            observed: visit.result,
          },
        ]
      : [];
  });
  showHostErrors(visits, fleet);
  if (hosts.length > 0) {
    const { text, leftOut } = importYaml(hosts, fleet ? (options.factor ? "factored" : "fleet") : "single");
    print(text);
    for (const what of leftOut) note(`Left out of the file, on ${what}.`);
  }
  return hosts.length === visits.length ? EXIT.done : EXIT.error;
}
