import { driftOfFleet } from "../fleet/drift.js";
import { earlierPlace } from "../fleet/earlier.js";
import { inventoryOfFile } from "../fleet/inventory.js";
import { driftHtml } from "../report/drift/html/page.js";
import { driftJunit } from "../report/drift/junit.js";
import { driftMarkdown } from "../report/drift/markdown.js";
import { driftNagios } from "../report/drift/nagios.js";
import { driftPrometheus } from "../report/drift/prometheus.js";
import { driftText } from "../report/drift/text.js";
import { planJson } from "../report/shared/json.js";
import { accessOf, type Caller } from "./caller.js";
import { checkOutputs } from "./outputs.js";
import { asksFor, type Outcome, prepareReports, type Renderers } from "./reports.js";
import type { DriftSettings } from "./settings.js";

export async function runDrift(
  caller: Caller,
  settings: DriftSettings,
): Promise<Outcome<DriftSettings["format"]>> {
  const { fs } = caller;
  const access = accessOf(caller, settings);
  const inventory = inventoryOfFile(access);
  const since =
    settings.since === undefined ? undefined : earlierPlace(fs, settings.since, inventory.entries);
  checkOutputs(fs, inventory, settings, since === undefined ? [] : [since]);
  const report = await driftOfFleet(inventory, access, {
    ...settings,
    since,
    drawsPaths: asksFor("html", settings),
  });
  const renderers: Renderers<DriftSettings["format"]> = {
    text: (textOptions) => driftText(report, textOptions),
    json: () => planJson(report.plan),
    markdown: () => driftMarkdown(report),
    html: () => driftHtml(report),
    junit: () => driftJunit(report),
    nagios: () => driftNagios(report.plan),
    prometheus: () => driftPrometheus(report),
  };
  return { document: report.plan, renderers, prepareFiles: () => prepareReports(fs, renderers, settings) };
}
