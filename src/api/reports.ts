import { FileSystem } from "../files/file-system.js";
import { writeWhole } from "../files/write-whole.js";
import type { Plan } from "../generated/plan.js";
import { createStyle, type TextOptions } from "../report/shared/style.js";
import type { Text } from "../util/text.js";
import type { ReportSettings } from "./settings.js";

export type Renderers<Format extends string> = Record<Format, (options: TextOptions) => Text>;

/** The result of a command that only reads. Nothing is written until its caller says so. */
export interface Outcome<Format extends string> {
  document: Plan;
  renderers: Renderers<Format>;
  /** Renders every file, any of which may refuse, and gives what writes them. */
  prepareFiles: () => () => void;
}

export function prepareReports<Format extends string>(
  fs: FileSystem,
  renderers: Renderers<Format>,
  { report = [], verbose = false }: ReportSettings<Format>,
): () => void {
  const files = report.map(({ format, file }) => ({
    file,
    text: renderers[format]({ style: createStyle(false), verbose }),
  }));
  return () => files.forEach(({ file, text }) => writeWhole(fs, file, text));
}

export function asksFor<Format extends string>(
  wanted: Format,
  { format, report = [] }: ReportSettings<Format>,
): boolean {
  return format === wanted || report.some((each) => each.format === wanted);
}
