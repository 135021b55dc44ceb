import { JOURNAL_FOLDER } from "../../apply/journal/write.js";
import { FORMAT_VERSION } from "../../files/stored-json.js";
import { readHistory, type HistoryFilter } from "../../fleet/history.js";
import { historyText } from "../../report/history/text.js";
import { documentJson } from "../../report/shared/json.js";
import { EXIT } from "../exit-status.js";
import type { Cli } from "../invocation.js";
import type { ReportOptions } from "../program/options.js";
import { showProblems } from "../show-errors.js";

export function history(
  cli: Cli,
  places: string[],
  options: HistoryFilter & ReportOptions<"text" | "json">,
): number {
  const { terminal } = cli;
  const { runs, problems, warnings } = readHistory(cli.fs, places, options);
  terminal.print(
    options.format === "json"
      ? documentJson({
          formatVersion: FORMAT_VERSION,
          runs,
          warnings: warnings.length > 0 ? warnings.map(({ summary }) => summary) : undefined,
        })
      : historyText(runs, terminal.textOptions(options)),
  );
  for (const { summary } of warnings) terminal.note(`warning: ${summary}`);
  if (runs.length + warnings.length === 0)
    terminal.note(`No such change is recorded in ${places.join(", ") || `${JOURNAL_FOLDER}/`}.`);
  showProblems(cli, problems);
  return problems.length === 0 ? EXIT.done : EXIT.error;
}
