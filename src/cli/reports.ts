import { writeWhole } from "../files/write-whole.js";
import { createStyle, type TextOptions } from "../report/shared/style.js";
import type { Text } from "../util/text.js";
import type { Cli } from "./invocation.js";
import type { ReportOptions } from "./program/options.js";

export type Renderers<Format extends string> = Record<Format, (options: TextOptions) => Text>;

/** Renders every format, any of which may refuse, and gives the text to print and what writes the files. */
export function renderReports<Format extends string>(
  cli: Cli,
  renderers: Renderers<Format>,
  { format, report = [], verbose = false }: ReportOptions<Format>,
): { printed: Text; writeFiles: () => void } {
  const printed = renderers[format](cli.terminal.textOptions({ verbose }));
  const files = report.map((each) => ({
    ...each,
    text: renderers[each.format]({ style: createStyle(false), verbose }),
  }));
  return { printed, writeFiles: () => files.forEach(({ file, text }) => writeWhole(cli.fs, file, text)) };
}

export function asksFor<Format extends string>(
  wanted: Format,
  { format, report = [] }: ReportOptions<Format>,
): boolean {
  return format === wanted || report.some((each) => each.format === wanted);
}
