// The one answer to "does this LUN keep its I/O?". HP says what follows of a path that fails; a disabled one is
// taken to be alike.
//
//   When this path goes                                     Then
//   the last usable one                                     I/O stops
//   the last one of a weight above 0, under weighted_rr      I/O stops: HP describes no fallback
//   the one that an open tape, changer or controller uses   I/O stops: there is no failover until the next open
//   that of a legacy device file without multi-pathing      that file's I/O fails, and other files go on
//   a preferred one                                         others take over
import type { Cases } from "../util/cases.js";
import { hbaOf, leadsToPort } from "./addresses.js";
import { POLICY, WEIGHT } from "./catalogue.js";
import { isHealthy, pathNamed, runningNow, wasRead, type Lun, type Path } from "./observed.js";
import { isZero, parseNumber, parseSwitch } from "./values.js";

export function isUsable(path: Path): boolean {
  return !path.disabled && isHealthy(path);
}

export const WEIGHTED = "weighted_rr";

export function isWeighted(lun: Lun): boolean {
  return runningNow(lun, POLICY) === WEIGHTED;
}

export const weightOf = ({ attributes }: Path): string | undefined =>
  attributes?.get(WEIGHT)?.current || undefined;

/** Whether the path has the weight 0, and the LUN a policy under which that takes it out of use. */
export function isWeighedOut(lun: Lun, path: Path): boolean {
  return isWeighted(lun) && isZero(weightOf(path) ?? "");
}

/** A guard must also doubt a weight that the host would not show, unless the release has none at all. */
export function mayBeWeighedOut(lun: Lun, path: Path): boolean {
  if (!isWeighted(lun) || !wasRead(path)) return false;
  const weight = weightOf(path);
  if (weight === undefined) return path.unreadable !== undefined || lun.paths.some(weightOf);
  return !parseNumber(weight);
}

/** Whether any of its paths showed a weight. */
export function showsWeights(lun: Lun): boolean {
  return lun.paths.some(weightOf);
}

/** Those that carry its I/O, or can take it over. */
export function usablePaths(lun: Lun): Path[] {
  return lun.paths.filter((path) => isUsable(path) && !isWeighedOut(lun, path));
}

/** Whether the LUN uses a single path from its open to its close. */
export function locksDown(lun: Lun): boolean {
  const policy = runningNow(lun, POLICY);
  return policy ? policy === "path_lockdown" : !lun.isDisk;
}

/** The path that the host shows an open LUN to be locked to. */
export function shownLock(lun: Lun): Path | undefined {
  const shown = lun.open && locksDown(lun) ? runningNow(lun, "lpt_lockdown")?.toLowerCase() : undefined;
  return shown ? pathNamed(lun, shown) : undefined;
}

/** The paths that the LUN may be locked to. Where the host does not show which, it can be any. */
function lockCandidates(lun: Lun): Path[] {
  if (!lun.open || !locksDown(lun)) return [];
  const shown = shownLock(lun);
  return shown ? [shown] : lun.paths.filter((path) => !path.disabled);
}

export function hasIo(lun: Lun): boolean {
  const lock = shownLock(lun);
  return !lun.disabled && (lock ? isUsable(lock) : usablePaths(lun).length > 0);
}

/** Those of the `going` paths whose loss leaves the LUN without I/O, if they go in this order. None if it keeps it. */
export function fatalPaths(
  lun: Lun,
  going: Path[],
  works = (path: Path): boolean => isUsable(path) && !mayBeWeighedOut(lun, path),
): Path[] {
  const locked = lockCandidates(lun).filter((path) => going.includes(path));
  if (locked.length > 0) return locked;
  if (lun.paths.some((path) => works(path) && !going.includes(path))) return [];
  const last = going.findLast(works) ?? going.at(-1);
  return last ? [last] : [];
}

const CAVEATS: Cases<[Lun, Path]> = {
  "open with leg_mpath_enable false: I/O through the legacy device file of a path that goes will fail": (
    lun,
  ) => lun.open && parseSwitch(runningNow(lun, "leg_mpath_enable") ?? "") === false,
  "the preferred path goes, and others take over": (lun, path) =>
    runningNow(lun, POLICY) === "preferred_path" &&
    pathNamed(lun, runningNow(lun, "preferred_path") || "-") === path,
  "a path to the preferred target port goes, and others take over": (lun, path) =>
    runningNow(lun, POLICY) === "pref_tport" &&
    leadsToPort(path.address, runningNow(lun, "pref_tport") ?? ""),
  "under weighted_rr with no weights shown: I/O stops if the paths that stay all have a weight of 0": (lun) =>
    isWeighted(lun) && !showsWeights(lun),
  "open and locked to a path that goes, with no failover until the next open": (lun, path) =>
    shownLock(lun) === path,
  "open and locked to a path that the host does not show, so any that goes may be the one": (lun, path) =>
    !shownLock(lun) && lockCandidates(lun).includes(path),
};

/** What a person should know before these paths go. */
export function caveatsOfLosing(lun: Lun, going: Path[]): string[] {
  return Object.entries(CAVEATS).flatMap(([caveat, holds]) =>
    going.some((path) => holds(lun, path)) ? [caveat] : [],
  );
}

/** What a disabled path is worth shows only once it is enabled. Until then it is hoped to work, unless it cannot. */
export function onceEnabled(path: Path): Path {
  return {
    ...path,
    disabled: false,
    condition: path.condition === "unauthenticated" ? path.condition : "active",
  };
}

/** Whether it should have I/O and has none. */
export function isUnreachable(lun: Lun): boolean {
  return lun.gone || !(lun.disabled || hasIo(lun));
}

/** How many usable paths it has, and through how many HBAs. */
export function redundancyOf(lun: Lun): { paths: number; hbas: number } {
  const usable = usablePaths(lun);
  return { paths: usable.length, hbas: new Set(usable.map(({ address }) => hbaOf(address))).size };
}
