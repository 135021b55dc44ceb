import { accessOf } from "../../api/caller.js";
import type { HostSettings, ReportSettings } from "../../api/settings.js";
import { COLUMNS, type Row } from "../../assess/inventory.js";
import { coverageText } from "../../assess/ports.js";
import { hostPlanOf, planDocument } from "../../fleet/documents.js";
import { inventoryOfHosts } from "../../fleet/inventory.js";
import { type InventoryKind, listFleet } from "../../fleet/show.js";
import type { FinishedRun } from "../../fleet/survey.js";
import { portNameOf } from "../../model/names/addresses.js";
import { aliasNote } from "../../objects/endpoint-aliases.js";
import { csv } from "../../report/shared/csv.js";
import { warningTexts } from "../../report/shared/fold.js";
import { versionedJson } from "../../report/shared/json.js";
import { provenance } from "../../report/shared/wording.js";
import { columnsText } from "../../report/show/text.js";
import { EXIT } from "../exit-status.js";
import type { Cli } from "../invocation.js";
import { TABLE_FORMATS } from "../program/options.js";
import { showHostErrors } from "../show-errors.js";

/** One can cost a read for each LUN, and the other is long. */
const NOT_IN_TEXT = ["revision", "host_names"];

/** For people: CSV and JSON keep the bare addresses. */
function withAliases(rows: Row[], runs: FinishedRun<unknown>[]): Row[] {
  const aliases = new Map(runs.map((run) => [run.name, run.aliases]));
  return rows.map((row) => {
    const own = typeof row.host === "string" ? [aliases.get(row.host)] : [...aliases.values()];
    const [hba, port] = [String(row.hba), String(row.target_port)];
    const portName = typeof row.path === "string" ? portNameOf(row.path) : port;
    return { ...row, hba: hba + aliasNote(hba, ...own), target_port: port + aliasNote(portName, ...own) };
  });
}

export async function show(
  cli: Cli,
  kind: InventoryKind,
  options: HostSettings & ReportSettings<(typeof TABLE_FORMATS)[number]>,
): Promise<number> {
  const { terminal } = cli;
  const { format, verbose = false } = options;
  const access = accessOf(cli, options);
  const inventory = inventoryOfHosts(access);
  const isBrief = format === "text" && !verbose;
  const { rows, runs, coverage } = await listFleet(inventory, access, kind, !isBrief);
  const columns = COLUMNS[kind].filter((column) => !(isBrief && NOT_IN_TEXT.includes(column)));

  if (format === "json") terminal.print(versionedJson({ rows }));
  else if (format === "csv") terminal.print(csv(columns, rows));
  else if (rows.length > 0)
    terminal.print(columnsText(columns, withAliases(rows, runs), kind === "ports" ? 1 : 2, terminal.width()));

  const hosts = runs.map((run) => hostPlanOf(cli, run, undefined));
  for (const sentence of provenance(planDocument(cli, "plan", hosts, inventory.fleet))) cli.note(sentence);
  for (const warning of warningTexts(hosts)) cli.warn(warning);
  if (kind === "ports" && coverage.seen < coverage.all)
    cli.note(`Each sum is a lower bound: ${coverageText(coverage)}.`);
  showHostErrors(cli, runs, inventory.fleet);
  return runs.every(({ errors }) => errors.length === 0) ? EXIT.done : EXIT.error;
}
