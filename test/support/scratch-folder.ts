import { spawn, type ChildProcessWithoutNullStreams } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import type { SimState } from "../../src/generated/sim-host.js";

export const ROOT = resolve(import.meta.dirname, "../..");
/** COMMAND_UNDER_TEST names another build, to see a test fail on it. */
export const COMMAND = resolve(process.env.COMMAND_UNDER_TEST ?? join(ROOT, "dist/scsicfg.cjs"));

export interface Finished {
  status: number | null;
  stdout: string;
  stderr: string;
}

export interface Running {
  child: ChildProcessWithoutNullStreams;
  stderr: () => string;
  finished: Promise<Finished>;
}

/** A temporary folder in which the built command runs. */
export class ScratchFolder {
  readonly folder = mkdtempSync(join(tmpdir(), "w-"));
  readonly env: NodeJS.ProcessEnv = Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(SCSICFG_|GITHUB_|GITLAB_|JENKINS_|SUDO_|NO_COLOR|COLUMNS|npm_)/.test(name),
    ),
  );

  constructor(files: Record<string, string | Buffer> = {}) {
    for (const [name, content] of Object.entries(files)) this.write(name, content);
  }

  path(name: string): string {
    return join(this.folder, name);
  }

  write(name: string, content: string | Buffer, mode?: number): string {
    mkdirSync(dirname(this.path(name)), { recursive: true });
    writeFileSync(this.path(name), content, { mode });
    return this.path(name);
  }

  read(name: string): string {
    return readFileSync(this.path(name), "utf8");
  }

  saveHost(state: SimState, name = "host.json"): this {
    this.write(name, JSON.stringify(state));
    return this;
  }

  host(name = "host.json"): SimState {
    return JSON.parse(this.read(name)) as SimState;
  }

  /** Puts the built command on this folder's PATH as `scsicfg`. */
  withCommandOnPath(): this {
    this.write("command/scsicfg", `#!/bin/sh\nexec '${process.execPath}' '${COMMAND}' "$@"\n`, 0o755);
    this.env.PATH = `${this.path("command")}:${this.env.PATH ?? ""}`;
    return this;
  }

  /** In a process group of its own, so that a test can signal it as a terminal would. */
  startProgram(program: string, args: string[]): Running {
    const child = spawn(program, args, { cwd: this.folder, env: this.env, detached: true });
    const output = { stdout: "", stderr: "" };
    child.stdout.setEncoding("utf8").on("data", (chunk: string) => (output.stdout += chunk));
    child.stderr.setEncoding("utf8").on("data", (chunk: string) => (output.stderr += chunk));
    child.stdin.on("error", () => undefined).end();
    const finished = new Promise<Finished>((done, fail) =>
      child.on("error", fail).on("close", (status) => done({ status, ...output })),
    );
    return { child, finished, stderr: () => output.stderr };
  }

  start(...args: string[]): Running {
    return this.startProgram(process.execPath, [COMMAND, ...args]);
  }

  run(...args: string[]): Promise<Finished> {
    return this.start(...args).finished;
  }

  shell(script: string): Promise<Finished> {
    return this.startProgram("sh", ["-ec", script]).finished;
  }
}
