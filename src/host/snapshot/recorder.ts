import type { Clock } from "../../util/clock.js";
import type { Host } from "../host.js";
import { snapshotTime, type RecordedReply, type Snapshot } from "./format.js";

/** A host that keeps its replies, whatever becomes of whoever reads them. */
export interface Recorder extends Host {
  /** Waits for the reads that are under way. Fails if one that is needed got no reply. */
  snapshot(): Promise<Snapshot>;
}

/** The host's `read`, which also tells `onReply` of each raw reply. */
export function tappedRead(
  host: Host,
  onReply: (argv: string[], reply: RecordedReply) => void,
): Host["read"] {
  const read = host.read.bind(host);
  return async (argv, onText, timeout) => {
    let stdout = "";
    const end = await read(
      argv,
      (text) => {
        stdout += text;
        onText(text);
      },
      timeout,
    );
    onReply(argv, { ...end, stdout });
    return end;
  };
}

export function recorderOf(host: Host, clock: Clock): Recorder {
  const takenAt = host.takenAt ?? snapshotTime(clock);
  const replies = new Map<string, RecordedReply>();
  const reads: Promise<unknown>[] = [];
  const record = tappedRead(host, (argv, reply) => replies.set(argv.join(" "), reply));
  return {
    simulated: host.simulated,
    close: () => host.close(),
    read(argv, onText, timeout) {
      const read = record(argv, onText, timeout);
      if (timeout === undefined) reads.push(read);
      return read;
    },
    async snapshot() {
      // The list may grow meanwhile.
      for (const read of reads) await read;
      return { takenAt, simulated: host.simulated, replies };
    },
  };
}
