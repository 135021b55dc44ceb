import { runApply } from "../../api/change.js";
import type { ApplySettings } from "../../api/settings.js";
import { changeCallerOf, showResult } from "../change.js";
import type { Cli } from "../invocation.js";
import type { TextOrJson } from "../program/options.js";

const WITHOUT_TERMINAL = "Pass --yes, or apply a plan that was saved with `scsicfg plan --out FILE`.";

export async function apply(cli: Cli, options: ApplySettings & TextOrJson): Promise<number> {
  return showResult(cli, await runApply(changeCallerOf(cli, options, WITHOUT_TERMINAL), options), options);
}
