import type { Caller } from "../api/caller.js";
import type { Context } from "../host/context.js";
import type { Terminal } from "./terminal.js";

export interface OutputStream {
  /** Returns once all is written, and throws the system's error if it cannot be. */
  write(bytes: Buffer): void;
  isTerminal(): boolean;
  /** A terminal's width. */
  columns(): number | undefined;
  /** The name of the file that it goes to, where the system tells. */
  file(): string | undefined;
}

export interface Streams {
  /** A file descriptor. */
  stdin: number;
  stdout: OutputStream;
  stderr: OutputStream;
  /** Gives the line that a person types, or an empty one after `stop`. Nothing if there is no terminal to ask on. */
  ask(question: string, stop: AbortSignal): Promise<string | undefined>;
}

/** One run of the command line, with all that it takes from outside. */
export interface Invocation extends Omit<Context, "fs"> {
  /** The words that start this program again. */
  self: string[];
  args: string[];
  cwd: string;
  streams: Streams;
  /** From this call on, Ctrl-C and the like call the handler, and do not end the run. */
  onInterrupt: (handler: () => void) => void;
}

/** What each command is given. */
export interface Cli extends Caller, Pick<Invocation, "self" | "onInterrupt"> {
  terminal: Terminal;
}
