// The snapshots that `drift --since` compares the hosts with.
import type { FileSystem } from "../files/file-system.js";
import { snapshotIn } from "../host/snapshot/files.js";
import { openSnapshot } from "../host/snapshot/host.js";
import { Failure, problemsOf } from "../model/diagnostics.js";
import { mayBeOneHost, type HostIdentity } from "../model/names/host-identity.js";
import type { ReadRequest } from "../model/needs.js";
import type { Observed } from "../model/observed.js";
import { observe } from "../observe/observe.js";
import { needsOfRecord } from "../plan/needs.js";
import { requireOneHost, type HostEntry } from "./inventory.js";
import type { HostRun } from "./survey.js";

export interface Earlier {
  takenAt: string;
  observed: Observed;
}

/** The file or folder that --since names. */
export function earlierPlace(fs: FileSystem, text: string, entries: HostEntry[]): string {
  const place = text.replace(/^snapshot:/, "");
  if (!fs.exists(place)) {
    throw new Failure({
      code: "file-error",
      summary: `--since: there is no snapshot or folder ${place}`,
      hint: "Write snapshot:FILE or snapshot:FOLDER, for what `scsicfg snapshot --out` recorded earlier.",
    });
  }
  if (!fs.isFolder(place)) requireOneHost(entries, "A --since other than a folder of snapshots");
  return place;
}

async function read(
  fs: FileSystem,
  file: string,
  identity: HostIdentity,
  readAt: number,
  needs: ReadRequest,
): Promise<Earlier> {
  const host = openSnapshot(fs, file);
  const { takenAt = "" } = host;
  const observed = await observe(host, needs);
  const hint = "Give --since an earlier snapshot of this host.";
  if (!mayBeOneHost(observed.identity, identity)) {
    const { nodeName, hostname = nodeName } = observed.identity;
    throw new Failure({
      code: "wrong-host",
      summary: `${file} is a snapshot of another host, ${hostname}`,
      hint,
    });
  }
  if (Date.parse(takenAt) > readAt)
    throw new Failure({
      code: "invalid-option",
      summary: `${file} was taken at ${takenAt}, after the snapshot that is checked`,
      hint,
    });
  return { takenAt, observed };
}

/** What goes wrong is noted in the host's run, so that the host keeps its other results. */
export async function earlierReading(
  fs: FileSystem,
  place: string,
  run: HostRun,
  { identity }: Observed,
): Promise<Earlier | undefined> {
  const file = fs.isFolder(place) ? snapshotIn(fs, place, run.entry.name ?? identity.nodeName) : place;
  if (!fs.exists(file))
    return void run.warnings.push({
      code: "not-read",
      summary: `There is no earlier snapshot in "${place}", so no difference has a cause.`,
    });
  const readAt = run.takenAt === undefined ? Infinity : Date.parse(run.takenAt);
  return read(fs, file, identity, readAt, needsOfRecord(run.entry.desired)).catch((error: unknown) => {
    run.errors.push(
      ...problemsOf(error).map((problem) => ({ ...problem, summary: `--since: ${problem.summary}` })),
    );
    return undefined;
  });
}
