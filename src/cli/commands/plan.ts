import { runPlan } from "../../api/plan.js";
import type { PlanSettings } from "../../api/settings.js";
import { exitStatusOf } from "../exit-status.js";
import type { Cli } from "../invocation.js";
import { showHostErrors } from "../show-errors.js";

export async function plan(
  cli: Cli,
  options: PlanSettings & { detailedExitcode?: boolean },
): Promise<number> {
  const { terminal } = cli;
  const { document, renderers, prepareFiles } = await runPlan(cli, options);
  showHostErrors(cli, [...(document.skipped ?? []), ...document.hosts], document.fleet);
  const printed = renderers[options.format](terminal.textOptions(options));
  const writeFiles = prepareFiles();
  terminal.print(printed);
  writeFiles();
  return exitStatusOf(document, options.detailedExitcode ?? false);
}
