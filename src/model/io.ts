// The one answer to "does this LUN keep its I/O?". HP says what follows of a path that fails; a disabled one is
// taken to be alike.
//
//   When this path goes                                     Then
//   the last usable one                                     I/O stops
//   the last one of a weight above 0, under weighted_rr      I/O stops: HP describes no fallback
//   the last one to a port without a cap of 0                unknown: nobody has published what that cap does
//   the one that an open tape, changer or controller uses   I/O stops: there is no failover until the next open
//   that of a legacy device file without multi-pathing      that file's I/O fails, and other files go on
//   a preferred one                                         others take over
import type { Cases } from "../util/cases.js";
import { DISK_DRIVER, LOCKDOWN, POLICY, WEIGHT } from "./catalogue.js";
import { cardOf, leadsToPort } from "./names/addresses.js";
import { isHealthy, type LunView, pathNamed, type PathView, runningNow, wasRead } from "./observed.js";
import { isZero, parseNumber, parseBoolean } from "./values.js";

/** Why it cannot be told whether I/O flows. */
export const DOUBTS = {
  "policy-not-read": "its load_bal_policy cannot be read, and no path that works shows a weight above 0",
  "weight-not-read": "it is under weighted_rr, and the weights of its paths were not read",
  "weight-not-shown": "it is under weighted_rr, and no path that works shows a weight above 0",
  "lock-not-shown": "it is locked to a path that the host does not show, and not all of its paths work",
  "cap-of-zero":
    "its paths end at ports whose tport_max_qdepth is 0 or cannot be read, and 0 may mean no I/O",
  "state-not-shown": "the host does not show whether its paths work",
  "fabric-not-known": "it needs an HBA whose fabric is unknown",
};
export type Doubt = keyof typeof DOUBTS;

export type Io = "yes" | "no" | { unknown: Doubt };

export function isUsable(path: PathView): boolean {
  return !path.disabled && isHealthy(path);
}

export const WEIGHTED = "weighted_rr";

export function isWeighted(lun: LunView): boolean {
  return runningNow(lun, POLICY) === WEIGHTED;
}

export const weightOf = ({ attributes }: PathView): string | undefined =>
  attributes?.get(WEIGHT)?.current || undefined;

/** Whether any of its paths showed a weight. */
export function showsWeights(lun: LunView): boolean {
  return lun.paths.some(weightOf);
}

export function hasUnknownPolicy(lun: LunView): boolean {
  return (
    lun.isDisk && (lun.unreadable !== undefined || (lun.driver === DISK_DRIVER && !runningNow(lun, POLICY)))
  );
}

/** Whether the weights of its paths may decide its I/O. */
export function mayBeWeighted(lun: LunView): boolean {
  return isWeighted(lun) || hasUnknownPolicy(lun);
}

function ioByWeight(lun: LunView, path: PathView): Io {
  const weight = weightOf(path);
  if (!mayBeWeighted(lun) || parseNumber(weight ?? "")) return "yes";
  // A release whose paths all answer without a weight has none.
  if (path.attributes && !showsWeights(lun)) return "yes";
  if (hasUnknownPolicy(lun)) return { unknown: "policy-not-read" };
  if (isZero(weight ?? "")) return "no";
  return { unknown: wasRead(path) ? "weight-not-shown" : "weight-not-read" };
}

/** Whether the path carries the LUN's I/O, or can take it over. */
export function ioOfPath(lun: LunView, path: PathView): Io {
  const io = isUsable(path) ? ioByWeight(lun, path) : "no";
  return io === "yes" && path.hasZeroCap ? { unknown: "cap-of-zero" } : io;
}

/** Those that are not known to carry no I/O. */
export function usablePaths(lun: LunView): PathView[] {
  return lun.paths.filter((path) => ioOfPath(lun, path) !== "no");
}

/** Whether the LUN uses a single path from its open to its close. */
export function locksDown(lun: LunView): boolean {
  const policy = runningNow(lun, POLICY);
  return policy ? policy === LOCKDOWN : !lun.isDisk;
}

/** The path that the host shows an open LUN to be locked to. */
export function shownLock(lun: LunView): PathView | undefined {
  const shown = lun.open && locksDown(lun) ? runningNow(lun, "lpt_lockdown")?.toLowerCase() : undefined;
  return shown ? pathNamed(lun, shown) : undefined;
}

/** The paths that the LUN may be locked to. Where the host does not show which, it can be any. */
export function lockCandidates(lun: LunView): PathView[] {
  if (!lun.open || !locksDown(lun)) return [];
  const shown = shownLock(lun);
  return shown ? [shown] : lun.paths.filter((path) => !path.disabled);
}

export function ioOf(lun: LunView): Io {
  if (lun.disabled) return "no";
  const lock = shownLock(lun);
  const answers = (lock ? [lock] : lun.paths).map((path) => ioOfPath(lun, path));
  if (answers.every((io) => io === "no")) return "no";
  if (!lock && lockCandidates(lun).some((path) => ioOfPath(lun, path) !== "yes"))
    return { unknown: "lock-not-shown" };
  return answers.includes("yes") ? "yes" : (answers.find((io) => io !== "no") ?? "no");
}

/** Takes note of a LUN before a write. The result says whether that write may have taken its I/O, given what is unknown. */
export function watchIo(before: LunView): (after: LunView, mayHaveBecomeWeighted: boolean) => boolean {
  const certainty = (io: Io): number => (io === "yes" ? 2 : Number(io !== "no"));
  const mayWork = (path: PathView): boolean =>
    isUsable(path) || (!path.disabled && path.condition === "unknown");
  const lock = shownLock(before);
  const carriers = before.paths.flatMap((path, index) => {
    const byWeight = certainty(ioByWeight(before, path));
    return mayWork(path) && byWeight > 0 && (lock ?? path) === path
      ? { index, byWeight, hadZeroCap: path.hasZeroCap }
      : [];
  });
  return (after, mayHaveBecomeWeighted) =>
    ioOf(after) !== "yes" &&
    carriers.some(({ index, byWeight, hadZeroCap }) => {
      const path = after.paths[index];
      const bar = mayHaveBecomeWeighted && hasUnknownPolicy(after) ? 2 : byWeight;
      return (
        path !== undefined && (certainty(ioByWeight(after, path)) < bar || (path.hasZeroCap && !hadZeroCap))
      );
    });
}

/** Those of the `going` paths whose loss may leave the LUN without I/O, if they go in this order. None if it is sure to keep it. */
export function fatalPaths(lun: LunView, going: PathView[]): PathView[] {
  const works = (path: PathView): boolean => ioOfPath(lun, path) === "yes";
  const locked = lockCandidates(lun).filter((path) => going.includes(path));
  if (locked.length > 0) return locked;
  if (lun.paths.some((path) => works(path) && !going.includes(path))) return [];
  const last =
    going.findLast(works) ?? going.findLast((path) => ioOfPath(lun, path) !== "no") ?? going.at(-1);
  return last ? [last] : [];
}

const CAVEATS: Cases<[LunView, PathView]> = {
  "open with leg_mpath_enable false: I/O through the legacy device file of a lost path will fail": (lun) =>
    lun.open && parseBoolean(runningNow(lun, "leg_mpath_enable") ?? "") === false,
  "loses its preferred path, and others take over": (lun, path) =>
    runningNow(lun, POLICY) === "preferred_path" &&
    pathNamed(lun, runningNow(lun, "preferred_path") || "-") === path,
  "loses a path to its preferred target port, and others take over": (lun, path) =>
    runningNow(lun, POLICY) === "pref_tport" &&
    leadsToPort(path.address, runningNow(lun, "pref_tport") ?? ""),
  "under weighted_rr with no weights shown: I/O stops if the paths that stay all have a weight of 0": (lun) =>
    isWeighted(lun) && !showsWeights(lun),
  "closed, and may take up an inherited weighted_rr at its next open: I/O stops then if the paths that stay all have a weight of 0":
    (lun) => {
      const policy = lun.attributes.get(POLICY);
      return !lun.open && !isWeighted(lun) && policy?.saved === "" && policy.default === WEIGHTED;
    },
  "open and locked to a path that it loses, with no failover until the next open": (lun, path) =>
    shownLock(lun) === path,
  "open and locked to a path that the host does not show, so it may lose that very path": (lun, path) =>
    !shownLock(lun) && lockCandidates(lun).includes(path),
};

/** What a person should know before the LUN loses these paths. */
export function caveatsOfLosing(lun: LunView, going: PathView[]): string[] {
  return Object.entries(CAVEATS).flatMap(([caveat, holds]) =>
    going.some((path) => holds(lun, path)) ? [caveat] : [],
  );
}

/** What a disabled path is worth shows only once it is enabled. Until then it is hoped to work, unless it cannot. */
export function onceEnabled(path: PathView): PathView {
  return {
    ...path,
    disabled: false,
    condition: path.condition === "unauthenticated" ? path.condition : "active",
  };
}

/** Whether it should have I/O and has none. */
export function isUnreachable(lun: LunView): boolean {
  return lun.gone || (!lun.disabled && ioOf(lun) === "no");
}

/** Something is using it, and gets no I/O. */
export const isOpenAndDisabled = ({ open, disabled }: LunView): boolean => open && disabled;

/** How many paths these are, and through how many HBAs. The buses and virtual HBAs of one card count as one. */
export function redundancyOf(paths: PathView[]): { paths: number; hbas: number } {
  return { paths: paths.length, hbas: new Set(paths.map(({ address }) => cardOf(address))).size };
}
