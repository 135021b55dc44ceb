/** Takes a reply line by line, as it arrives. */
export interface ReplyParser<Result> {
  /** Whether a reply may end without a line feed. */
  mayLackLineFeed?: boolean;
  /** Takes a line without its leading blanks. False if the line means nothing to this parser. */
  take(line: string): boolean;
  /** A short cut over several lines of the expected form. Gives the position after what it has taken. */
  takeUsual?(text: string, position: number): number;
  /** Throws IncompleteReply. `complained` says that the command failed, or printed what sounds like an error. */
  finish(complained?: boolean): Result;
}

/** What is wrong with a reply. `words` complete "The reply ...". */
export interface Fault {
  code: "truncated-reply" | "bad-reply";
  words: string;
}

export const badReply = (words: string): Fault => ({ code: "bad-reply", words });
export const cutShort = (where = ""): Fault => ({ code: "truncated-reply", words: `is cut short${where}` });

export class IncompleteReply extends Error {
  constructor(readonly fault: Fault) {
    super(fault.words);
  }
}

/** Gives a parser one raw line. False if it is a stray one. */
export function feed(parser: ReplyParser<unknown>, raw: string): boolean {
  const line = raw.trimStart();
  return line === "" || parser.take(line);
}

/** The line under ioscan's column heads, and the heads themselves. */
export function isTableHeading(line: string): boolean {
  return /^(=+\s*$|Class\s+I\s)/.test(line);
}
