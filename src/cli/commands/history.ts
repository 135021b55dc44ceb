import type { Renderers } from "../../api/reports.js";
import type { ReportSettings } from "../../api/settings.js";
import { JOURNAL_FOLDER } from "../../apply/journal/write.js";
import { type HistoryFilter, readHistory } from "../../fleet/history.js";
import { historyCsv } from "../../report/history/csv.js";
import { historyText } from "../../report/history/text.js";
import { versionedJson } from "../../report/shared/json.js";
import { EXIT } from "../exit-status.js";
import type { Cli } from "../invocation.js";
import { TABLE_FORMATS } from "../program/options.js";
import { showProblems } from "../show-errors.js";

export function history(
  cli: Cli,
  places: string[],
  options: HistoryFilter & ReportSettings<(typeof TABLE_FORMATS)[number]>,
): number {
  const { terminal } = cli;
  const { runs, problems, warnings } = readHistory(cli.fs, places, options);
  const sentences = warnings.length > 0 ? warnings.map(({ summary }) => summary) : undefined;
  const renderers: Renderers<typeof options.format> = {
    text: (textOptions) => historyText(runs, textOptions),
    csv: () => historyCsv(runs),
    json: () => versionedJson({ runs, warnings: sentences }),
  };
  terminal.print(renderers[options.format](terminal.textOptions(options)));
  for (const { summary } of warnings) cli.warn(summary);
  if (runs.length + warnings.length === 0)
    cli.note(`No such change is recorded in ${places.join(", ") || `${JOURNAL_FOLDER}/`}.`);
  showProblems(cli, problems);
  return problems.length === 0 ? EXIT.done : EXIT.error;
}
