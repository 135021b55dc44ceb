// The names of snapshots on disk, and writing them.
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import type { FileSystem } from "../../files/file-system.js";
import { writeWhole } from "../../files/write-whole.js";
import { bytesOfText } from "../../util/host-bytes.js";

export const SNAPSHOT_ENDING = ".snapshot";
const PACKED_ENDING = ".gz";

export function isSnapshotName(file: string): boolean {
  return file.endsWith(SNAPSHOT_ENDING) || file.endsWith(SNAPSHOT_ENDING + PACKED_ENDING);
}

/** The plain file, unless the folder has only the packed one. */
export function snapshotIn(fs: FileSystem, folder: string, host: string): string {
  const plain = join(folder, host + SNAPSHOT_ENDING);
  return !fs.exists(plain) && fs.exists(plain + PACKED_ENDING) ? plain + PACKED_ENDING : plain;
}

export function hostsWithSnapshots(fs: FileSystem, folder: string): string[] {
  const files = fs.list(folder).filter(isSnapshotName);
  return [...new Set(files.map((file) => file.slice(0, file.lastIndexOf(SNAPSHOT_ENDING))))];
}

export function writeSnapshot(fs: FileSystem, file: string, text: string): void {
  const bytes = bytesOfText(text);
  writeWhole(fs, file, file.endsWith(PACKED_ENDING) ? gzipSync(bytes) : bytes);
}
