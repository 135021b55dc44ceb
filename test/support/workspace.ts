import { openSync, renameSync } from "node:fs";
import { devNull } from "node:os";
import type { OutputStream } from "../../src/cli/invocation.js";
import { runCli } from "../../src/cli/run.js";
import { FileSystem } from "../../src/files/file-system.js";
import type { SimState } from "../../src/generated/sim-host.js";
import { connect } from "../../src/host/open.js";
import { COMMAND, ScratchFolder, type Finished } from "./scratch-folder.js";
import { RUNS_BUILT_COMMAND } from "./suite.js";
import { TestClock } from "./test-clock.js";

const NO_INPUT = openSync(devNull, "r");

/** A run of the command line in this process. */
export interface Call {
  /** As Ctrl-C does. */
  interrupt: () => void;
  finished: Promise<Finished>;
}

function collector(isTerminal: boolean) {
  const chunks: Buffer[] = [];
  const stream: OutputStream = {
    write: (bytes) => void chunks.push(bytes),
    isTerminal: () => isTerminal,
    columns: () => undefined,
    file: () => undefined,
  };
  return { stream, text: () => Buffer.concat(chunks).toString() };
}

/** Adds the hosts of a run with `--format json`, and the errors and warnings of them all. */
export function withHosts(finished: Finished) {
  if (finished.stdout === "") throw new Error(`No document was printed: ${finished.stderr}`);
  const { hosts } = JSON.parse(finished.stdout);
  return {
    ...finished,
    hosts,
    errors: hosts.flatMap(({ errors }) => errors),
    warnings: hosts.flatMap(({ warningDetails = [] }) => warningDetails),
  };
}

/** A temporary folder in which commands run. */
export class Workspace extends ScratchFolder {
  readonly fs = new FileSystem(this.folder);
  readonly clock = new TestClock();
  connect = connect;
  /** What a person types at a question. Without it there is no terminal to ask on. */
  answer?: (question: string) => string;
  /** Whether standard output and standard error are terminals. */
  onTerminal = false;

  /** Starts a command in this process. */
  call(...args: string[]): Call {
    if (process.env.COMMAND_UNDER_TEST)
      throw new Error("This test runs in process, and cannot run on another build");
    const [stdout, stderr] = [collector(this.onTerminal), collector(this.onTerminal)];
    const handlers: (() => void)[] = [];
    const finished = runCli({
      self: [process.execPath, COMMAND],
      args,
      cwd: this.folder,
      env: { ...this.env },
      streams: {
        stdin: NO_INPUT,
        stdout: stdout.stream,
        stderr: stderr.stream,
        ask: async (question) => this.answer?.(question),
      },
      clock: this.clock,
      connect: this.connect,
      onInterrupt: (handler) => void handlers.push(handler),
    }).then((status) => ({ status, stdout: stdout.text(), stderr: stderr.text() }));
    return { finished, interrupt: () => handlers.forEach((handler) => handler()) };
  }

  override run(...args: string[]): Promise<Finished> {
    return (RUNS_BUILT_COMMAND ? this.start(...args) : this.call(...args)).finished;
  }

  /** As `run`, with `--format json`. */
  async json(...args: string[]) {
    return withHosts(await this.run(...args, "--format", "json"));
  }

  /** The same, always in this process. */
  async callJson(...args: string[]) {
    return withHosts(await this.call(...args, "--format", "json").finished);
  }

  /** Runs `scsicfg` lines of plain words, as a person would paste them, up to the first that fails. */
  async type(lines: string): Promise<Finished> {
    const all: Finished = { status: 0, stdout: "", stderr: "" };
    for (const line of lines.trim().split(/\n|&&/)) {
      const [program, ...args] = line.trim().split(/\s+/);
      if (program !== "scsicfg" || /['"<>|;$]/.test(line)) throw new Error(`This needs a shell: ${line}`);
      const { status, stdout, stderr } = await this.run(...args);
      Object.assign(all, { status, stdout: all.stdout + stdout, stderr: all.stderr + stderr });
      if (status !== 0) break;
    }
    return all;
  }

  /** Gives what moves the commands' clock on by some seconds. */
  movableClock(): (seconds: number) => void {
    const file = JSON.stringify(this.write("clock", "0"));
    const preload = `const now = Date.now;
      Date.now = () => now() + Number(require("node:fs").readFileSync(${file}, "utf8"));`;
    this.env.NODE_OPTIONS = `--require ${this.write("clock.cjs", preload)}`;
    return (seconds) => {
      this.clock.advance(seconds * 1000);
      renameSync(this.write("clock.new", String(this.clock.ahead)), this.path("clock"));
    };
  }
}

/** A workspace whose file, with `version` and `target` on its first two lines, is for this simulated host. */
export function fileAndHost(yaml: string, state: SimState): Workspace {
  return new Workspace({ "scsicfg.yaml": `version: 1\ntarget: sim:host.json\n${yaml}` }).saveHost(state);
}

/** The same for a whole file, which gets its `target` as a last line. */
export function onSim(state: SimState, file: string): Workspace {
  return new Workspace({ "scsicfg.yaml": `${file}\ntarget: sim:host.json` }).saveHost(state);
}

/** A workspace with a fleet of simulated hosts, each in NAME.json. `own` has a host's own keys. */
export function fleetOf(
  yaml: string,
  hosts: Record<string, SimState>,
  own: Record<string, string> = {},
): Workspace {
  const entries = Object.keys(hosts).map(
    (name) => `  ${name}: { target: "sim:${name}.json", ${own[name] ?? ""} }\n`,
  );
  const space = new Workspace({ "scsicfg.yaml": `version: 1\n${yaml}\nhosts:\n${entries.join("")}` });
  for (const [nodeName, state] of Object.entries(hosts))
    space.saveHost({ ...state, nodeName }, `${nodeName}.json`);
  return space;
}
