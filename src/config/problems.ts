import { Failure, type Message, type Problem } from "../model/diagnostics.js";

/** Far more than are shown. A file with this many is not worth reading on. */
const MOST_PROBLEMS = 20_000;

/** What is wrong with a file and its includes. */
export class Problems {
  readonly all: Problem[] = [];

  /** Throws, with nothing more to say, once there are too many. */
  add(message: Message): void {
    if (this.all.push({ code: "invalid-file", ...message }) >= MOST_PROBLEMS) throw new Failure([]);
  }

  get areTooMany(): boolean {
    return this.all.length >= MOST_PROBLEMS;
  }
}
