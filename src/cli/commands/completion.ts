import type { Command } from "commander";
import { EXIT } from "../exit-status.js";
import type { Cli } from "../invocation.js";
import { bashCompletion } from "../manual/bash-completion.js";
import { outlineOf } from "../manual/outline.js";
import { zshCompletion } from "../manual/zsh-completion.js";

const SCRIPTS = { bash: bashCompletion, zsh: zshCompletion };

export type Shell = keyof typeof SCRIPTS;

export function completion(cli: Cli, shell: Shell, _options: unknown, command: Command): number {
  cli.terminal.print(SCRIPTS[shell](outlineOf(command.parent ?? command)));
  return EXIT.done;
}
