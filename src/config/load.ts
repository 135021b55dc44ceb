import type { FileSystem } from "../files/file-system.js";
import type { FileDigest } from "../generated/plan.js";
import type { Desired } from "../model/desired.js";
import { Failure, lineOf, type Problem, type Warning } from "../model/diagnostics.js";
import { formatTarget, type Target } from "../model/names/target.js";
import { groupBy } from "../util/grouping.js";
import { didYouMean } from "../util/nearest.js";
import { fileDigests } from "./digests.js";
import { duplicateIncludeWarnings } from "./duplicate-includes.js";
import { readWithIncludes } from "./includes.js";
import { Problems } from "./problems.js";
import { fabricProblems } from "./read/fabrics.js";
import type { Section } from "./read/file.js";
import { identifierClashes } from "./shared-identifiers.js";

export interface HostConfig {
  /** Only a fleet's hosts have one. */
  name?: string;
  groups: string[];
  target?: Target;
  sudo: boolean;
  desired: Desired;
  /** About its layers. They belong in its plan, where a reviewer sees them. */
  warnings?: Warning[];
}

export interface Config {
  fleet: boolean;
  hosts: HostConfig[];
  /** Every file that was read. */
  files: string[];
  digests: FileDigest[];
  warnings: Warning[];
}

function combine(sections: Section[]): Omit<HostConfig, "groups"> {
  return {
    target: sections.findLast((section) => section.target)?.target?.value,
    sudo: sections.findLast((section) => section.sudo !== undefined)?.sudo ?? false,
    desired: sections.map((section) => section.layer),
    warnings: duplicateIncludeWarnings(sections),
  };
}

function fleetHosts(tops: Section[], groups: Section[], hosts: Section[], problems: Problem[]): HostConfig[] {
  const groupsByName = groupBy(groups, ({ name }) => name);
  const nameByTarget = new Map<string, string>();
  for (const { target } of tops) {
    if (target)
      problems.push({
        code: "invalid-file",
        summary: "A file with `hosts` has no top-level `target`",
        hint: "Move it into a host's entry.",
        source: target.source,
      });
  }
  return [...groupBy(hosts, ({ name }) => name)].map(([name, entries]) => {
    const listed = entries.flatMap((entry) => entry.groups);
    for (const { value, source } of listed.filter((group) => !groupsByName.has(group.value))) {
      problems.push({
        code: "invalid-file",
        summary: `There is no group ${value}`,
        hint: didYouMean(value, groupsByName.keys()) ?? "Define it under `groups`.",
        source,
      });
    }
    const target = entries.findLast((entry) => entry.target)?.target;
    const address = target?.value && formatTarget(target.value);
    const duplicate = address === undefined ? undefined : nameByTarget.get(address);
    if (!target)
      problems.push({
        code: "invalid-file",
        summary: `The host ${name} has no target`,
        hint: `Add \`target: ssh://${name}\`.`,
        source: entries[0].source,
      });
    if (duplicate !== undefined)
      problems.push({
        code: "invalid-file",
        summary: `${duplicate} and ${name} are the same host: both have the target ${address ?? ""}`,
        hint: "Keep one entry for each host.",
        source: target?.source,
      });
    if (address !== undefined) nameByTarget.set(address, name);

    const groupSections = listed.flatMap(({ value }) => groupsByName.get(value) ?? []);
    return {
      name,
      groups: listed.map(({ value }) => value),
      ...combine([...tops, ...groupSections, ...entries]),
    };
  });
}

/** In the order of the files and their lines, and once each, though an anchor may bring one up many times. */
function tidy(problems: Problem[]): Problem[] {
  const distinct = groupBy(problems, ({ summary, source }) =>
    JSON.stringify([summary, source?.file, source?.line, source?.column]),
  );
  const byFile = groupBy(
    [...distinct.values()].map(([first]) => first),
    ({ source }) => source?.file,
  );
  return [...byFile.values()].flatMap((list) =>
    list.sort(
      (a, b) =>
        (a.source?.line ?? 0) - (b.source?.line ?? 0) || (a.source?.column ?? 0) - (b.source?.column ?? 0),
    ),
  );
}

/** Reads a file, with its includes, into one desired state for each host. Throws every error at once. */
export function loadConfig(fs: FileSystem, file: string): Config {
  const found = new Problems();
  const contents = readWithIncludes(fs, file, found);
  const problems = found.all;
  const tops = contents.map(({ top }) => top);
  const entries = contents.flatMap(({ hosts }) => hosts);
  const groups = contents.flatMap((content) => content.groups);
  const fleet = entries.length > 0;
  const hosts = fleet ? fleetHosts(tops, groups, entries, problems) : [{ groups: [], ...combine(tops) }];
  problems.push(
    ...identifierClashes(hosts),
    ...fabricProblems([...tops, ...groups, ...entries].map(({ layer }) => layer)),
  );
  if (problems.length > 0) throw new Failure(tidy(problems));
  const warnings = (fleet ? [] : groups).map(({ name, source }): Warning => ({
    code: "unused",
    summary: `${lineOf(source)}: the group ${name} is not used: groups apply only through \`hosts\`.`,
  }));
  return {
    fleet,
    hosts,
    files: contents.map((content) => content.file),
    digests: fileDigests(fs, contents),
    warnings,
  };
}
