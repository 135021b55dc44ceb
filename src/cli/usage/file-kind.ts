import { closeSync, openSync, readSync, statSync } from "node:fs";
import { FileSystem } from "../../files/file-system.js";
import { SNAPSHOT_MARKER } from "../../model/snapshot-marker.js";

export type FileKind = "yaml" | "plan" | "journal" | "sim" | "snapshot";

const HEAD_LENGTH = 4096;

const BY_HEAD: [RegExp, FileKind][] = [
  [new RegExp(`${SNAPSHOT_MARKER} snapshot`), "snapshot"],
  [/^\{"formatVersion":\d+,"type"/, "journal"],
  [/"formatVersion":\s*\d+,\s*"hosts"/, "plan"],
  [/"formatVersion"/, "sim"],
  [/^version:/m, "yaml"],
];

const BY_NAME: [RegExp, FileKind][] = [
  [/\.ya?ml$/i, "yaml"],
  [/\.jsonl$/, "journal"],
  [/plan[^/]*\.json$/, "plan"],
  [/\.json$/, "sim"],
  [/\.snap(shot)?(\.gz)?$|\/$/, "snapshot"],
];

/** Empty for all but a plain file, since a pipe could keep the read waiting. */
function headOf(file: string): string {
  try {
    if (!statSync(file).isFile()) return "";
    const [descriptor, head] = [openSync(file, "r"), Buffer.alloc(HEAD_LENGTH)];
    const length = readSync(descriptor, head);
    closeSync(descriptor);
    return head.toString("latin1", 0, length);
  } catch {
    return "";
  }
}

/** A guess, for hints. A folder is taken to hold snapshots. */
export function kindOfFile(fs: FileSystem, name: string): FileKind | undefined {
  const head = headOf(fs.locate(name));
  const found =
    BY_HEAD.find(([pattern]) => pattern.test(head)) ?? BY_NAME.find(([pattern]) => pattern.test(name));
  return found?.[1] ?? (fs.isFolder(name) ? "snapshot" : undefined);
}
