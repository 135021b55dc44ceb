import { writeWhole } from "../../files/write-whole.js";
import { inventoryOfFile } from "../../fleet/inventory.js";
import { isWhole, planFleet, scriptPreconditions } from "../../fleet/plan.js";
import type { FindingCode, Risk } from "../../generated/plan.js";
import { planDiff } from "../../report/plan/diff.js";
import { planMarkdown } from "../../report/plan/markdown.js";
import { planScript } from "../../report/plan/script.js";
import { planText } from "../../report/plan/text.js";
import { planJson } from "../../report/shared/json.js";
import { auditOf } from "../audit.js";
import { exitStatusOf } from "../exit-status.js";
import { accessOf } from "../hosts.js";
import type { Cli } from "../invocation.js";
import { checkOutputs } from "../outputs.js";
import type { HostOptions, PLAN_FORMATS, ReportOptions } from "../program/options.js";
import { asksFor, renderReports } from "../reports.js";
import { showHostErrors } from "../show-errors.js";

interface PlanOptions extends HostOptions, ReportOptions<(typeof PLAN_FORMATS)[number]> {
  out?: string;
  message?: string;
  allow?: Risk[];
  detailedExitcode?: boolean;
  skipUnreadable?: boolean;
  failOn?: FindingCode[];
}

export async function plan(cli: Cli, options: PlanOptions): Promise<number> {
  const access = accessOf(cli, options);
  const inventory = inventoryOfFile(access);
  checkOutputs(cli.fs, inventory, options);
  const planned = await planFleet(inventory, access, {
    ...options,
    forScript: asksFor("sh", options),
    sumsPorts: asksFor("markdown", options),
  });
  const canBeSaved = options.out !== undefined || asksFor("json", options);
  const document = {
    ...planned.document,
    audit: canBeSaved ? auditOf(cli, inventory.files, options.message) : { message: options.message },
  };

  showHostErrors(cli, [...(document.skipped ?? []), ...document.hosts], document.fleet);
  const { printed, writeFiles } = renderReports(
    cli,
    {
      text: (textOptions) => planText(document, textOptions),
      json: () => planJson(document),
      markdown: () => planMarkdown(document),
      diff: () => planDiff(document),
      sh: () => planScript(document, scriptPreconditions(planned, options.allow ?? [])),
    },
    options,
  );
  cli.terminal.print(printed);
  writeFiles();
  if (options.out !== undefined) {
    if (isWhole(document)) writeWhole(cli.fs, options.out, planJson(document));
    cli.terminal.note(
      isWhole(document)
        ? `Saved the plan as ${options.out}.`
        : `${options.out} was not written, since not every host could be planned. Any file of that name is an older plan.`,
    );
  }
  return exitStatusOf(document, options.detailedExitcode ?? false);
}
