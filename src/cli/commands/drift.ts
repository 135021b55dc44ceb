import { driftOfFleet } from "../../fleet/drift.js";
import { earlierPlace } from "../../fleet/earlier.js";
import { inventoryOfFile } from "../../fleet/inventory.js";
import type { FindingCode } from "../../generated/plan.js";
import { Failure, problemsDuring, problemsOf } from "../../model/diagnostics.js";
import { driftHtml } from "../../report/drift/html/page.js";
import { driftJunit } from "../../report/drift/junit.js";
import { driftMarkdown } from "../../report/drift/markdown.js";
import { NAGIOS_STATUS, nagiosLine } from "../../report/drift/nagios-line.js";
import { driftNagios, nagiosState } from "../../report/drift/nagios.js";
import { driftPrometheus } from "../../report/drift/prometheus.js";
import { driftText } from "../../report/drift/text.js";
import { planJson } from "../../report/shared/json.js";
import { exitStatusOf } from "../exit-status.js";
import { accessOf } from "../hosts.js";
import type { Cli } from "../invocation.js";
import { checkOutputs } from "../outputs.js";
import { DRIFT_FORMATS, type HostOptions, type ReportOptions } from "../program/options.js";
import { asksFor, renderReports } from "../reports.js";
import { showHostErrors, showProblems } from "../show-errors.js";

interface DriftOptions extends HostOptions, ReportOptions<(typeof DRIFT_FORMATS)[number]> {
  strict?: boolean;
  failOn?: FindingCode[];
  since?: string;
}

async function reportDrift(cli: Cli, options: DriftOptions): Promise<number> {
  const access = accessOf(cli, options);
  const inventory = inventoryOfFile(access);
  const since =
    options.since === undefined ? undefined : earlierPlace(cli.fs, options.since, inventory.entries);
  checkOutputs(cli.fs, inventory, options, since === undefined ? [] : [since]);
  const report = await driftOfFleet(inventory, access, {
    ...options,
    since,
    drawsPaths: asksFor("html", options),
  });
  const { hosts, fleet } = report.plan;

  showHostErrors(cli, hosts, fleet);
  const { printed, writeFiles } = renderReports(
    cli,
    {
      text: (textOptions) => driftText(report, textOptions),
      json: () => planJson(report.plan),
      markdown: () => driftMarkdown(report),
      html: () => driftHtml(report),
      junit: () => driftJunit(report),
      nagios: () => driftNagios(report.plan),
      prometheus: () => driftPrometheus(report),
    },
    options,
  );
  if (options.format !== "nagios") {
    cli.terminal.print(printed);
    writeFiles();
    return exitStatusOf(report.plan, true);
  }
  // Nagios reads one line, so the files come first. One that fails must not hide a LUN without I/O.
  const [state, problems] = [nagiosState(report.plan), await problemsDuring(writeFiles)];
  if (problems.length > 0 && state !== "CRITICAL") throw new Failure(problems);
  showProblems(cli, problems);
  cli.terminal.print(printed);
  return NAGIOS_STATUS[state];
}

export function drift(cli: Cli, options: DriftOptions): Promise<number> {
  return reportDrift(cli, options).catch((error: unknown) => {
    if (options.format !== "nagios") throw error;
    const problems = problemsOf(error);
    showProblems(cli, problems);
    cli.terminal.print(nagiosLine("UNKNOWN", problems[0]?.summary ?? ""));
    return NAGIOS_STATUS.UNKNOWN;
  });
}
