import { readSavedPlan } from "../../apply/saved-plan.js";
import { requireMadeFrom } from "../../config/digests.js";
import { loadConfig } from "../../config/load.js";
import { changeFromFile, changeFromSavedPlan, type ChangeSource } from "../../fleet/change/sources.js";
import { inventoryOfFile } from "../../fleet/inventory.js";
import { Failure } from "../../model/diagnostics.js";
import { approvalOf, runChange } from "../change.js";
import { accessOf } from "../hosts.js";
import type { Cli } from "../invocation.js";
import type { ChangeOptions } from "../program/options.js";

interface ApplyOptions extends ChangeOptions {
  plan?: string;
  madeFrom?: string;
}

function sourceOf(cli: Cli, options: ApplyOptions): ChangeSource {
  const { terminal } = cli;
  const { plan: file, madeFrom } = options;
  if (file === undefined) {
    if (madeFrom === undefined)
      return changeFromFile(cli, inventoryOfFile(accessOf(cli, options)), approvalOf(options));
    throw new Failure({
      code: "invalid-option",
      summary: "--made-from checks a saved plan, and there is none",
      hint: "Add --plan FILE, or name the YAML file with -f.",
    });
  }
  const saved = readSavedPlan(cli.fs, file);
  if (madeFrom !== undefined) requireMadeFrom(file, saved.madeFrom, loadConfig(cli.fs, madeFrom).digests);
  else if (options.file !== undefined)
    terminal.note(`${options.file} is not read: the saved plan holds all that apply needs.`);
  for (const { name } of saved.skipped ?? [])
    terminal.note(`warning: ${name} is not in this plan, since it could not be read.`);
  return changeFromSavedPlan(saved, accessOf(cli, options));
}

export function apply(cli: Cli, options: ApplyOptions): Promise<number> {
  return runChange(cli, sourceOf(cli, options), options);
}
