import { writeWhole } from "../files/write-whole.js";
import { createStyle, type TextOptions } from "../report/shared/style.js";
import type { Text } from "../util/text.js";
import type { Cli } from "./invocation.js";
import type { ReportOptions } from "./program/options.js";

export type Renderers<Format extends string> = Record<Format, (options: TextOptions) => Text>;

/** Prints the chosen format and writes the others to their files. Any may refuse before the first is written. */
export function emitReports<Format extends string>(
  cli: Cli,
  renderers: Renderers<Format>,
  { format, report = [], verbose = false }: ReportOptions<Format>,
): void {
  const { terminal } = cli;
  const printed = renderers[format]({ style: terminal.styleOf("stdout"), verbose });
  const files = report.map((each) => ({
    ...each,
    text: renderers[each.format]({ style: createStyle(false), verbose }),
  }));
  terminal.print(printed);
  for (const { file, text } of files) writeWhole(cli.fs, file, text);
}

export function asksFor<Format extends string>(
  wanted: Format,
  { format, report = [] }: ReportOptions<Format>,
): boolean {
  return format === wanted || report.some((each) => each.format === wanted);
}
