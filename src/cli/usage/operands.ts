// The options that operands without a flag stand for.
import type { Command } from "commander";
import { configIfValid } from "../../config/if-valid.js";
import type { HostConfig } from "../../config/load.js";
import { FileSystem } from "../../files/file-system.js";
import { applyLimit } from "../../fleet/limit.js";
import { parseDevice, parseHba, parseTargetPort } from "../../model/names/addresses.js";
import { isSshAddress } from "../../model/names/target.js";
import { type FileKind, kindOfFile } from "./file-kind.js";
import type { Word } from "./words.js";

/** The target that a name without its prefix stands for. */
export function targetFor(fs: FileSystem, text: string): string | undefined {
  if (/^(ssh|sim|snapshot):/.test(text)) return text;
  const kind = kindOfFile(fs, text);
  if (kind !== undefined) return kind === "sim" || kind === "snapshot" ? `${kind}:${text}` : undefined;
  return isSshAddress(text) ? `ssh://${text}` : undefined;
}

function picksAny(hosts: HostConfig[], limit: string): boolean {
  try {
    return applyLimit(hosts, [limit]).length > 0;
  } catch {
    return false;
  }
}

/** The flag and value that an operand stands for. */
export function optionFor(
  fs: FileSystem,
  command: Command,
  text: string,
  words: Word[],
): string[] | undefined {
  const [name, kind] = [command.name(), kindOfFile(fs, text)];
  const written: Record<string, FileKind> = { plan: "plan", import: "yaml", snapshot: "snapshot" };
  if (kind !== undefined && kind === written[name] && (!fs.exists(text) || fs.isFolder(text)))
    return ["--out", text];
  if (kind === "yaml") return ["-f", text];
  if (kind === "plan") return ["--plan", text];
  if (kind === "journal") return ["--journal", text];
  if (parseDevice(text)) return ["--lun", text];
  const config = configIfValid(
    fs,
    words.find((word) => word.kind === "option" && word.option.long === "--file")?.value,
  );
  const fleet = config?.fleet ? config.hosts : [];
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
