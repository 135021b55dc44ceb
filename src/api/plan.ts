import { writeWhole } from "../files/write-whole.js";
import { inventoryOfFile } from "../fleet/inventory.js";
import { isWhole, planFleet, scriptPreconditions } from "../fleet/plan.js";
import type { Plan } from "../generated/plan.js";
import { planDiff } from "../report/plan/diff.js";
import { planMarkdown } from "../report/plan/markdown.js";
import { planScript } from "../report/plan/script.js";
import { planText } from "../report/plan/text.js";
import { planJson } from "../report/shared/json.js";
import { auditOf } from "./audit.js";
import { accessOf, type Caller } from "./caller.js";
import { checkOutputs } from "./outputs.js";
import { asksFor, type Outcome, prepareReports, type Renderers } from "./reports.js";
import type { PlanSettings } from "./settings.js";

function save({ fs, note }: Caller, document: Plan, file: string): void {
  if (!isWhole(document))
    return note(
      `${file} was not written, since not every host could be planned. Any file of that name is an older plan.`,
    );
  writeWhole(fs, file, planJson(document));
  note(`Saved the plan as ${file}.`);
}

export async function runPlan(
  caller: Caller,
  settings: PlanSettings,
): Promise<Outcome<PlanSettings["format"]>> {
  const { out, message, allow = [] } = settings;
  const access = accessOf(caller, settings);
  const inventory = inventoryOfFile(access);
  checkOutputs(caller.fs, inventory, settings);
  const planned = await planFleet(inventory, access, {
    ...settings,
    forScript: asksFor("sh", settings),
    sumsPorts: asksFor("markdown", settings),
  });
  const canBeSaved = out !== undefined || asksFor("json", settings);
  const document = {
    ...planned.document,
    audit: canBeSaved ? auditOf(caller, inventory.files, message) : { message },
  };
  const renderers: Renderers<PlanSettings["format"]> = {
    text: (textOptions) => planText(document, textOptions),
    json: () => planJson(document),
    markdown: () => planMarkdown(document),
    diff: () => planDiff(document),
    sh: () => planScript(document, scriptPreconditions(planned, allow)),
  };
  const prepareFiles = (): (() => void) => {
    const writeReports = prepareReports(caller.fs, renderers, settings);
    return () => {
      writeReports();
      if (out !== undefined) save(caller, document, out);
    };
  };
  return { document, renderers, prepareFiles };
}
