import { runRevert } from "../../api/change.js";
import type { RevertSettings } from "../../api/settings.js";
import { changeCallerOf, showResult } from "../change.js";
import { EXIT } from "../exit-status.js";
import type { Cli } from "../invocation.js";
import type { TextOrJson } from "../program/options.js";

export async function revert(cli: Cli, file: string, options: RevertSettings & TextOrJson): Promise<number> {
  const document = await runRevert(changeCallerOf(cli, options, "Pass --yes."), file, options);
  if (document.hosts.length > 0 || options.format === "json") return showResult(cli, document, options);
  cli.terminal.print("Nothing to revert: that apply sent no step.\n");
  return EXIT.done;
}
