// A snapshot is the framed text that the collector script prints, so that one format serves both.
import { FORMAT_VERSION, newerFormatFailure } from "../../files/stored-json.js";
import { Failure } from "../../model/diagnostics.js";
import { SNAPSHOT_MARKER } from "../../model/snapshot-marker.js";
import { type Clock, timestamp } from "../../util/clock.js";
import { decoded } from "../../util/host-bytes.js";
import { nonBlankLines } from "../../util/text.js";

export interface RecordedReply {
  stdout: string;
  stderr: string[];
  status: number;
}

export interface Snapshot {
  takenAt: string;
  simulated: boolean;
  /** By the command's words, joined by blanks. */
  replies: Map<string, RecordedReply>;
}

/** A transcript has the same form, and may hold a command more than once. */
export function formatSnapshot({
  takenAt,
  simulated,
  replies,
}: Omit<Snapshot, "replies"> & { replies: Iterable<[string, RecordedReply]> }): string {
  const unframed = (text: string): string => text.replaceAll(new RegExp(`^${SNAPSHOT_MARKER}`, "gm"), " $&");
  const frames = [...replies].map(
    ([call, { stdout, stderr, status }]) =>
      `\n${SNAPSHOT_MARKER} call [${call}]\n${unframed(stdout)}\n${SNAPSHOT_MARKER} stderr\n` +
      `${unframed(stderr.join("\n"))}\n${SNAPSHOT_MARKER} status ${status}\n`,
  );
  const head = `${SNAPSHOT_MARKER} snapshot ${FORMAT_VERSION} ${takenAt}${simulated ? " simulated" : ""}\n`;
  return `${head}${frames.join("")}\n${SNAPSHOT_MARKER} end\n`;
}

const FIRST_LINE = new RegExp(`^${SNAPSHOT_MARKER} snapshot .*`, "m");

/** Readers pass over the rest of the first line. */
export function markedRedacted(text: string): string {
  return isMarkedRedacted(text) ? text : text.replace(FIRST_LINE, "$& redacted");
}

export function isMarkedRedacted(text: string): boolean {
  return FIRST_LINE.exec(text)?.[0].endsWith(" redacted") ?? false;
}

interface Frame {
  words: string;
  /** The text up to the next frame line. */
  body: string;
}

function* framesOf(text: string, from: number): Generator<Frame, undefined> {
  for (let start = from; start >= 0;) {
    const lineEnd = text.indexOf("\n", start);
    const bodyStart = lineEnd < 0 ? text.length : lineEnd;
    const next = text.indexOf(`\n${SNAPSHOT_MARKER} `, bodyStart);
    const words = decoded(text.slice(start + SNAPSHOT_MARKER.length, bodyStart)).trim();
    yield { words, body: text.slice(bodyStart + 1, next < 0 ? undefined : next) };
    start = next < 0 ? -1 : next + 1;
  }
}

/** `text` has one character for each byte, and so has each `stdout` of the result. */
export function parseSnapshot(text: string, file: string): Snapshot {
  const hint = "Take it again with `scsicfg snapshot`, and copy the whole file.";
  const head = new RegExp(`${SNAPSHOT_MARKER} snapshot (\\d+) (\\S+)( simulated)?`).exec(text);
  if (!head)
    throw new Failure({
      code: "invalid-stored-file",
      summary: `${file} is not a snapshot, or its start is cut off`,
      hint,
    });
  const [, version, takenAt = "", simulated] = head;
  if (Number(version) > FORMAT_VERSION) throw newerFormatFailure(file, Number(version));

  const replies = new Map<string, RecordedReply>();
  const frames = framesOf(text, head.index);
  let place = "before its first reply";
  frames.next();
  for (const frame of frames) {
    if (frame.words === "end") {
      if (Number.isNaN(Date.parse(takenAt)))
        throw new Failure({
          code: "invalid-stored-file",
          summary: `${file} has "${takenAt}" for its time`,
          hint,
        });
      if (text.includes(`${SNAPSHOT_MARKER} snapshot `, head.index + 1)) {
        throw new Failure({
          code: "invalid-stored-file",
          summary: `${file} holds more than one snapshot`,
          hint: "Write it with > and not with >>.",
        });
      }
      return { takenAt, simulated: simulated !== undefined, replies };
    }
    const call = /^call \[(.*)\]$/.exec(frame.words)?.[1];
    if (call === undefined) break;
    const stderr = frames.next().value;
    const status = /^status (\d+)$/.exec(frames.next().value?.words ?? "")?.[1];
    place = `in the reply to \`${call}\``;
    if (stderr?.words !== "stderr" || status === undefined) break;
    replies.set(call, {
      stdout: frame.body,
      stderr: nonBlankLines(decoded(stderr.body)),
      status: Number(status),
    });
    place = `after the reply to \`${call}\``;
  }
  throw new Failure({
    code: "invalid-stored-file",
    summary: `The snapshot ${file} is cut short ${place}`,
    hint,
  });
}

export function snapshotTime(clock: Clock): string {
  return timestamp(clock).replace(/\.\d+Z$/, "Z");
}
