// Reads hosts side by side. One host's failure never hides the others' results.
import pLimit from "p-limit";
import { type LunTable, lunTable } from "../assess/lun-table.js";
import type { Context } from "../host/context.js";
import type { Host } from "../host/host.js";
import { openHost } from "../host/open.js";
import { type Claim, clashesOf } from "../model/device-identifier.js";
import { Failure, type Problem, problemsOf, type Warning } from "../model/diagnostics.js";
import { type HostIdentity, mayBeOneHost, namesOfHost } from "../model/names/host-identity.js";
import { formatTarget } from "../model/names/target.js";
import type { ReadRequest } from "../model/needs.js";
import type { Observed } from "../model/observed.js";
import { useWarnings } from "../model/use.js";
import { endpointAliases, type EndpointAliases } from "../objects/endpoint-aliases.js";
import { withUse } from "../observe/assemble/use.js";
import { observe } from "../observe/observe.js";
import { readUse } from "../observe/reads/use.js";
import { groupBy } from "../util/grouping.js";
import type { HostEntry } from "./inventory.js";

/** How old a snapshot may be. */
export interface MaxAge {
  milliseconds: number;
  text: string;
}

export interface ConnectionOptions {
  context: Context;
  parallel: number;
  /** Seconds for which a command on a host may stay silent. */
  timeout: number;
  maxAge?: MaxAge;
  /** Runs work that has `total` units, and is told of each that is done. */
  track: <Result>(
    task: "read" | "apply",
    total: number,
    work: (advance: () => void) => Promise<Result>,
  ) => Promise<Result>;
}

/** What is known of a host so far. The command that works on it fills this in. */
export interface HostRun {
  entry: HostEntry;
  identity?: HostIdentity;
  simulated: boolean;
  takenAt?: string;
  aliases?: EndpointAliases;
  luns?: LunTable;
  /** The identifiers that its file gives LUNs. */
  claims?: Claim[];
  errors: Problem[];
  warnings: Warning[];
}

export function noteReading(run: HostRun, observed: Observed): void {
  run.identity = observed.identity;
  run.luns = lunTable(observed);
  if (observed.endpoints.size > 0) run.aliases = endpointAliases(observed);
  run.warnings.push(...useWarnings(observed.use));
}

export type FinishedRun<Result> = HostRun & { name: string; result?: Result };

export function hostName({ name, target }: HostEntry, identity: HostIdentity | undefined): string {
  return name ?? identity?.nodeName ?? formatTarget(target);
}

function refuseDuplicateHosts(runs: FinishedRun<unknown>[]): void {
  const known = runs.flatMap((run) => (run.identity ? [{ run, identity: run.identity }] : []));
  for (const [nodeName, namesakes] of groupBy(known, ({ identity }) => identity.nodeName)) {
    for (const { run, identity } of namesakes) {
      const duplicates = namesakes.filter((other) => mayBeOneHost(identity, other.identity));
      if (duplicates.length < 2) continue;
      const proven = duplicates.every((duplicate) => duplicate.identity.hostname !== undefined);
      run.result = undefined;
      run.errors.push({
        code: "wrong-host",
        summary: `${duplicates.map((duplicate) => duplicate.run.name).join(" and ")} are the same host: each has the node name ${nodeName}`,
        hint: `Keep one entry for each host, or correct a target.${proven ? "" : " Two hosts may share a node name only if `hostname` answers on both, and a snapshot must record that."}`,
      });
    }
  }
}

function refuseStranger(run: FinishedRun<unknown>): void {
  const { name, identity, entry } = run;
  const listedAs =
    identity && namesOfHost(identity).find((each) => each === name || entry.strangers?.includes(each));
  if (listedAs === undefined || listedAs === name) return;
  run.result = undefined;
  run.errors.push({
    code: "wrong-host",
    summary: `${formatTarget(entry.target)} is ${listedAs}, another host of the fleet, and not ${name}`,
    hint: "Correct --target or --limit.",
  });
}

function refuseClashes(runs: FinishedRun<unknown>[]): void {
  const byName = new Map(runs.map((run) => [run.name, run]));
  for (const [{ host }, problem] of clashesOf(runs.flatMap(({ claims = [] }) => claims)))
    byName.get(host)?.errors.push(problem);
}

export async function forEachHost<Result>(
  entries: HostEntry[],
  { parallel, track }: ConnectionOptions,
  work: (run: HostRun) => Promise<Result>,
): Promise<FinishedRun<Result>[]> {
  const runs = await track("read", entries.length, (advance) =>
    pLimit(parallel).map(entries, async (entry): Promise<FinishedRun<Result>> => {
      const run: HostRun = {
        entry,
        simulated: entry.target.kind === "sim",
        errors: [],
        warnings: [...(entry.warnings ?? [])],
      };
      const result = await work(run).catch((error: unknown) => void run.errors.push(...problemsOf(error)));
      advance();
      return {
        ...run,
        result,
        name: hostName(entry, run.identity),
      };
    }),
  );
  refuseDuplicateHosts(runs);
  runs.forEach(refuseStranger);
  refuseClashes(runs);
  return runs;
}

/** A time far ahead comes from a wrong clock, and says nothing of the age. */
function requireRecent(
  { target }: HostEntry,
  takenAt: string,
  { milliseconds, text }: MaxAge,
  now: number,
): void {
  const age = now - Date.parse(takenAt);
  if (Math.abs(age) <= milliseconds) return;
  throw new Failure({
    code: "old-reading",
    summary: `${formatTarget(target)} was taken at ${takenAt}, which is ${age > 0 ? "older" : "further ahead"} than --max-age ${text}`,
    hint:
      age > 0
        ? "Take a new snapshot. If a job does that, see why it fails for this host."
        : "Correct the clock where it was taken.",
  });
}

/** Lends `use` the host, for reading only. */
export async function withHost<Result>(
  run: HostRun,
  { context, timeout, maxAge }: ConnectionOptions,
  use: (host: Host) => Promise<Result>,
): Promise<Result> {
  const { target, sudo } = run.entry;
  const host = openHost(context, target, { sudo, timeout, disableTimeout: timeout, shielded: false });
  run.simulated = host.simulated;
  run.takenAt = host.takenAt;
  try {
    if (maxAge && host.takenAt !== undefined)
      requireRecent(run.entry, host.takenAt, maxAge, context.clock.now());
    return await use(host);
  } finally {
    await host.close();
  }
}

/** Adds the use of the disks to a host's run, unless its reading has it. */
export type NoteUse = () => Promise<void>;

/** Reads each host, and keeps only what `digest` makes of it. */
export function survey<Result>(
  entries: HostEntry[],
  connection: ConnectionOptions,
  needsOf: (entry: HostEntry) => ReadRequest,
  digest: (observed: Observed, entry: HostEntry, run: HostRun, noteUse: NoteUse) => Result | Promise<Result>,
): Promise<FinishedRun<Result>[]> {
  return forEachHost(entries, connection, (run) =>
    withHost(run, connection, async (host) => {
      const observed = await observe(host, needsOf(run.entry));
      noteReading(run, observed);
      return digest(observed, run.entry, run, async () => {
        if (!observed.use) noteReading(run, withUse(observed, await readUse(host)));
      });
    }),
  );
}
