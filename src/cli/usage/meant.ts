// Guesses the command line that was meant by one that is wrong. The guess is only shown, and never run.
import type { Command } from "commander";
import { FileSystem } from "../../files/file-system.js";
import { optionFor, targetFor } from "./operands.js";
import { correctFlag, DRY_RUN_FLAGS, nearlySpelt, OTHER_COMMANDS } from "./spelling.js";
import { argsOf, optionOf, sortWords, type Word } from "./words.js";

/** Nothing if a word has no likely meaning. */
function correctArgs(fs: FileSystem, command: Command, words: Word[]): string[] | undefined {
  const isFormat = (text = ""): boolean => optionOf(command, "--format")?.argChoices?.includes(text) ?? false;
  const operands = words.filter(({ kind }) => kind === "operand");
  const { registeredArguments: expected } = command;
  const extra = expected.at(-1)?.variadic ? [] : operands.slice(expected.length);
  const corrected = words.map((word): string[] | undefined => {
    if (word.kind === "unknown") {
      const format = word.flag.replace(/^--/, "");
      return isFormat(format) ? ["--format", format] : undefined;
    }
    if (word.kind === "option" && word.option.long === "--out" && isFormat(word.value))
      return ["--format", word.value ?? ""];
    if (word.kind === "option")
      return word.option.long === "--target" && word.value
        ? [word.flag, targetFor(fs, word.value) ?? word.value]
        : argsOf(word);
    if (!extra.includes(word))
      return [nearlySpelt(word.value, expected[operands.indexOf(word)]?.argChoices ?? []) ?? word.value];
    const option = optionFor(fs, command, word.value, words);
    return option && optionOf(command, option[0] ?? "") ? option : undefined;
  });
  if (!corrected.every((args) => args !== undefined)) return undefined;
  // Only the last of several files or targets would count.
  const isRepeated = (flag: string): boolean =>
    corrected.filter(([first = ""]) => optionOf(command, first)?.long === flag).length > 1;
  return ["--file", "--target", "--plan"].some(isRepeated) ? undefined : corrected.flat();
}

function ownFlagMeant(program: Command, typed: string): string[] | undefined {
  const flag = correctFlag(program, typed);
  return flag === "--version" || flag === "--help" ? [flag] : undefined;
}

/** The arguments that were likely meant. Nothing if there is no guess, or if it is what was typed. */
export function argsMeant(fs: FileSystem, program: Command, args: string[]): string[] | undefined {
  const names = program.commands.map((command) => command.name());
  const commandNamed = (name: string): Command | undefined => program.commands[names.indexOf(name)];
  // Options may have been put before the command.
  const at = args[0]?.startsWith("-") ? args.findIndex((arg) => names.includes(arg)) : 0;
  const typed = args[Math.max(at, 0)] ?? "";
  if (at < 0) return ownFlagMeant(program, typed);
  const name =
    (program.parent ? undefined : OTHER_COMMANDS.get(typed)) ?? nearlySpelt(typed, [...names, "help"]) ?? "";
  const [command, rest] = [commandNamed(name), args.toSpliced(at, 1)];
  if (!command) return name === "" || name === typed ? undefined : [name, ...rest];
  if (command.commands.length > 0) {
    const meant = argsMeant(fs, command, rest) ?? (name === typed ? undefined : rest);
    return meant && [name, ...meant];
  }

  const words = sortWords(command, rest, (flag) => correctFlag(command, flag));
  const isDryRun = (word: Word): boolean => word.kind === "unknown" && DRY_RUN_FLAGS.includes(word.flag);
  const plan = name === "apply" && words.some(isDryRun) ? commandNamed("plan") : undefined;
  // A plan of the YAML file is no dry run of a saved plan.
  if (plan && words.some((word) => word.kind === "option" && word.option.long === "--plan")) return undefined;
  const kept = words.filter(
    (word) => !plan || !(isDryRun(word) || (word.kind === "option" && !optionOf(plan, word.flag))),
  );
  const corrected = correctArgs(fs, plan ?? command, kept);
  const asTyped = args.flatMap((arg) => /^(--[\w-]+)=(.*)$/s.exec(arg)?.slice(1) ?? arg);
  const meant = corrected && [(plan ?? command).name(), ...corrected];
  return meant?.join("\0") === asTyped.join("\0") ? undefined : meant;
}
