import { chooseRun, readJournal, touchedHosts } from "../../apply/journal/read.js";
import { changeFromJournal } from "../../fleet/change/sources.js";
import { planDocument } from "../../fleet/documents.js";
import { planJson } from "../../report/shared/json.js";
import { listSome } from "../../util/text.js";
import { approvalOf, runChange } from "../change.js";
import { EXIT } from "../exit-status.js";
import { accessOf } from "../hosts.js";
import type { Cli } from "../invocation.js";
import type { ChangeOptions } from "../program/options.js";

export async function revert(
  cli: Cli,
  file: string,
  options: ChangeOptions & { skipChanged?: boolean; run?: number },
): Promise<number> {
  const { terminal } = cli;
  const runs = readJournal(cli.fs, file);
  const chosen = chooseRun(runs, options.run);
  if (runs.length > 1) {
    const latest = runs
      .slice(-5)
      .map((run) => `${run.number}: ${listSome([...run.hosts.keys()], 3) || "no host"}`);
    terminal.note(
      `${file} holds ${runs.length} runs (${latest.join("; ")}). This reverts run ${chosen.number}; --run picks another.`,
    );
  }
  if (touchedHosts(chosen).length === 0) {
    terminal.print(
      options.format === "json"
        ? planJson(planDocument(cli, "revert", [], chosen.fleet))
        : "Nothing to revert: that apply sent no step.\n",
    );
    return EXIT.done;
  }

  const source = changeFromJournal(
    file,
    chosen,
    accessOf(cli, options),
    approvalOf(options),
    options.skipChanged ?? false,
  );
  return runChange(cli, source, options);
}
