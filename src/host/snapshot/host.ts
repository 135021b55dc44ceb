import type { FileSystem } from "../../files/file-system.js";
import { MEGABYTE, readText } from "../../files/read-text.js";
import { NOT_RECORDED, type CallEnd, type Host } from "../host.js";
import { parseSnapshot, type RecordedReply, type Snapshot } from "./format.js";

const SNAPSHOT_LIMIT = 256 * MEGABYTE;
const NO_REPLY: RecordedReply = { stdout: "", stderr: [NOT_RECORDED], status: 1 };

/** Plays a reply that is already whole to a reader. */
export function replay({ stdout, stderr, status }: RecordedReply, onText: (text: string) => void): CallEnd {
  onText(stdout);
  return { status, stderr };
}

export function snapshotHost({ takenAt, simulated, replies }: Snapshot): Host {
  return {
    takenAt,
    simulated,
    read: (argv, onText) => Promise.resolve(replay(replies.get(argv.join(" ")) ?? NO_REPLY, onText)),
    close: () => Promise.resolve(),
  };
}

export function readSnapshotText(fs: FileSystem, file: string): string {
  return readText(fs, file, {
    what: "the snapshot",
    limit: SNAPSHOT_LIMIT,
    hintIfMissing: "Record one with `scsicfg snapshot --out`.",
    fromHost: true,
    mayBeGzip: true,
  });
}

export function openSnapshot(fs: FileSystem, file: string): Host {
  return snapshotHost(parseSnapshot(readSnapshotText(fs, file), file));
}
