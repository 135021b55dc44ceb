// Guesses the command line that was meant by one that is wrong. The guess is only shown, and never run.
import type { Command } from "commander";
import { distance } from "fastest-levenshtein";
import { configFileOf } from "../../config/default-file.js";
import { type HostConfig, loadConfig } from "../../config/load.js";
import { FileSystem } from "../../files/file-system.js";
import { applyLimit } from "../../fleet/limit.js";
import { parseDevice, parseHba, parseTargetPort } from "../../model/names/addresses.js";
import { isSshAddress } from "../../model/names/target.js";
import { nearest } from "../../util/nearest.js";
import { type FileKind, kindOfFile } from "./file-kind.js";
import { argsOf, optionOf, sortWords, type Word } from "./words.js";

/** What other tools call these commands. */
const OTHER_COMMANDS = new Map(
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

const lettersOf = (text: string): string => text.toLowerCase().split("").sort().join("");

/** A short word is two edits from many others, so it may only have one wrong letter, or its letters in a wrong order. */
function nearlySpelt(text: string, names: string[]): string | undefined {
  const isNear = (name: string): boolean =>
    distance(text.toLowerCase(), name) <= (text.length > 5 || lettersOf(name) === lettersOf(text) ? 2 : 1);
  return nearest(text, names.filter(isNear));
}

/** Never one that says the opposite, as --sudo would for --nosudo. */
function correctFlag(command: Command, typed: string): string | undefined {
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

/** The target that a name without its prefix stands for. */
function targetFor(fs: FileSystem, text: string): string | undefined {
  if (/^(ssh|sim|snapshot):/.test(text)) return text;
  const kind = kindOfFile(fs, text);
  if (kind !== undefined) return kind === "sim" || kind === "snapshot" ? `${kind}:${text}` : undefined;
  return isSshAddress(text) ? `ssh://${text}` : undefined;
}

/** Empty if the file cannot be read, or describes no fleet. */
function fleetOf(fs: FileSystem, file: string | undefined): HostConfig[] {
  try {
    const { fleet, hosts } = loadConfig(fs, configFileOf(fs, { file }));
    return fleet ? hosts : [];
  } catch {
    return [];
  }
}

function picksAny(hosts: HostConfig[], limit: string): boolean {
  try {
    return applyLimit(hosts, [limit]).length > 0;
  } catch {
    return false;
  }
}

/** The flag and value that an operand stands for. */
function optionFor(fs: FileSystem, command: Command, text: string, words: Word[]): string[] | undefined {
  const [name, kind] = [command.name(), kindOfFile(fs, text)];
  const written: Record<string, FileKind> = { plan: "plan", import: "yaml", snapshot: "snapshot" };
  if (kind !== undefined && kind === written[name] && (!fs.exists(text) || fs.isFolder(text)))
    return ["--out", text];
  if (kind === "yaml") return ["-f", text];
  if (kind === "plan") return ["--plan", text];
  if (kind === "journal") return ["--journal", text];
  if (parseDevice(text)) return ["--lun", text];
  const fleet = fleetOf(
    fs,
    words.find((word) => word.kind === "option" && word.option.long === "--file")?.value,
  );
  if (picksAny(fleet, text)) return ["--limit", text];
  if (name === "what-if" && kind === undefined && !text.includes("://"))
    return [parseHba(text) ? "--hba" : parseTargetPort(text) ? "--target-port" : "--fabric", text];
  // Any word could be a host's name. Taking a stray or misspelt one for a target could send a change to another machine.
  const isBareWord = kind === undefined && !/[@:]/.test(text);
  if (isBareWord && (fleet.length > 0 || words[0]?.kind !== "operand" || words[0].value !== text))
    return undefined;
  const target = targetFor(fs, text);
  return target === undefined ? undefined : ["--target", target];
}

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
