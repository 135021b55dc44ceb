import type { ReplyParser } from "./parser.js";

/** Reads the one word that `uname` or `hostname` prints. It ends up in the lock's name, so it must be plain. */
export class WordParser implements ReplyParser<string | undefined> {
  readonly mayLackLineFeed = true;
  private word: string | undefined;

  take(line: string): boolean {
    const word = /^(\w[\w.+-]*)\s*$/.exec(line)?.[1];
    if (word === undefined || this.word !== undefined) return false;
    this.word = word;
    return true;
  }

  finish(): string | undefined {
    return this.word;
  }
}
