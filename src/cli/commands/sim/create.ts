import { basename } from "node:path";
import { accessOf } from "../../../api/caller.js";
import type { HostSettings } from "../../../api/settings.js";
import { writeWhole } from "../../../files/write-whole.js";
import { inventoryOfTarget, requireOneHost } from "../../../fleet/inventory.js";
import { survey } from "../../../fleet/survey.js";
import type { SimGroup, SimState } from "../../../generated/sim-host.js";
import { Failure } from "../../../model/diagnostics.js";
import { withUseReads } from "../../../model/needs.js";
import { needsOfRecord } from "../../../plan/needs.js";
import { unreadPathValues } from "../../../plan/warnings.js";
import { createHost } from "../../../sim/create.js";
import { deviceFile } from "../../../sim/devices.js";
import { formatSimState } from "../../../sim/sim-file.js";
import { assignSwitches } from "../../../sim/switches.js";
import { twinOf } from "../../../sim/twin.js";
import { count } from "../../../util/text.js";
import type { Cli } from "../../invocation.js";
import { done, simLunNamed } from "./shared.js";

interface CreateOptions extends Pick<HostSettings, "sudo" | "timeout"> {
  name?: string;
  hostname?: string;
  disks?: number;
  paths?: number;
  array?: number;
  from?: string;
  identifiers?: boolean;
  switch?: string[];
  volumeGroup?: string[];
}

async function twinAt(cli: Cli, target: string, options: CreateOptions): Promise<SimState> {
  const access = accessOf(cli, { ...options, target, parallel: 1 });
  const { entries } = inventoryOfTarget(access);
  requireOneHost(entries, "A twin");
  const [run] = await survey(
    entries,
    access,
    ({ target }) => withUseReads(needsOfRecord([], options.identifiers ?? target.kind === "snapshot")),
    (observed) => ({ twin: twinOf(observed), unread: unreadPathValues(observed) }),
  );
  if (!run?.result) throw new Failure(run?.errors ?? []);
  for (const what of run.result.unread) cli.warn(`The twin has built-in values in place of ${what}.`);
  for (const { summary } of run.warnings) cli.warn(summary);
  return run.result.twin;
}

/** NAME:DISKS, and then its mounts or the word `inactive`. */
function typedGroup(state: SimState, text: string): SimGroup {
  const [, name, disks = "", contents] = /^(\w[\w.-]*):([^:]+)(?::(inactive|\/.*))?$/.exec(text) ?? [];
  if (name === undefined)
    throw new Failure({
      code: "invalid-option",
      summary: `--volume-group: "${text}" is not a group`,
      hint: "Write vgora:disk1,disk3:/u01,/oradata, or vgora:disk1,disk3:inactive.",
    });
  return {
    name,
    disks: disks.split(",").map((disk) => deviceFile(simLunNamed(state, disk)).replace("/rdisk/", "/disk/")),
    ...(contents === "inactive" ? { inactive: true } : { mounts: contents?.split(",") }),
  };
}

export async function create(cli: Cli, file: string, options: CreateOptions): Promise<number> {
  if (cli.fs.exists(file))
    throw new Failure({
      code: "invalid-option",
      summary: `${file} exists already`,
      hint: "Remove it first, or choose another name.",
    });
  const { from, name, hostname, disks = 8, paths: pathsPerDisk = 4, array } = options;
  const odd = [name, hostname].find((each) => each !== undefined && !/^\w[\w.-]*$/.test(each));
  if (odd !== undefined)
    throw new Failure({
      code: "invalid-option",
      summary: `"${odd}" is not a name for a host`,
      hint: "Use letters, digits, dots and dashes.",
    });

  const nodeName = /^\w[\w-]*/.exec(basename(file))?.[0] ?? "sim01";
  const state =
    from === undefined
      ? createHost({ nodeName, disks, pathsPerDisk, array })
      : await twinAt(cli, from, options);
  state.hostname = hostname ?? (name === undefined ? state.hostname : undefined);
  state.nodeName = name ?? state.nodeName;
  for (const text of options.volumeGroup ?? []) (state.volumeGroups ??= []).push(typedGroup(state, text));
  assignSwitches(state, options.switch ?? []);
  writeWhole(cli.fs, file, formatSimState(state));
  return done(
    cli,
    `Wrote ${file}, a simulated host with the node name ${state.nodeName} and ${count(state.luns.length, "LUN")}. Its target is sim:${file}`,
  );
}
