// Guesses the command line that was meant by one that is wrong. The guess is only shown, and never run.
import type { Command } from "commander";
import { distance } from "fastest-levenshtein";
import { configFileOf } from "../../config/default-file.js";
import { loadConfig } from "../../config/load.js";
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
  }),
);

export const DRY_RUN_FLAGS = ["--dry-run", "--dryrun", "--check", "--noop", "-n"];

function nearlySpelt(text: string, names: string[]): string | undefined {
  const name = nearest(text, names);
  return name !== undefined &&
    distance(text.toLowerCase(), name) <= (text.length > 5 || name.length === text.length ? 2 : 1)
    ? name
    : undefined;
}

function correctFlag({ options }: Command, typed: string): string | undefined {
  const flag = typed.length > 2 ? typed.replace(/^--?/, "--") : typed;
  return (
    OTHER_FLAGS.get(flag) ??
    nearlySpelt(
      flag,
      options.flatMap(({ long }) => long ?? []),
    )
  );
}

/** The target that a name without its prefix stands for. */
function targetFor(fs: FileSystem, text: string): string | undefined {
  if (/^(ssh|sim|snapshot):/.test(text)) return text;
  const kind = kindOfFile(fs, text);
  if (kind !== undefined) return kind === "sim" || kind === "snapshot" ? `${kind}:${text}` : undefined;
  return isSshAddress(text) ? `ssh://${text}` : undefined;
}

function isInFleet(fs: FileSystem, file: string | undefined, limit: string): boolean {
  try {
    return applyLimit(loadConfig(fs, configFileOf(fs, { file })).hosts, [limit]).length > 0;
  } catch {
    return false;
  }
}

/** The flag and value that an operand stands for. */
function optionFor(
  fs: FileSystem,
  command: Command,
  text: string,
  file: string | undefined,
): string[] | undefined {
  const [name, kind] = [command.name(), kindOfFile(fs, text)];
  const written: Record<string, FileKind> = { plan: "plan", import: "yaml", snapshot: "snapshot" };
  if (kind !== undefined && kind === written[name] && !fs.exists(text)) return ["--out", text];
  if (kind === "yaml") return ["-f", text];
  if (kind === "plan") return ["--plan", text];
  if (kind === "journal") return ["--journal", text];
  if (parseDevice(text)) return ["--lun", text];
  if (isInFleet(fs, file, text)) return ["--limit", text];
  if (name === "what-if" && kind === undefined && !text.includes("://"))
    return [parseHba(text) ? "--hba" : parseTargetPort(text) ? "--target-port" : "--fabric", text];
  const target = targetFor(fs, text);
  return target === undefined ? undefined : ["--target", target];
}

/** Nothing if a word has no likely meaning. */
function correctArgs(fs: FileSystem, command: Command, words: Word[]): string[] | undefined {
  const file = words.find((word) => word.kind === "option" && word.option.long === "--file")?.value;
  const operands = words.filter(({ kind }) => kind === "operand");
  const { registeredArguments: expected } = command;
  const extra = expected.at(-1)?.variadic ? [] : operands.slice(expected.length);
  const corrected = words.map((word): string[] | undefined => {
    if (word.kind === "unknown") {
      const format = word.flag.replace(/^--/, "");
      return optionOf(command, "--format")?.argChoices?.includes(format) ? ["--format", format] : undefined;
    }
    if (word.kind === "option")
      return word.option.long === "--target" && word.value
        ? [word.flag, targetFor(fs, word.value) ?? word.value]
        : argsOf(word);
    if (!extra.includes(word))
      return [nearlySpelt(word.value, expected[operands.indexOf(word)]?.argChoices ?? []) ?? word.value];
    const option = optionFor(fs, command, word.value, file);
    return option && optionOf(command, option[0] ?? "") ? option : undefined;
  });
  return corrected.every((args) => args !== undefined) ? corrected.flat() : undefined;
}

/** The arguments that were likely meant. Nothing if there is no guess, or if it is what was typed. */
export function argsMeant(fs: FileSystem, program: Command, args: string[]): string[] | undefined {
  const names = program.commands.map((command) => command.name());
  const commandNamed = (name: string): Command | undefined => program.commands[names.indexOf(name)];
  // Options may have been put before the command.
  const at = args[0]?.startsWith("-") ? args.findIndex((arg) => names.includes(arg)) : 0;
  const typed = args[at] ?? "";
  const name = OTHER_COMMANDS.get(typed) ?? nearlySpelt(typed, names) ?? "";
  const command = commandNamed(name);
  if (!command || command.commands.length > 0) return name.startsWith("-") ? [name] : undefined;

  const words = sortWords(command, args.toSpliced(at, 1), (flag) => correctFlag(command, flag));
  const isDryRun = (word: Word): boolean => word.kind === "unknown" && DRY_RUN_FLAGS.includes(word.flag);
  const plan = name === "apply" && words.some(isDryRun) ? commandNamed("plan") : undefined;
  const kept = words.filter(
    (word) => !plan || !(isDryRun(word) || (word.kind === "option" && !optionOf(plan, word.flag))),
  );
  const corrected = correctArgs(fs, plan ?? command, kept);
  const asTyped = args.flatMap((arg) => /^(--[\w-]+)=(.*)$/s.exec(arg)?.slice(1) ?? arg);
  const meant = corrected && [(plan ?? command).name(), ...corrected];
  return meant?.join("\0") === asTyped.join("\0") ? undefined : meant;
}
