// Sentences that more than one format shares. They are plain text: each format escapes them in its own way.
import type { LunTable } from "../../assess/lun-table.js";
import type { Change, Operation, Plan } from "../../generated/plan.js";
import { shortDeviceName } from "../../model/names/addresses.js";
import { RESET } from "../../model/values.js";
import { groupBy } from "../../util/grouping.js";
import { count, listSome, shorten, showValue } from "../../util/text.js";

const AGE_UNITS: [string, number][] = [
  ["day", 86_400_000],
  ["hour", 3_600_000],
  ["minute", 60_000],
];

function age(takenAt: string, now: string): string {
  const elapsed = Date.parse(now) - Date.parse(takenAt);
  if (elapsed < -300_000) return "dated in the future";
  const [unit, length] = AGE_UNITS.find(([name, size]) => elapsed >= size * (name === "day" ? 2 : 1)) ?? [];
  return unit && length ? `${count(Math.floor(elapsed / length), unit)} old` : "less than a minute old";
}

/** What a reader must know about where the facts come from. */
export function provenance({ hosts, createdAt, skipped = [] }: Plan): string[] {
  const simulated = hosts.filter((host) => host.simulated).length;
  const times = hosts
    .flatMap((host) => host.snapshotTakenAt ?? [])
    .sort((a, b) => Date.parse(a) - Date.parse(b));
  const notes: string[] = [];
  if (simulated > 0)
    notes.push(
      hosts.length === 1
        ? "This host is simulated."
        : `${simulated} of the ${hosts.length} hosts ${simulated === 1 ? "is" : "are"} simulated.`,
    );
  const [only] = hosts.length === 1 ? hosts : [];
  if (only?.nodeName !== undefined && only.nodeName !== only.name)
    notes.push(`Its node name is ${only.nodeName}, at ${only.readFrom}.`);
  if (times[0] !== undefined) {
    notes.push(
      `${times.length === 1 ? "Read from a snapshot taken" : "Read from snapshots, the oldest taken"} ${times[0]} (${age(times[0], createdAt)}).`,
    );
  }
  const leftOut = skipped.map(({ name, errors }) => `${name} (${shorten(errors[0]?.summary ?? "", 200)})`);
  if (leftOut.length > 0) notes.push(`Left out: ${listSome(leftOut, 20)}.`);
  return notes;
}

/** "max_q_depth 8 -> 16", and what else there is to say about it. */
export function changeText({ attribute, value, before, after }: Change, verb: Operation["verb"]): string {
  const notes: string[] = [];
  if (value === RESET) notes.push("own value removed");
  if (verb === "set_attr") notes.push("until reboot");
  if (verb === "set_devid") notes.push("in the device: every host will see it");
  if (before.current === after.current) {
    notes.push(
      before.saved === after.saved
        ? "so that it does not depend on what it inherits"
        : `saved: ${showValue(before.saved)} -> ${showValue(after.saved)}`,
    );
  } else if (verb === "save_attr" && before.saved !== "" && before.saved !== before.current) {
    notes.push(before.saved === after.saved ? "already saved" : `was saved as ${showValue(before.saved)}`);
  }
  const values =
    before.current === after.current
      ? `stays ${showValue(after.current)}`
      : `${showValue(before.current)} -> ${showValue(after.current)}`;
  return `${attribute} ${values}${notes.length > 0 ? ` (${notes.join("; ")})` : ""}`;
}

/** " on 212 LUNs; 3 keep their own value" */
export function reachText({ now, atNextOpen, keepOwn }: Change["reach"]): string {
  const parts = [
    ...(now > 0 ? [`on ${count(now, "LUN")}`] : []),
    ...(atNextOpen > 0
      ? [`on ${count(atNextOpen, "LUN")} at ${atNextOpen === 1 ? "its" : "their"} next first open`]
      : []),
  ];
  const kept = keepOwn === 0 ? "" : `; ${keepOwn} ${keepOwn === 1 ? "keeps its" : "keep their"} own value`;
  return `${parts.length > 0 ? ` ${parts.join(" and ")}` : ""}${kept}`;
}

/** Device files as short names, with runs of three or more joined: disk1-40, disk52. Other names stay as they are. */
export function deviceRanges(objects: string[]): string[] {
  const parsed = [...new Set(objects)].map((object) => {
    const [, stem, digits] = object.startsWith("/dev/")
      ? (/^(\D+)(\d+)$/.exec(shortDeviceName(object)) ?? [])
      : [];
    return stem === undefined
      ? { stem: shortDeviceName(object), number: NaN }
      : { stem, number: Number(digits) };
  });
  return [...groupBy(parsed, ({ stem }) => stem)].flatMap(([stem, members]) => {
    if (Number.isNaN(members[0].number)) return [stem];
    const sorted = members.map(({ number }) => number).sort((a, b) => a - b);
    const runs = groupBy(sorted.entries(), ([index, number]) => number - index);
    return [...runs.values()].flatMap((run) =>
      run.length < 3
        ? run.map(([, number]) => `${stem}${number}`)
        : [`${stem}${run[0][1]}-${run[0][1] + run.length - 1}`],
    );
  });
}

/** The LUNs with an alias come first, unless that makes more than `most` names. */
export function rangesWithAliases(
  objects: string[],
  noteOf: (device: string) => string,
  most: number,
): string[] {
  const names = [
    ...objects.filter(noteOf).map((device) => shortDeviceName(device) + noteOf(device)),
    ...deviceRanges(objects.filter((name) => !noteOf(name))),
  ];
  return names.length <= most ? names : deviceRanges(objects);
}

/** A few objects by their full names, or many by their first ranges. LUNs have their aliases where those fit. */
export function objectsText(objects: string[], most: number, luns: LunTable = {}): string {
  const distinct = [...new Set(objects)];
  const named = (name: string): string => (name.startsWith("/escsi/") ? `"${name}"` : name);
  if (distinct.length <= Math.min(most, 4) || most === Infinity)
    return distinct.map((name) => named(name) + lunAliasNote(name, luns)).join(", ");
  const ranges = rangesWithAliases(distinct, (name) => lunAliasNote(name, luns), most).map(named);
  return ranges.length <= most ? ranges.join(", ") : `${ranges.slice(0, most).join(", ")}, ...`;
}

/** " (redo-a)", or nothing. */
export function lunAliasNote(device: string, luns: LunTable = {}): string {
  const alias = luns[device]?.alias;
  return alias ? ` (${showValue(alias)})` : "";
}
