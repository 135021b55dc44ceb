import { setImmediate as nextTurn } from "node:timers/promises";
import type { FileSystem } from "../files/file-system.js";
import { runProgram } from "../sim/programs.js";
import { SimFile } from "../sim/sim-file.js";
import { nonBlankLines } from "../util/text.js";
import { goesOn, type CallEnd, type LiveHost, type Write, type WriteReply } from "./host.js";
import { replay } from "./snapshot/host.js";

/** The built-in simulated host. It is reached through command lines and text, as a real one is. */
export class SimHost implements LiveHost {
  readonly simulated = true;
  connected = true;
  private readonly file: SimFile;

  constructor(fs: FileSystem, file: string) {
    this.file = new SimFile(fs, file);
  }

  async read(argv: string[], onText: (text: string) => void): Promise<CallEnd> {
    await nextTurn();
    const { stdout, stderr, status } = runProgram(this.file.load(), argv);
    return replay({ stdout, stderr: nonBlankLines(stderr), status }, onText);
  }

  tryLock(_nodeName: string, holder: string): Promise<string | undefined> {
    return Promise.resolve(this.file.tryLock(holder));
  }

  async write(
    writes: Write[],
    onReply: (reply: WriteReply) => void,
    stop: AbortSignal,
  ): Promise<{ tooLate: boolean }> {
    // Signals are handled between turns of the event loop.
    await nextTurn();
    if (stop.aborted) return { tooLate: false };
    const replies: WriteReply[] = [];
    this.file.update((state) => {
      for (const write of writes) {
        const { stdout, stderr, status } = runProgram(state, write.argv);
        const reply = { status, text: (stdout + stderr).trim() };
        replies.push(reply);
        if (!goesOn(write, reply)) break;
      }
    });
    replies.forEach((reply) => onReply(reply));
    return { tooLate: false };
  }

  markTime(): void {
    // Its writes take no time, so a reading cannot grow old between them.
  }

  close(): Promise<void> {
    this.abandon();
    return Promise.resolve();
  }

  abandon(): void {
    this.connected = false;
    this.file.unlock();
  }
}
