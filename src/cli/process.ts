// This process as an invocation of the command line.
import { fstatSync, writeSync } from "node:fs";
import { resolve } from "node:path";
import { createInterface } from "node:readline";
import { FileSystem } from "../files/file-system.js";
import { whenReady } from "../files/when-ready.js";
import { connect } from "../host/open.js";
import { systemClock } from "../host/system-clock.js";
import type { Invocation, OutputStream } from "./invocation.js";

/** It writes straight to the descriptor, so that output is whole, or known to have failed, when a call returns. */
function outputStream(name: "stdout" | "stderr", descriptor: number): OutputStream {
  // Merely naming process.stdout makes a pipe non-blocking.
  const isTerminal = (): boolean => fstatSync(descriptor).isCharacterDevice() && process[name].isTTY;
  return {
    write(bytes) {
      for (let sent = 0; sent < bytes.length;) sent += whenReady(() => writeSync(descriptor, bytes, sent));
    },
    isTerminal,
    columns: () => (isTerminal() ? process[name].columns : undefined),
    file: () => new FileSystem(".").realName(`/dev/${name}`),
  };
}

async function ask(question: string, stop: AbortSignal): Promise<string | undefined> {
  if (!process.stdin.isTTY) return undefined;
  const reader = createInterface({ input: process.stdin, output: process.stderr, signal: stop });
  const answer = await new Promise<string>((answered) => {
    reader.once("close", () => answered(""));
    reader.question(question, answered);
  });
  reader.close();
  return answer;
}

export function processInvocation(): Invocation {
  return {
    self: [process.execPath, resolve(process.argv[1] ?? "")],
    args: process.argv.slice(2),
    // Its absolute name may be gone, or lead through a folder that this user cannot search.
    cwd: ".",
    env: process.env,
    streams: { stdin: 0, stdout: outputStream("stdout", 1), stderr: outputStream("stderr", 2), ask },
    clock: systemClock,
    connect,
    onInterrupt(handler) {
      for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, handler);
    },
  };
}
