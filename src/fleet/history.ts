import { join } from "node:path";
import { type JournalRun, readJournal } from "../apply/journal/read.js";
import { JOURNAL_FOLDER } from "../apply/journal/write.js";
import {
  changesOfStep,
  type HistoryChange,
  type HistoryRun,
  type HostStep,
  reachesLun,
} from "../assess/history.js";
import type { FileSystem } from "../files/file-system.js";
import { catalogue, didYouMeanAttribute } from "../model/catalogue.js";
import { IDENTIFIER } from "../model/device-identifier.js";
import { Failure, type Problem, problemsOf, type Warning, warningAbout } from "../model/diagnostics.js";
import { type HostIdentity, mayBeOneHost } from "../model/names/host-identity.js";
import type { Recall } from "../plan/resolve/successor.js";
import { getOrAdd } from "../util/grouping.js";
import { applyLimit } from "./limit.js";

export interface HistoryFilter {
  limit?: string[];
  lun?: string;
  attribute?: string;
  /** In milliseconds since 1970. A change at this very time is listed. */
  after?: number;
  /** One at this time is not. */
  before?: number;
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
  return [...hosts.values()].flatMap(({ name: host, steps, rollbackSteps, luns }) => {
    const names =
      luns && new Map(luns.map(({ device, wwid, alias = "" }) => [device, { host, device, alias, wwid }]));
    return [steps, rollbackSteps].flatMap((some) =>
      [...some.values()]
        .filter(({ result }) => result.outcome !== "not-tried")
        .map((step) => ({ ...step, host, names, rollback: some === rollbackSteps })),
    );
  });
}

/** A name that nothing knows would look like one that was never changed. */
function requireKnownSetting(name: string, changes: HistoryChange[]): void {
  const known = [
    ...new Set([...catalogue.keys(), "state", IDENTIFIER, ...changes.map(({ setting }) => setting)]),
  ];
  const guess = known.includes(name) ? undefined : didYouMeanAttribute(name, known);
  if (guess !== undefined)
    throw new Failure({
      code: "invalid-option",
      summary: `--attribute: neither the catalogue nor a journal has ${name}`,
      hint: guess,
    });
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
  { limit, lun, attribute, after = -Infinity, before = Infinity }: HistoryFilter,
): { runs: HistoryRun[]; problems: Problem[]; warnings: Warning[] } {
  const problems: Problem[] = [];
  const stored = readRuns(
    fs,
    places.length > 0 || !fs.exists(JOURNAL_FOLDER) ? places : [JOURNAL_FOLDER],
    problems,
  );
  const known = stored.flatMap(({ hosts }) => [...hosts.values()]);
  const hosts = new Set(
    (known.length > 0 ? applyLimit(known, limit, "the journals") : []).map(({ name }) => name),
  );
  const steps = stored.flatMap(stepsOf);
  if (attribute !== undefined) requireKnownSetting(attribute, steps.flatMap(changesOfStep));
  const reaches = lun === undefined ? () => true : reachesLun(lun, steps);
  // A step without a time may lie in any period.
  const isInPeriod = (time = ""): boolean => !(Date.parse(time) < after || Date.parse(time) >= before);
  const doubted = new Set<string>();
  const runs = stored.map((run): HistoryRun => {
    const { time, command, by, audit, plannedBy } = run.begin;
    const changes = stepsOf(run)
      .filter((step) => hosts.has(step.host) && isInPeriod(step.time ?? time))
      .flatMap((step) => {
        const [answer, own] = [
          reaches(step),
          changesOfStep(step).filter(({ setting }) => attribute === undefined || setting === attribute),
        ];
        if (answer === "unknown" && own.length > 0) doubted.add(run.journal);
        return answer === true ? own : [];
      });
    return { journal: run.journal, run: run.number, time, command, by, ...audit, plannedBy, changes };
  });
  const warnings = warningAbout(
    "not-read",
    doubted,
    (names) =>
      `${names} cannot tell whether a change of a scope or the stack reached ${lun ?? ""}, since an earlier release recorded only device files. Give --lun the device file.`,
  );
  return { runs: runs.filter(({ changes }) => changes.length > 0), problems, warnings };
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
