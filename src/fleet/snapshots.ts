import type { FileSystem } from "../files/file-system.js";
import { isSnapshotName, snapshotIn, writeSnapshot } from "../host/snapshot/files.js";
import { formatSnapshot } from "../host/snapshot/format.js";
import { openSnapshot } from "../host/snapshot/host.js";
import { type HostIdentity, mayBeOneHost } from "../model/names/host-identity.js";
import { withUseReads } from "../model/needs.js";
import { useWarnings } from "../model/use.js";
import { identify } from "../observe/observe.js";
import { recordSnapshot } from "../observe/record.js";
import { needsOfRecord } from "../plan/needs.js";
import { unreadPathValues } from "../plan/warnings.js";
import { type Inventory, requireOneHost } from "./inventory.js";
import { type ConnectionOptions, type FinishedRun, forEachHost, hostName, withHost } from "./survey.js";

/** The node name, unless the folder has the snapshot of another host under it. */
async function nameInFolder(fs: FileSystem, folder: string, identity: HostIdentity): Promise<string> {
  const { nodeName, hostname = nodeName } = identity;
  if (fs.exists(snapshotIn(fs, folder, hostname))) return hostname;
  try {
    return mayBeOneHost(await identify(openSnapshot(fs, snapshotIn(fs, folder, nodeName))), identity)
      ? nodeName
      : hostname;
  } catch {
    // There is no snapshot there that could be lost.
    return nodeName;
  }
}

/** Whether `out` is a folder. Refuses several hosts without it. */
export function goesToFolder(
  fs: FileSystem,
  { fleet, entries }: Inventory,
  out: string | undefined,
): boolean {
  if (out === undefined) {
    requireOneHost(entries, "A snapshot without --out FOLDER");
    return false;
  }
  const isOneFile = entries.length === 1 && (isSnapshotName(out) || out.endsWith(".gz"));
  return out.endsWith("/") || fs.isFolder(out) || (fleet && !isOneFile);
}

export interface Recording {
  /** A file or a folder. Without one, the one host's text goes to `print`. */
  out?: string;
  /** Of every disk, and not only of those for which the file declares one. */
  identifiers?: boolean;
  print: (text: string) => void;
  warn: (warning: string) => void;
}

export function recordHosts(
  inventory: Inventory,
  connection: ConnectionOptions,
  { out, identifiers, print, warn }: Recording,
): Promise<FinishedRun<void>[]> {
  const { fs, clock } = connection.context;
  const toFolder = goesToFolder(fs, inventory, out);
  return forEachHost(inventory.entries, connection, async (run) => {
    const needs = withUseReads(needsOfRecord(run.entry.desired, identifiers));
    const { observed, snapshot } = await withHost(run, connection, (host) =>
      recordSnapshot(host, needs, clock),
    );
    const { identity } = observed;
    run.identity = identity;
    for (const what of unreadPathValues(observed))
      warn(`The snapshot of ${hostName(run.entry, identity)} leaves out ${what}.`);
    for (const { summary } of useWarnings(observed.use)) warn(`${hostName(run.entry, identity)}: ${summary}`);
    const text = formatSnapshot(snapshot);
    if (out === undefined) print(text);
    else
      writeSnapshot(
        fs,
        toFolder ? snapshotIn(fs, out, run.entry.name ?? (await nameInFolder(fs, out, identity))) : out,
        text,
      );
  });
}
