// A plan's operations and risks as the entries that a person reads.
import type { Change, HostPlan, Operation, Risk } from "../../generated/plan.js";
import { lineOf } from "../../model/diagnostics.js";
import { hbaOf, shortDeviceName } from "../../model/names/addresses.js";
import { lunIdentity } from "../../model/names/lun-ref.js";
import { aliasNote, nameWithAlias } from "../../objects/endpoint-aliases.js";
import { deviceOf, keyOf } from "../../objects/subjects.js";
import { PHASES } from "../../plan/order/operations.js";
import { RiskMarks, RISKS } from "../../plan/safety/risks.js";
import { commandLine } from "../../scsimgr/quoting.js";
import { groupBy } from "../../util/grouping.js";
import { count, listSome } from "../../util/text.js";
import { endpointAliasesOf, type Fold, foldAcrossHosts, lunsText, sampleAliasNote } from "../shared/fold.js";
import { type UsedLun, usedLun } from "../shared/lun-groups.js";
import { changeText, reachText } from "../shared/wording.js";

/** More entries than this that differ only in their values become one table. */
const MOST_ALIKE = 8;

const ACTIONS = {
  enable: "enable ",
  disable: "disable ",
  ddr_add: "add ",
  ddr_del: "delete ",
  save_attr: "",
  set_attr: "",
  set_devid: "",
};

export interface Entry extends Fold<Operation> {
  /** Each LUN has values of its own. */
  isTable: boolean;
}

function shapeOf({ verb, phase, object, changes, risks, reason, targetPort }: Operation): unknown[] {
  return [
    verb,
    phase,
    "device" in object ? object.kind : keyOf(object),
    changes.map((change) => [change.attribute, change.reason]),
    risks,
    reason,
    targetPort === undefined,
  ];
}

function asTable(folds: [Fold<Operation>, ...Fold<Operation>[]]): Entry {
  const itemHosts = folds.flatMap((fold) => fold.itemHosts);
  const items = folds.flatMap((fold) => fold.items);
  return { ...folds[0], items, itemHosts, hosts: [...new Set(itemHosts)], isTable: true };
}

export function entriesOf(hosts: HostPlan[]): Entry[] {
  const folds = foldAcrossHosts(
    hosts,
    (host) => host.operations,
    (operation) => [
      shapeOf(operation),
      operation.changes.map((change) => changeText(change, operation.verb)),
    ],
  );
  return [...groupBy(folds, ({ sample }) => JSON.stringify(shapeOf(sample))).values()]
    .flatMap((alike) =>
      alike.length > MOST_ALIKE && alike[0].sample.object.kind === "lun"
        ? asTable(alike)
        : alike.map((fold) => ({ ...fold, isTable: false })),
    )
    .sort((a, b) => (hosts.length > 1 ? PHASES.indexOf(a.sample.phase) - PHASES.indexOf(b.sample.phase) : 0));
}

/** Each risk with its LUNs on all hosts, and a sentence such as "3 LUNs on 2 hosts would have I/O aborted". */
export function risksOf(hosts: HostPlan[]): { risk: Risk; sentence: string; luns: UsedLun[] }[] {
  const marked = hosts.flatMap(({ name, operations, luns: table }) =>
    new RiskMarks(operations)
      .list(name)
      .flatMap(({ risk, luns }) =>
        luns.map((lun) => ({ ...usedLun(name, lun.device, table), ...lun, risk })),
      ),
  );
  return [...groupBy(marked, ({ risk }) => risk)].map(([risk, luns]) => {
    const where = hosts.length > 1 ? ` on ${count(new Set(luns.map(({ host }) => host)).size, "host")}` : "";
    return {
      risk,
      luns,
      sentence: `${count(new Set(luns.map(lunIdentity)).size, "LUN")}${where} ${RISKS[risk]}`,
    };
  });
}

export interface EntryWords {
  title: string;
  /** One for each attribute. None for a table. */
  changes: string[];
  /** A table's heads and rows. */
  rows: string[][];
  reasons: string[];
  places: string[];
}

function routeOf(entry: Entry, most: number): string {
  const [{ sample, items }, aliases] = [entry, endpointAliasesOf(entry)];
  const distinct = (names: string[]): string =>
    listSome(
      [...new Set(names)].map((name) => name + aliasNote(name, ...aliases)),
      most,
    );
  if (sample.targetPort === undefined)
    return `through ${distinct(items.map(({ object }) => hbaOf(keyOf(object))))} to`;
  return `to target port ${distinct(items.flatMap(({ targetPort }) => targetPort ?? []))}, of`;
}

function titleOf(entry: Entry, most: number): string {
  const { sample, items, isTable } = entry;
  const { verb, object, risks, changes } = sample;
  const action = ACTIONS[verb];
  if (!("device" in object) || items.length === 1)
    return `${action}${nameWithAlias(object, ...endpointAliasesOf(entry))}${object.kind === "path" ? ` of ${object.device}` : ""}${sampleAliasNote(entry)}`;
  const [amount, names] = lunsText(entry, most);
  if (isTable) return `${changes.map(({ attribute }) => attribute).join(", ")} of ${amount}`;
  if (object.kind === "lun") return `${action}${amount}: ${names}`;
  return `${action}${items.length} ${risks.length > 0 ? "last " : ""}paths ${routeOf(entry, most)} ${names}`;
}

function rowsOf({ items, itemHosts }: Entry, fleet: boolean): string[][] {
  const rows = items.map(({ object, changes, verb }, index) => [
    itemHosts[index] ?? "",
    shortDeviceName(deviceOf(object)),
    "wwid" in object ? object.wwid : "",
    changes.map((change) => changeText(change, verb)).join("; "),
  ]);
  return [["HOST", "LUN", "WWID", "CHANGE"], ...rows].map((row) => (fleet ? row : row.slice(1)));
}

function changesOf({ sample, items, hosts }: Entry): string[] {
  // A sum over hosts would count a LUN that they share more than once.
  const titleSaysAll = sample.object.kind === "lun" && (items.length === 1 || hosts.length > 1);
  return sample.changes.map((change, index) => {
    const total = (key: keyof Change["reach"]): number =>
      items.reduce((sum, item) => sum + (item.changes[index]?.reach[key] ?? 0), 0);
    const reach = { now: total("now"), atNextOpen: total("atNextOpen"), keepOwn: total("keepOwn") };
    return changeText(change, sample.verb) + (titleSaysAll ? "" : reachText(reach));
  });
}

export function entryWords(entry: Entry, fleet: boolean, most: number): EntryWords {
  const askers = [entry.sample, ...entry.sample.changes];
  return {
    title: titleOf(entry, most),
    changes: entry.isTable ? [] : changesOf(entry),
    rows: entry.isTable ? rowsOf(entry, fleet) : [],
    reasons: [...new Set(askers.flatMap(({ reason }) => reason ?? []))],
    places: [...new Set(askers.flatMap(({ source }) => (source ? [lineOf(source)] : [])))],
  };
}

/** Each command once, with the hosts that get it, unless all of the entry's hosts do. */
export function entryCommands({ items, itemHosts, hosts }: Entry, most: number): string[] {
  // Grouping the commands of one large host would cost much memory, and join none.
  if (hosts.length === 1) return items.map(({ argv }) => commandLine(argv));
  return [...groupBy(items.entries(), ([, { argv }]) => commandLine(argv))].map(([command, places]) => {
    const some = places.map(([index]) => itemHosts[index] ?? "");
    return some.length === hosts.length ? command : `${command}  # on ${listSome(some, most)}`;
  });
}
