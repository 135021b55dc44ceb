// Which hosts a command works on, and how each is reached.
import { configFileOf } from "../config/default-file.js";
import { type Config, type HostConfig, loadConfig } from "../config/load.js";
import type { FileSystem } from "../files/file-system.js";
import { MEGABYTE, readText } from "../files/read-text.js";
import type { FileDigest } from "../generated/plan.js";
import type { Context } from "../host/context.js";
import { hostsWithSnapshots, SNAPSHOT_ENDING, snapshotIn } from "../host/snapshot/files.js";
import { Failure } from "../model/diagnostics.js";
import { parseTarget, type Target } from "../model/names/target.js";
import { applyLimit } from "./limit.js";

/** What a person says about which hosts are meant. */
export interface Choice {
  context: Context;
  file?: string;
  /** Stands in for the file's own target. */
  target?: string;
  /** The same, but a fleet ignores it. */
  defaultTarget?: string;
  sudo?: boolean;
  limit?: string[];
  warn: (warning: string) => void;
}

export interface HostEntry extends HostConfig {
  /** What is read. */
  target: Target;
  /** What a saved plan is applied to: the file's own target, where a snapshot stands in for it. */
  liveTarget?: Target;
  /** Where --target stands in for its own: the fleet's other hosts, which that target must not be. */
  strangers?: string[];
}

export interface Inventory {
  fleet: boolean;
  /** With the hosts that --limit leaves out. */
  allHosts: HostConfig[];
  entries: HostEntry[];
  /** The YAML files that were read. */
  files: string[];
  digests: FileDigest[];
}

const NO_FILE: Config = {
  fleet: false,
  hosts: [{ groups: [], sudo: false, desired: [] }],
  files: [],
  digests: [],
  warnings: [],
};

export function givenTarget({ target, defaultTarget }: Choice, fleet: boolean): Target | undefined {
  const text = target ?? (fleet ? undefined : defaultTarget);
  return text === undefined ? undefined : parseTarget(text, (file) => file);
}

export function requireOneHost(hosts: unknown[], what: string): void {
  if (hosts.length > 1)
    throw new Failure({
      code: "invalid-option",
      summary: `${what} is for one host, and there are ${hosts.length}`,
      hint: "Pick one with --limit.",
    });
}

/** A file without hosts holds for each snapshot in a folder. */
function hostsInFolder(fs: FileSystem, folder: string, template: HostConfig[]): HostConfig[] {
  const names = hostsWithSnapshots(fs, folder);
  if (names.length === 0) {
    throw new Failure({
      code: "invalid-option",
      summary: `The folder ${folder} holds no ${SNAPSHOT_ENDING} file`,
      hint: `Fill it with \`scsicfg snapshot --out ${folder}\`.`,
    });
  }
  return template.flatMap((host) =>
    names.map((name) => ({ ...host, name, target: names.length === 1 ? host.target : undefined })),
  );
}

function choose(config: Config, choice: Choice): Inventory {
  const { fs } = choice.context;
  const given = givenTarget(choice, config.fleet);
  const folder = given?.kind === "snapshot" && fs.isFolder(given.file) ? given.file : undefined;
  const all = folder === undefined || config.fleet ? config.hosts : hostsInFolder(fs, folder, config.hosts);
  const hosts = applyLimit(all, choice.limit);
  if (given && folder === undefined) requireOneHost(hosts, "A --target other than a folder of snapshots");

  const entries = hosts.map((host): HostEntry => {
    const target: Target | undefined =
      folder === undefined
        ? (given ?? host.target)
        : { kind: "snapshot", file: snapshotIn(fs, folder, host.name ?? "") };
    if (!target) {
      throw new Failure({
        code: "invalid-option",
        summary: "There is no target: nothing says which host is meant",
        hint: "Pass --target ssh://user@host, set SCSICFG_TARGET, or put `target:` into the file.",
      });
    }
    const liveTarget = [target, host.target].find((candidate) => candidate && candidate.kind !== "snapshot");
    const strangers =
      given && folder === undefined
        ? all.flatMap((other) => (other === host ? [] : (other.name ?? [])))
        : undefined;
    return { ...host, target, liveTarget, strangers, sudo: choice.sudo ?? host.sudo };
  });
  const fleet = config.fleet || all.length > 1;
  return {
    fleet,
    allHosts: all,
    entries,
    files: config.files,
    digests: config.digests,
  };
}

export function inventoryOfFile(choice: Choice): Inventory {
  const { fs } = choice.context;
  const config = loadConfig(fs, configFileOf(fs, choice));
  for (const { summary } of config.warnings) choice.warn(summary);
  return choose(config, choice);
}

/** No file is read. */
export function inventoryOfTarget(choice: Choice): Inventory {
  return choose(NO_FILE, choice);
}

/** For a file that has an error, which may be in one of these very keys. */
export function mayNameHosts(fs: FileSystem, file: string): boolean {
  return /\b(hosts?|inclu\w*)\b|.\btarget\s*:/i.test(
    readText(fs, file, { what: "the file", limit: 64 * MEGABYTE }).replace(/^\s*#.*/gm, ""),
  );
}

/** For commands that only read hosts. Given a target, they need no file, and a default one cannot get in their way. */
export function inventoryOfHosts(choice: Choice): Inventory {
  if (choice.file !== undefined) return inventoryOfFile(choice);
  const { fs } = choice.context;
  const given = givenTarget(choice, false);
  if (!fs.exists(configFileOf(fs, choice))) return choose(NO_FILE, choice);
  if (!given || choice.limit) return inventoryOfFile(choice);
  try {
    const config = loadConfig(fs, configFileOf(fs, choice));
    const speaksForTarget =
      !config.fleet || choice.target === undefined || (given.kind === "snapshot" && fs.isFolder(given.file));
    return choose(speaksForTarget ? config : NO_FILE, choice);
  } catch (error) {
    // A fleet's hosts would stand in for SCSICFG_TARGET, so the one host must not answer for them.
    if (
      error instanceof Failure &&
      (choice.target !== undefined || !mayNameHosts(fs, configFileOf(fs, choice)))
    )
      return choose(NO_FILE, choice);
    throw error;
  }
}
