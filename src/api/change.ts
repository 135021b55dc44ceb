import type { Approval } from "../apply/consent.js";
import { chooseRun, readJournal, touchedHosts } from "../apply/journal/read.js";
import { parseSavedPlan, readSavedPlan } from "../apply/saved-plan.js";
import { requireMadeFrom } from "../config/digests.js";
import { loadConfig } from "../config/load.js";
import { changeHosts } from "../fleet/change/change.js";
import {
  changeFromFile,
  changeFromJournal,
  changeFromSavedPlan,
  type ChangeSource,
} from "../fleet/change/sources.js";
import { planDocument } from "../fleet/documents.js";
import { inventoryOfFile } from "../fleet/inventory.js";
import type { Plan } from "../generated/plan.js";
import { Failure } from "../model/diagnostics.js";
import { listSome } from "../util/text.js";
import { auditOf } from "./audit.js";
import { accessOf, type Caller, type ChangeCaller } from "./caller.js";
import { lockRequestOf } from "./lock-request.js";
import type { ApplySettings, ChangeSettings, RevertSettings } from "./settings.js";

// apply and revert.

const approvalOf = ({ yes }: ChangeSettings): Approval => (yes ? "yes" : "question");

function runChange(caller: ChangeCaller, source: ChangeSource, settings: ChangeSettings): Promise<Plan> {
  return changeHosts(source, {
    ...settings,
    ...accessOf(caller, settings),
    stop: caller.watchInterrupts(),
    show: caller.show,
    ask: caller.ask,
    onStep: caller.onStep,
    lock: lockRequestOf(caller, settings),
    audit: () => auditOf(caller, source.files ?? [], settings.message),
  });
}

function sourceOfApply(caller: Caller, settings: ApplySettings): ChangeSource {
  const { plan, madeFrom, file } = settings;
  const access = accessOf(caller, settings);
  if (plan === undefined) {
    if (madeFrom === undefined) return changeFromFile(caller, inventoryOfFile(access), approvalOf(settings));
    throw new Failure({
      code: "invalid-option",
      summary: "--made-from checks a saved plan, and there is none",
      hint: "Add --plan FILE, or name the YAML file with -f.",
    });
  }
  const name = typeof plan === "string" ? plan : "`plan`";
  const saved =
    typeof plan === "string" ? readSavedPlan(caller.fs, plan) : parseSavedPlan(JSON.stringify(plan), name);
  if (madeFrom !== undefined) requireMadeFrom(name, saved.madeFrom, loadConfig(caller.fs, madeFrom).digests);
  else if (file !== undefined) caller.note(`${file} is not read: the saved plan holds all that apply needs.`);
  for (const skipped of saved.skipped ?? [])
    caller.warn(`${skipped.name} is not in this plan, since it could not be read.`);
  return changeFromSavedPlan(saved, access);
}

export function runApply(caller: ChangeCaller, settings: ApplySettings): Promise<Plan> {
  return runChange(caller, sourceOfApply(caller, settings), settings);
}

/** If the apply sent no step, the document has no hosts. */
export async function runRevert(caller: ChangeCaller, file: string, settings: RevertSettings): Promise<Plan> {
  const runs = readJournal(caller.fs, file);
  const chosen = chooseRun(runs, settings.run);
  if (runs.length > 1) {
    const latest = runs
      .slice(-5)
      .map(
        (run) =>
          `run ${run.number} ${run.hosts.size > 0 ? `on ${listSome([...run.hosts.keys()], 3)}` : "changed nothing"}`,
      );
    caller.note(
      `${file} holds ${runs.length} runs (${latest.join("; ")}). This reverts run ${chosen.number}; --run picks another.`,
    );
  }
  if (touchedHosts(chosen).length === 0) return planDocument(caller, "revert", [], chosen.fleet);
  const source = changeFromJournal(
    file,
    chosen,
    accessOf(caller, settings),
    approvalOf(settings),
    settings.skipChanged ?? false,
  );
  return runChange(caller, source, settings);
}
