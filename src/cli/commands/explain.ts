import { accessOf } from "../../api/caller.js";
import type { HostSettings } from "../../api/settings.js";
import { configFileOf } from "../../config/default-file.js";
import { parseName } from "../../config/names.js";
import { hostPlanOf } from "../../fleet/documents.js";
import { explainOnFleet } from "../../fleet/explain.js";
import { inventoryOfFile, inventoryOfHosts } from "../../fleet/inventory.js";
import { Failure } from "../../model/diagnostics.js";
import { explainJson } from "../../report/explain/json.js";
import { explainText } from "../../report/explain/text.js";
import { EXIT } from "../exit-status.js";
import type { Cli } from "../invocation.js";
import type { TextOrJson } from "../program/options.js";
import { provenanceOf } from "../provenance.js";
import { showHostErrors } from "../show-errors.js";

function noSuchLun(text: string): Failure {
  const device = parseName("device", text);
  if (typeof device !== "string" && text.startsWith("/dev/"))
    return new Failure({ code: "invalid-option", ...device });
  return new Failure({
    code: "not-found",
    summary: `There is no LUN ${text}`,
    hint: "Give a device file such as disk4, a WWID, an alias, or a lunpath such as lunpath6.",
  });
}

export async function explain(
  cli: Cli,
  lunName: string,
  attribute: string | undefined,
  options: HostSettings & TextOrJson & { stats?: boolean },
): Promise<number> {
  const { terminal } = cli;
  const access = accessOf(cli, options);
  const inventory = cli.fs.exists(configFileOf(cli.fs, options))
    ? inventoryOfFile(access)
    : inventoryOfHosts(access);
  const runs = await explainOnFleet(inventory, access, { lun: lunName, attribute, stats: options.stats });
  const hasFailed = runs.some(({ errors }) => errors.length > 0);
  if (!hasFailed && !runs.some(({ result }) => result)) throw noSuchLun(lunName);
  const text = (run: (typeof runs)[number]): string[] => {
    const notes = [...provenanceOf(cli, run), ...run.warnings.map(({ summary }) => summary)];
    return run.result ? [explainText(run.name, notes, run.result, terminal.styleOf("stdout"))] : [];
  };
  terminal.print(
    options.format === "json"
      ? explainJson(runs.map((run) => ({ host: hostPlanOf(cli, run, undefined), explained: run.result })))
      : runs.flatMap(text).join("\n"),
  );
  showHostErrors(cli, runs, inventory.fleet);
  return hasFailed ? EXIT.error : EXIT.done;
}
