import { Failure, type Problem } from "../model/diagnostics.js";

/** Far more than are shown. A file with this many is not worth reading on. */
const MOST_PROBLEMS = 20_000;

/** What is wrong with a file and its includes. */
export class Problems {
  readonly all: Problem[] = [];

  /** Throws, with nothing more to say, once there are too many. */
  add(problem: Problem): void {
    if (this.all.push(problem) >= MOST_PROBLEMS) throw new Failure([]);
  }

  get areTooMany(): boolean {
    return this.all.length >= MOST_PROBLEMS;
  }
}
