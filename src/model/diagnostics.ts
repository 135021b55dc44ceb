import type { ErrorCode, WarningCode } from "../generated/codes.js";
import { listSome } from "../util/text.js";

/** A place in a user's file. `text` is the whole line. */
export interface Source {
  file: string;
  line: number;
  column: number;
  text?: string;
}

/** Words for people. Logic never looks at them. */
export interface Message {
  summary: string;
  /** The host's own words. */
  quote?: string[];
  /** Its many cases, under a row of heads. */
  table?: string[][];
  hint?: string;
  /** Lines to paste into a shell or a configuration file, with which the hint ends. */
  paste?: string[];
  source?: Source;
}

export interface Diagnostic<Code extends string = string> extends Message {
  code: Code;
  /** The LUNs, paths or scopes that it is about, where those are many or programs may need them. */
  objects?: string[];
}

export type Problem = Diagnostic<ErrorCode>;
export type Warning = Diagnostic<WarningCode>;

const MOST_NAMES = 8;

/** One warning for all the objects, or none if there are none. `sentence` is given the first few names. */
export function warningAbout(
  code: Warning["code"],
  objects: Iterable<string>,
  sentence: (names: string) => string,
): Warning[] {
  const all = [...new Set(objects)];
  return all.length > 0 ? [{ code, summary: sentence(listSome(all, MOST_NAMES)), objects: all }] : [];
}

export function distinct<Each extends Message>(messages: Each[]): Each[] {
  return [...new Map(messages.map((each) => [each.summary, each])).values()];
}

/** The hint holds the lines too, for programs that show nothing else. */
export function adviceToPaste(advice: string, paste: string[]): Pick<Message, "hint" | "paste"> {
  return { hint: [advice, ...paste].join("\n"), paste };
}

/** An error that the user can act on, and that is shown without a stack trace. */
export class Failure extends Error {
  readonly problems: Problem[];

  constructor(problems: Problem | Problem[]) {
    const list = Array.isArray(problems) ? problems : [problems];
    super(list[0]?.summary);
    this.problems = list;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function problemsOf(error: unknown): Problem[] {
  if (error instanceof Failure) return error.problems;
  return [
    {
      code: "internal",
      summary: `Unexpected error: ${messageOf(error)}`,
      hint: "This is a fault in scsicfg; please report it.",
    },
  ];
}

export async function problemsDuring(work: () => unknown): Promise<Problem[]> {
  try {
    await work();
    return [];
  } catch (error) {
    return problemsOf(error);
  }
}

/** One entry can be the source of every step of a large plan. */
const positions = new WeakMap<Source, Source>();

/** A source as plans store it: without the line's text. */
export function positionOf(source: Source | undefined): Source | undefined {
  if (source && !positions.has(source))
    positions.set(source, { file: source.file, line: source.line, column: source.column });
  return source && positions.get(source);
}

export function lineOf(source: Source): string {
  return `${source.file}:${source.line}`;
}
