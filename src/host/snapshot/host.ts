import type { FileSystem } from "../../files/file-system.js";
import { MEGABYTE, readText } from "../../files/read-text.js";
import { decoded, decodedPieces } from "../../util/host-bytes.js";
import { type CallEnd, type Host, NOT_RECORDED } from "../host.js";
import { parseSnapshot, type RecordedReply, type Snapshot } from "./format.js";

const SNAPSHOT_LIMIT = 256 * MEGABYTE;
const NO_REPLY: RecordedReply = { stdout: "", stderr: [NOT_RECORDED], status: 1 };

/** Plays a reply that is already whole to a reader. */
export function replay({ stdout, stderr, status }: RecordedReply, onText: (text: string) => void): CallEnd {
  onText(stdout);
  return { status, stderr };
}

function readSnapshotBytes(fs: FileSystem, file: string): string {
  return readText(fs, file, {
    what: "the snapshot",
    limit: SNAPSHOT_LIMIT,
    hintIfMissing: "Record one with `scsicfg snapshot --out`.",
    fromHost: true,
    mayBeGzip: true,
  });
}

export function readSnapshotText(fs: FileSystem, file: string): string {
  return decoded(readSnapshotBytes(fs, file));
}

export function openSnapshot(fs: FileSystem, file: string): Host {
  return snapshotHost(parseSnapshot(readSnapshotBytes(fs, file), file));
}

/** For what `parseSnapshot` gives. */
export function snapshotHost({ takenAt, simulated, replies }: Snapshot): Host {
  return {
    takenAt,
    simulated,
    read(argv, onText) {
      const { stdout, ...end } = replies.get(argv.join(" ")) ?? NO_REPLY;
      for (const piece of decodedPieces(stdout)) onText(piece);
      return Promise.resolve(end);
    },
    close: () => Promise.resolve(),
  };
}
