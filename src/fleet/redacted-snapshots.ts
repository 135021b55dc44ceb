// Snapshots without their secrets, also of hosts and files that scsicfg cannot parse.
import { randomInt } from "node:crypto";
import { dirname, join } from "node:path";
import type { FileSystem } from "../files/file-system.js";
import { isSnapshotName, snapshotIn, writeSnapshot } from "../host/snapshot/files.js";
import { formatSnapshot, isMarkedRedacted, markedRedacted } from "../host/snapshot/format.js";
import { readSnapshotText } from "../host/snapshot/host.js";
import { recorderOf } from "../host/snapshot/recorder.js";
import { Failure, type Problem, problemsDuring } from "../model/diagnostics.js";
import { formatTarget } from "../model/names/target.js";
import { type ReadRequest, withUseReads } from "../model/needs.js";
import { observe } from "../observe/observe.js";
import { needsOfRecord } from "../plan/needs.js";
import { Redactor } from "../redact/redact.js";
import { listSome } from "../util/text.js";
import type { HostEntry, Inventory } from "./inventory.js";
import { goesToFolder, type Recording } from "./snapshots.js";
import { type ConnectionOptions, type FinishedRun, forEachHost, type HostRun, withHost } from "./survey.js";

const RANDOM_STEPS = 2 ** 32;
const NODE_NAME = /call \[uname -n\]\s+(\w[\w.+-]*)/;

/** A file is taken as it is. Of a live host come the replies up to where scsicfg refuses one. */
async function textOf(
  run: HostRun,
  connection: ConnectionOptions,
  needs: ReadRequest,
): Promise<{ text: string; refusals: Problem[] }> {
  const [{ target }, { fs, clock }] = [run.entry, connection.context];
  if (target.kind === "snapshot") return { text: readSnapshotText(fs, target.file), refusals: [] };
  return withHost(run, connection, async (host) => {
    const recorder = recorderOf(host, clock);
    const refusals = await problemsDuring(() => observe(recorder, needs));
    return { text: formatSnapshot(await recorder.snapshot()), refusals };
  });
}

/** The folder is to be passed on. Under their new names, the redacted snapshots would also pass for more hosts there. */
function refusePlainSnapshots(fs: FileSystem, entries: HostEntry[], folder: string): void {
  if (!fs.exists(folder)) return;
  const holdsSource = ({ target }: HostEntry): boolean =>
    target.kind === "snapshot" &&
    fs.exists(target.file) &&
    fs.realName(dirname(target.file)) === fs.realName(folder);
  const plain = fs
    .list(folder, { recursive: true })
    .filter((name) => isSnapshotName(name) && !isMarkedRedacted(readSnapshotText(fs, join(folder, name))));
  if (plain.length === 0 && !entries.some(holdsSource)) return;
  throw new Failure({
    code: "invalid-option",
    summary: `The folder ${folder} holds ${entries.some(holdsSource) ? "the snapshots that are to be redacted" : `snapshots that are not marked as redacted: ${listSome(plain, 3)}`}`,
    hint: "Choose another folder for --out, so that the originals are not passed on with them.",
  });
}

export function redactorFor(entries: HostEntry[]): Redactor {
  const redactor = new Redactor(() => randomInt(RANDOM_STEPS) / RANDOM_STEPS);
  // One host's replies may mention another, or the name under which ssh knows it.
  for (const { name, target, liveTarget = target } of entries) {
    if (name !== undefined) redactor.hostName(name);
    if (liveTarget.kind === "ssh") redactor.hostName(liveTarget.host);
  }
  return redactor;
}

/** As `recordHosts`, with one set of replacements for all hosts. No warning names a real host. */
export function redactHosts(
  inventory: Inventory,
  connection: ConnectionOptions,
  { out, identifiers, print, warn }: Recording,
): Promise<FinishedRun<void>[]> {
  const [{ entries }, { fs }] = [inventory, connection.context];
  const folder = goesToFolder(fs, inventory, out) ? out : undefined;
  if (folder !== undefined) refusePlainSnapshots(fs, entries, folder);
  const redactor = redactorFor(entries);

  return forEachHost(entries, connection, async (run) => {
    const { name, target } = run.entry;
    const original = await textOf(
      run,
      connection,
      withUseReads(needsOfRecord(run.entry.desired, identifiers)),
    );
    const { text, doubts } = redactor.redact(original.text);
    if (text === "") {
      throw new Failure({
        code: "invalid-stored-file",
        summary: `${formatTarget(target)} holds no part of a snapshot`,
        hint: "Check that this is the right file.",
      });
    }
    const newName = name === undefined ? (NODE_NAME.exec(text)?.[1] ?? "host") : redactor.hostName(name);
    const file = folder === undefined ? out : snapshotIn(fs, folder, newName);
    if (file === undefined) print(markedRedacted(text));
    else writeSnapshot(fs, file, markedRedacted(text));

    const refusals = original.refusals.map(
      ({ summary }) => `The snapshot ends where scsicfg refuses the host. ${redactor.message(summary)}.`,
    );
    for (const sentence of [...refusals, ...doubts])
      warn(file === undefined ? sentence : `${file}: ${sentence}`);
  });
}
