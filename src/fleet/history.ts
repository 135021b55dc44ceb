import { join } from "node:path";
import { readJournal, type JournalRun } from "../apply/journal/read.js";
import { JOURNAL_FOLDER } from "../apply/journal/write.js";
import { changesOfStep, reachesLun, type HistoryRun, type HostStep } from "../assess/history.js";
import type { FileSystem } from "../files/file-system.js";
import { problemsOf, type Problem } from "../model/diagnostics.js";
import { mayBeOneHost, type HostIdentity } from "../model/names/host-identity.js";
import type { Recall } from "../plan/resolve/successor.js";
import { getOrAdd } from "../util/grouping.js";
import { applyLimit } from "./limit.js";

export interface HistoryFilter {
  limit?: string[];
  lun?: string;
  attribute?: string;
}

type StoredRun = JournalRun & { journal: string };

function journalsAt(fs: FileSystem, place: string): string[] {
  if (!fs.isFolder(place)) return [place];
  return fs
    .list(place, { recursive: true })
    .filter((name) => name.endsWith(".jsonl"))
    .map((name) => join(place, name));
}

function stepsOf({ hosts }: JournalRun): HostStep[] {
  return [...hosts.values()].flatMap(({ name: host, steps, rollbackSteps }) =>
    [steps, rollbackSteps].flatMap((some) =>
      [...some.values()]
        .filter(({ result }) => result.outcome !== "not-tried")
        .map((step) => ({ ...step, host, rollback: some === rollbackSteps })),
    ),
  );
}

/** A journal that was copied, or named twice, tells of its runs once. */
function readRuns(fs: FileSystem, places: string[], problems: Problem[]): StoredRun[] {
  const runs = new Map<string, StoredRun>();
  for (const journal of places.flatMap((place) => journalsAt(fs, place))) {
    try {
      for (const run of readJournal(fs, journal)) getOrAdd(runs, run.key, () => ({ ...run, journal }));
    } catch (error) {
      problems.push(...problemsOf(error));
    }
  }
  return [...runs.values()].sort((a, b) => (a.begin.time ?? "").localeCompare(b.begin.time ?? ""));
}

/** The oldest first. A journal that cannot be read is among the problems, and hides no other. */
export function readHistory(
  fs: FileSystem,
  places: string[],
  { limit, lun, attribute }: HistoryFilter,
): { runs: HistoryRun[]; problems: Problem[] } {
  const problems: Problem[] = [];
  const stored = readRuns(
    fs,
    places.length > 0 || !fs.exists(JOURNAL_FOLDER) ? places : [JOURNAL_FOLDER],
    problems,
  );
  const known = stored.flatMap(({ hosts }) => [...hosts.values()]);
  const hosts = new Set((known.length > 0 ? applyLimit(known, limit) : []).map(({ name }) => name));
  const isOnLun = lun === undefined ? () => true : reachesLun(lun, stored.flatMap(stepsOf));
  const runs = stored.map((run): HistoryRun => {
    const { time, command, by, audit, plannedBy } = run.begin;
    const changes = stepsOf(run)
      .filter((step) => hosts.has(step.host) && isOnLun(step))
      .flatMap(changesOfStep)
      .filter(({ setting }) => attribute === undefined || setting === attribute);
    return { journal: run.journal, run: run.number, time, command, by, ...audit, plannedBy, changes };
  });
  return { runs: runs.filter(({ changes }) => changes.length > 0), problems };
}

/** What the journals in their usual folder know of a host's LUNs. They are read only if asked, and only for a hint. */
export function recallFor(fs: FileSystem, identity: HostIdentity): Recall {
  let devices: Map<string, string> | undefined;
  const read = (): [string, string][] =>
    readRuns(fs, fs.exists(JOURNAL_FOLDER) ? [JOURNAL_FOLDER] : [], [])
      .flatMap(({ hosts }) => [...hosts.values()].filter((host) => mayBeOneHost(host, identity)))
      .flatMap(({ steps }) => [...steps.values()])
      .flatMap(({ operation: { object } }) => ("device" in object ? [[object.wwid, object.device]] : []));
  return (wwid) => (devices ??= new Map(read())).get(wwid);
}
