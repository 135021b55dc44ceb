// The commands and flags that misspelt words, or the words of other tools, stand for.
import type { Command } from "commander";
import { distance } from "fastest-levenshtein";
import { nearest } from "../../util/nearest.js";

/** What other tools call these commands. */
export const OTHER_COMMANDS = new Map(
  Object.entries({
    diff: "plan",
    preview: "plan",
    check: "drift",
    status: "drift",
    lint: "validate",
    undo: "revert",
    rollback: "revert",
    export: "import",
    log: "history",
    list: "show",
    version: "--version",
  }),
);

/** And these flags. */
const OTHER_FLAGS = new Map(
  Object.entries({
    "--auto-approve": "--yes",
    "--host": "--limit",
    "--hosts": "--limit",
    "--config": "--file",
    "--output": "--out",
    "--since": "--after",
    "--until": "--before",
  }),
);

export const DRY_RUN_FLAGS = [
  "--dry-run",
  "--dryrun",
  "--dry",
  "--check",
  "--noop",
  "--test",
  "--simulate",
  "--preview",
  "--what-if",
  "-n",
];

const sortedLetters = (text: string): string => text.toLowerCase().split("").sort().join("");

/** A short word is two edits from many others, so it may only have one wrong letter, or its letters in a wrong order. */
export function nearlySpelt(text: string, names: string[]): string | undefined {
  const isNear = (name: string): boolean =>
    distance(text.toLowerCase(), name) <=
    (text.length > 5 || sortedLetters(name) === sortedLetters(text) ? 2 : 1);
  return nearest(text, names.filter(isNear));
}

/** Never one that says the opposite, as --sudo would for --nosudo. */
export function correctFlag(command: Command, typed: string): string | undefined {
  const word = typed.replace(/^--?/, "");
  if (word.length === 1) return undefined;
  const flag = `--${word}`;
  if (DRY_RUN_FLAGS.includes(flag)) return flag;
  if (word.startsWith("no")) return undefined;
  const names = command
    .createHelp()
    .visibleOptions(command)
    .flatMap(({ long }) => long?.slice(2) ?? []);
  const [completed, ...others] = names.filter((name) => word.length > 3 && name.startsWith(word));
  const name = nearlySpelt(word, names) ?? (others.length === 0 ? completed : undefined);
  return OTHER_FLAGS.get(flag) ?? (name && `--${name}`);
}
