import { runApply } from "../../api/change.js";
import type { ApplySettings } from "../../api/settings.js";
import { changeCallerOf, showResult } from "../change.js";
import type { Cli } from "../invocation.js";
import type { TextOrJson } from "../program/options.js";

export async function apply(cli: Cli, options: ApplySettings & TextOrJson): Promise<number> {
  return showResult(cli, await runApply(changeCallerOf(cli, options), options), options);
}
