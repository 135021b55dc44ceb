// What has moved on a host between two readings.
import type { Difference, HostChange, Subject } from "../../generated/plan.js";
import { IDENTIFIER, shownIdentifier } from "../../model/device-identifier.js";
import { type Warning, warningAbout } from "../../model/diagnostics.js";
import { isUsable } from "../../model/io.js";
import { type Lun, type Observed, type Path, pathState } from "../../model/observed.js";
import { type Attributes, isSetting, sameValue, showsOwnValue } from "../../model/values.js";
import { buildHierarchy } from "../../objects/hierarchy.js";
import { lunSubject } from "../../objects/lun.js";
import { pathSubject } from "../../objects/lunpath.js";
import { deviceOf, identityChange, partKey, shownValues } from "../../objects/subjects.js";
import { groupBy } from "../../util/grouping.js";

/** Pairs the two readings' objects. One that has no partner came or went. */
function* compared<Item>(
  before: Map<string, Item>,
  after: Map<string, Item>,
  subjectOf: (item: Item, key: string) => Subject,
  changesOf: (object: Subject, old: Item, item: Item) => Iterable<HostChange>,
): Generator<HostChange> {
  for (const [key, old] of before) if (!after.has(key)) yield { kind: "went", object: subjectOf(old, key) };
  for (const [key, item] of after) {
    const [old, object] = [before.get(key), subjectOf(item, key)];
    yield* old === undefined ? [{ kind: "came" as const, object }] : changesOf(object, old, item);
  }
}

/** What either reading lacks cannot be compared: see `wasShown` and `uncomparedWarnings`. */
function* valueChanges(object: Subject, before?: Attributes, after?: Attributes): Generator<HostChange> {
  for (const [setting, now] of after ?? []) {
    const old = before?.get(setting);
    if (!old || !isSetting(setting, now)) continue;
    if (sameValue(setting, old.current, now.current) && sameValue(setting, old.saved, now.saved)) continue;
    const values = { before: old.current, after: now.current, savedBefore: old.saved, savedAfter: now.saved };
    yield { kind: "changed", object, setting, ...values };
  }
}

function wordChange(object: Subject, setting: string, before: string, after: string): HostChange[] {
  return before === after ? [] : [{ kind: "changed", object, setting, before, after }];
}

/** A path turns from active to standby or idle by itself, so those are one state here. */
const lastingState = (path: Path): string => (isUsable(path) ? "usable" : pathState(path));
const lunState = ({ gone, disabled }: Lun): string => (gone ? "gone" : disabled ? "disabled" : "enabled");

function* lunChanges(object: Subject, old: Lun, lun: Lun): Generator<HostChange> {
  const pathsOf = ({ paths }: Lun): Map<string, Path> => new Map(paths.map((path) => [path.address, path]));
  yield* wordChange(object, "device", old.device, lun.device);
  yield* wordChange(object, "state", lunState(old), lunState(lun));
  yield* valueChanges(object, old.attributes, lun.attributes);
  const [was, is] = [old, lun].map((each) => shownIdentifier(each)?.texts[0]);
  if (was !== undefined && is !== undefined) yield* wordChange(object, IDENTIFIER, was, is);
  yield* compared(
    pathsOf(old),
    pathsOf(lun),
    (_, path) => pathSubject(lun, path),
    (path, before, after) => [
      ...wordChange(path, "state", lastingState(before), lastingState(after)),
      ...valueChanges(path, before.attributes, after.attributes),
    ],
  );
}

/** By WWID, or else by device. A LUN that no longer shows its WWID, as when it is gone, is the one that had its device. */
function lunsByIdentity({ luns }: Observed, other: Observed): Map<string, Lun> {
  const nameOf = ({ wwid, device, class: kind }: Lun): string =>
    wwid === "" || other.luns.get(device)?.wwid === "" ? device : `${kind} ${wwid}`;
  const byIdentity = new Map<string, Lun>();
  for (const [name, alike] of groupBy(luns.values(), nameOf))
    for (const [index, lun] of alike.entries()) byIdentity.set(index === 0 ? name : lun.device, lun);
  return byIdentity;
}

export function changesBetween(before: Observed, after: Observed): HostChange[] {
  return [
    ...valueChanges({ kind: "global" }, before.global, after.global),
    ...[...after.drivers].flatMap(([driver, attributes]) => [
      ...valueChanges({ kind: "driver", driver }, before.drivers.get(driver), attributes),
    ]),
    ...compared(
      new Map(before.scopes),
      new Map(after.scopes),
      (_, scope) => ({ kind: "scope", scope }),
      valueChanges,
    ),
    ...compared(lunsByIdentity(before, after), lunsByIdentity(after, before), lunSubject, lunChanges),
    ...[...after.endpoints].flatMap(([key, { object, attributes }]) => [
      ...valueChanges(object, before.endpoints.get(key)?.attributes, attributes),
    ]),
  ];
}

/** `earlierLuns` has the LUNs of `before` by the device that each has now. */
function wasShown(
  before: Observed,
  earlierLuns: Map<string, Lun | undefined>,
  { object, setting, kind }: Difference,
): boolean {
  if (kind === "state" || (object.kind === "scope" && !before.scopes.has(object.scope))) return true;
  const old = earlierLuns.get(deviceOf(object));
  if (setting === IDENTIFIER) return shownIdentifier(old) !== undefined;
  return (
    shownValues(before, "device" in object && old ? { ...object, device: old.device } : object, setting) !==
    undefined
  );
}

/** Names the objects that have values of their own now, and whose attributes the earlier reading lacks. */
export function uncomparedWarnings(before: Observed, after: Observed): Warning[] {
  const earlier = buildHierarchy(before);
  const unread = [...buildHierarchy(after).values()].filter(
    ({ object, key, attributes, lun }) =>
      object.kind !== "scope" &&
      identityChange(before, object) === undefined &&
      (earlier.get(key)?.attributes.size ?? 0) === 0 &&
      (lun
        ? attributes.size > 0
        : [...attributes].some(([name, values]) => isSetting(name, values) && showsOwnValue(name, values))),
  );
  return warningAbout(
    "not-read",
    unread.map(({ key }) => key),
    (names) => `The earlier snapshot lacks the attributes of ${names}, so a change there is not listed.`,
  );
}

/** Gives each difference its cause, and keeps the changes that no difference tells of. */
export function withCauses(
  differences: Difference[],
  changes: HostChange[],
  [before, after]: [Observed, Observed],
): { differences: Difference[]; others: HostChange[] } {
  // A path that fails or heals has not moved towards `disabled` or away from it.
  const mayCauseDrift = (change: HostChange): boolean =>
    change.setting !== "state" || [change.before, change.after].includes("disabled");
  const placeOfChange = (change: HostChange): string =>
    mayCauseDrift(change) ? partKey(change.object, change.setting) : "";
  // A LUN that went may have had the device of one that is there now.
  const moved = new Set(
    changes.filter(({ kind, object }) => kind !== "went" || object.kind === "scope").map(placeOfChange),
  );
  const hasMoved = ({ object, setting }: Difference): boolean =>
    moved.has(partKey(object, setting)) ||
    moved.has(partKey(object)) ||
    (object.kind === "path" && moved.has(partKey({ ...object, kind: "lun" })));
  const byIdentity = lunsByIdentity(before, after);
  const earlierLuns = new Map(
    [...lunsByIdentity(after, before)].map(([identity, { device }]) => [device, byIdentity.get(identity)]),
  );
  const differing = new Set(differences.map(({ object, setting }) => partKey(object, setting)));
  return {
    differences: differences.map((difference): Difference => {
      if (hasMoved(difference)) return { ...difference, cause: "host" };
      return wasShown(before, earlierLuns, difference)
        ? { ...difference, cause: "file" }
        : { ...difference, whyNoCause: "the earlier snapshot lacks this value" };
    }),
    others: changes.filter((change) => !differing.has(placeOfChange(change))),
  };
}
