import { JOURNAL_FOLDER } from "../../apply/journal/write.js";
import { FORMAT_VERSION } from "../../files/stored-json.js";
import { type HistoryFilter, readHistory } from "../../fleet/history.js";
import { historyCsv } from "../../report/history/csv.js";
import { historyText } from "../../report/history/text.js";
import { documentJson } from "../../report/shared/json.js";
import { EXIT } from "../exit-status.js";
import type { Cli } from "../invocation.js";
import { type ReportOptions, TABLE_FORMATS } from "../program/options.js";
import { type Renderers, renderReports } from "../reports.js";
import { showProblems } from "../show-errors.js";

export function history(
  cli: Cli,
  places: string[],
  options: HistoryFilter & ReportOptions<(typeof TABLE_FORMATS)[number]>,
): number {
  const { terminal } = cli;
  const { runs, problems, warnings } = readHistory(cli.fs, places, options);
  const sentences = warnings.length > 0 ? warnings.map(({ summary }) => summary) : undefined;
  const renderers: Renderers<typeof options.format> = {
    text: (textOptions) => historyText(runs, textOptions),
    csv: () => historyCsv(runs),
    json: () => documentJson({ formatVersion: FORMAT_VERSION, runs, warnings: sentences }),
  };
  terminal.print(renderReports(cli, renderers, options).printed);
  for (const { summary } of warnings) terminal.note(`warning: ${summary}`);
  if (runs.length + warnings.length === 0)
    terminal.note(`No such change is recorded in ${places.join(", ") || `${JOURNAL_FOLDER}/`}.`);
  showProblems(cli, problems);
  return problems.length === 0 ? EXIT.done : EXIT.error;
}
