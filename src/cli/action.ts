import type { Cli } from "./invocation.js";

/** Makes an action for commander of a command, which takes its arguments, then its options, and gives the exit status. */
export type Action = <Values extends unknown[]>(
  run: (cli: Cli, ...values: Values) => number | Promise<number>,
) => (...values: Values) => Promise<void>;

export function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  scsicfg ${line}`).join("\n")}`;
}
