// Plans and applies on a simulated host in this process, through the real parsers and planner.
import { rmSync } from "node:fs";
import { warningFields } from "../../src/assess/host-fields.js";
import { planHost } from "../../src/assess/plan-host.js";
import { loadConfig } from "../../src/config/load.js";
import type { Host } from "../../src/host/host.js";
import { Failure } from "../../src/model/diagnostics.js";
import { observe } from "../../src/observe/observe.js";
import { needsOfFile, needsOfRecord } from "../../src/plan/needs.js";
import { resolveGoals } from "../../src/plan/resolve/resolve.js";
import { commandLine } from "../../src/scsimgr/quoting.js";
import { createHost } from "../../src/sim/create.js";
import { adapterPath, carriesIo, targetPath } from "../../src/sim/devices.js";
import { runProgram } from "../../src/sim/programs.js";
import { currentValue, lunHolder, pathHolder } from "../../src/sim/values.js";
import { MemoryHost } from "./memory-host.js";
import { Workspace } from "./workspace.js";

const files = new Workspace();

export const OPEN_V = "/escsi/esdisk/0x0/HP      /OPEN-V          ";
export const disk = (instance) => `/dev/rdisk/disk${instance}`;

/** disk0 boots; disk4 and disk8 are NetApp's, the others HP OPEN-V; the odd ones are open. */
export function sampleHost(switches = {}, disks = 8) {
  return { ...createHost({ nodeName: "db01", disks, pathsPerDisk: 4 }), switches };
}

/** Runs scsimgr command lines, in which single quotes hold blanks, and demands that they succeed. */
export function tune(state, ...lines: string[]) {
  for (const line of lines) {
    const args = line.match(/'[^']*'|\S+/g)!.map((word) => word.replace(/^'(.*)'$/s, "$1"));
    const { stdout, stderr, status } = runProgram(state, ["scsimgr", ...args]);
    if (status !== 0 || /^scsimgr: (?!.*success)/m.test(stdout))
      throw new Error(`${line}: ${stdout}${stderr}`);
  }
  return state;
}

/** The same, as a change for a table of cases. */
export const tuning =
  (...lines: string[]) =>
  (state) =>
    tune(state, ...lines);

/** "current/default/saved", as the white paper's examples are written. */
export function valuesOf(state, identifier: string[], attribute: string) {
  const { stdout } = runProgram(state, ["scsimgr", "get_attr", ...identifier, "-a", attribute]);
  return ["current", "default", "saved"]
    .map((field) => new RegExp(`^${field} = ?(.*)$`, "m").exec(stdout)![1] || "-")
    .join("/");
}

/** Everything that can be read off a host. */
export function visibleState(state) {
  const scopes = Object.keys(state.scopes)
    .sort()
    .map((scope) => ["get_attr", "-N", scope]);
  const targetPaths = new Set(
    state.luns.flatMap(({ paths }) => [...paths.map(targetPath), ...paths.map(adapterPath)]),
  );
  const ports = [...targetPaths].map((path) => ["get_attr", "-H", path]);
  const reads = [
    ["get_attr"],
    ["get_attr", "-d", "estape"],
    ["get_attr", "all_lun"],
    ["get_attr", "all_lpt"],
    ...scopes,
    ...ports,
  ];
  const whole = { ...state, switches: { builtInWeight: state.switches.builtInWeight } };
  return [
    ...reads.map((args) => runProgram(whole, ["scsimgr", ...args])),
    runProgram(whole, ["ioscan", "-P", "health"]),
  ]
    .map(({ stdout }) => stdout)
    .concat(state.luns.map(({ identifier = "" }) => `${identifier}\n`))
    .join("");
}

/** A connection to read a host through, with the calls that it has had. */
export function memoryHost(state, tamper = (_argv: string[], output) => output) {
  const host = new MemoryHost(state);
  host.intercept = (argv, run) => tamper(argv, run());
  return Object.assign(host.connect(), { calls: host.calls, simulated: true });
}

/** Changes the reply to each command that holds `word`. */
export const editing = (state, word, edit) =>
  memoryHost(state, (argv, output) =>
    argv.join(" ").includes(word) ? { ...output, stdout: edit(output.stdout) } : output,
  );

/** `version: 1` is put before the text, so its first line is line 2. */
export function desiredOf(yaml: string) {
  return desiredOfFile(`version: 1\n${yaml}`);
}

export function desiredOfFile(content: string | Buffer) {
  // Some file systems flush a file that is overwritten, which takes longer than reading it.
  rmSync(files.path("scsicfg.yaml"), { force: true });
  return loadConfig(files.fs, files.write("scsicfg.yaml", content)).hosts[0]!.desired;
}

export async function planOver(host: Host, desired) {
  const goals = resolveGoals(desired, await observe(host, needsOfFile(desired)));
  const { operations, findings, warnings } = planHost(goals, {
    desired,
    now: Date.now(),
    moment: "afterPlan",
  });
  return { operations, findings, ...warningFields(warnings) };
}

export function planOn(state, yaml: string) {
  return planOver(memoryHost(state), desiredOf(yaml));
}

export function commandsOf({ operations }) {
  return operations.map(({ argv }) => commandLine(argv.slice(1)));
}

export function runAll(state, { operations }) {
  for (const { argv } of operations) runProgram(state, argv);
}

export async function problemsFrom(work: () => unknown) {
  try {
    await work();
  } catch (error) {
    if (error instanceof Failure) return error.problems;
    throw error;
  }
  throw new Error("It did not fail");
}

/** The simulator's own word on whether a LUN has a path that works and, under weighted_rr, has a weight. */
export function lunGetsIo(state, lun) {
  const isWeighted = currentValue(lunHolder(state, lun), "load_bal_policy") === "weighted_rr";
  return lun.paths.some(
    (path) =>
      carriesIo(path) && !(isWeighted && currentValue(pathHolder(state, path), "wrr_path_weight") === "0"),
  );
}

/** Gives a disk's paths these saved weights, in their order. */
export function weigh(state, instance, weights) {
  const { paths } = state.luns[instance];
  return tune(
    state,
    ...weights.map((weight, index) => `save_attr -H ${paths[index].address} -a wrr_path_weight=${weight}`),
  );
}

export const weighted = (state, instance) =>
  tune(state, `save_attr -D ${disk(instance)} -a load_bal_policy=weighted_rr`);

/** Gives some of a LUN's paths these facts. */
export function withPaths(state, instance, indexes, facts) {
  for (const index of indexes) Object.assign(state.luns[instance].paths[index], facts);
  return state;
}

/** A sample host on which every path of this disk has failed. */
export const hostWithDeadDisk = (instance) =>
  withPaths(sampleHost(), instance, [0, 1, 2, 3], { condition: "failed" });

/** disk1 is open, with a path on each HBA and these weights. */
export const twoPathHost = (weights, ...lines: string[]) =>
  tune(weigh(createHost({ nodeName: "db01", disks: 2, pathsPerDisk: 2 }), 1, weights), ...lines);

/** All of a host, with every identifier and every path's values. */
export const readWhole = (state) =>
  observe(memoryHost(state), { ...needsOfRecord([], true), otherPaths: "always" });
