// What every format of the drift report draws on.
import { settingLabel } from "../../assess/drift/drift.js";
import type { Difference, HostChange, HostPlan, RebootChange, Subject } from "../../generated/plan.js";
import { lineOf } from "../../model/diagnostics.js";
import { nameWithAlias } from "../../objects/endpoint-aliases.js";
import { keyOf } from "../../objects/subjects.js";
import { groupBy } from "../../util/grouping.js";
import { count, showValue } from "../../util/text.js";
import {
  endpointAliasesOf,
  type Fold,
  foldAcrossHosts,
  hostsText,
  lunsText,
  namesByHost,
  sampleAliasNote,
  withTheirHosts,
} from "../shared/fold.js";
import { differenceCount } from "../shared/headline.js";
import type { ShownDifference } from "../shared/repeats.js";
import { objectsText } from "../shared/wording.js";

export const DIFFERENCE_TITLES: Record<Difference["kind"], string> = {
  wrong: "Wrong: another value is running",
  overridden: "Saved, but overridden at run time",
  unsaved: "Right, but not saved",
  state: "Scopes, paths and LUNs in another state",
};

const CAUSES: Record<NonNullable<Difference["cause"]>, string> = {
  host: "cause: host (its value has changed)",
  file: "cause: file (the host's value has not changed)",
};

/** By kind, the worst first. */
export function foldDifferences(hosts: HostPlan[]): [Difference["kind"], Fold<ShownDifference>[]][] {
  const likeness = ({
    kind,
    object,
    setting,
    wanted,
    running,
    saved,
    cause,
    afterBoot,
  }: ShownDifference): unknown => [
    afterBoot,
    kind,
    cause,
    settingLabel(object, setting),
    wanted,
    running,
    saved,
  ];
  const byKind = groupBy(
    foldAcrossHosts(hosts, (host) => host.differences ?? [], likeness),
    ({ sample }) => sample.kind,
  );
  const order = Object.keys(DIFFERENCE_TITLES);
  return [...byKind].sort(([a], [b]) => order.indexOf(a) - order.indexOf(b));
}

export function foldReboot(hosts: HostPlan[]): Fold<RebootChange>[] {
  return foldAcrossHosts(
    hosts,
    (host) => host.reboot ?? [],
    ({ object, attribute, running, afterBoot }) => [settingLabel(object, attribute), running, afterBoot],
  );
}

/** The objects of a fold, with their count if they are many. */
export function foldObjects(fold: Fold<{ object: Subject }>, most: number): string {
  const { sample, items } = fold;
  if (!("device" in sample.object) || items.length === 1)
    return nameWithAlias(sample.object, ...endpointAliasesOf(fold)) + sampleAliasNote(fold);
  const [amount, names] = lunsText(fold, most);
  if (sample.object.kind === "lun") return `${amount} (${names})`;
  const paths =
    most === Infinity
      ? namesByHost(
          withTheirHosts(fold),
          (some) =>
            objectsText(
              some.map(({ item }) => keyOf(item.object)),
              most,
            ),
          most,
        )
      : names;
  return `${count(items.length, "path")} (${paths})`;
}

const onHosts = (hosts: string[], fleet: boolean, most: number): string =>
  fleet ? `; on ${hostsText(hosts, most)}` : "";

export const bootNote = ({ afterBoot }: ShownDifference): string =>
  afterBoot === undefined ? "" : `, ${showValue(afterBoot)} after a reboot`;

export function differenceText(fold: Fold<ShownDifference>, fleet: boolean, most: number): string {
  const { setting, wanted, running, saved, source, cause, whyNoCause } = fold.sample;
  const facts =
    saved === undefined
      ? `${foldObjects(fold, most)}: ${running}, wanted ${wanted}`
      : `${setting} of ${foldObjects(fold, most)}: wanted ${showValue(wanted)}, running ${showValue(running)}, saved ${showValue(saved)}${bootNote(fold.sample)}`;
  return `${facts}${onHosts(fold.hosts, fleet, most)}${source ? ` (${lineOf(source)})` : ""}${cause ? `; ${CAUSES[cause]}` : ""}${whyNoCause ? `; no cause: ${whyNoCause}` : ""}`;
}

export function rebootText(fold: Fold<RebootChange>, fleet: boolean, most: number): string {
  const { attribute, running, afterBoot } = fold.sample;
  return `${attribute} of ${foldObjects(fold, most)}: ${showValue(running)} -> ${showValue(afterBoot)}${onHosts(fold.hosts, fleet, most)}`;
}

export const REBOOT_TITLE = "The next reboot will change";

export function sinceTitle(hosts: HostPlan[]): string {
  const times = hosts.flatMap(({ since }) => since?.takenAt ?? []).sort();
  return `Also changed since ${times[0] ?? "the earlier snapshot"}`;
}

/** What came and went stands first, each LUN by itself with its WWID. */
export function foldHostChanges(hosts: HostPlan[]): Fold<HostChange>[] {
  const folds = foldAcrossHosts(
    hosts,
    (host) => host.since?.changes ?? [],
    ({ object, ...change }) => [
      object.kind === "lun" && !change.setting ? object.wwid : settingLabel(object, ""),
      change,
    ],
  );
  return [...folds.filter(({ sample }) => !sample.setting), ...folds.filter(({ sample }) => sample.setting)];
}

export function hostChangeText(fold: Fold<HostChange>, fleet: boolean, most: number): string {
  const { kind, object, setting, before = "", after = "", savedBefore = "", savedAfter = "" } = fold.sample;
  const wwid = object.kind === "lun" && object.wwid !== "" ? ` (${object.wwid})` : "";
  const moves = [
    ...(before === after ? [] : [`${showValue(before)} -> ${showValue(after)}`]),
    ...(savedBefore === savedAfter ? [] : [`saved ${showValue(savedBefore)} -> ${showValue(savedAfter)}`]),
  ];
  const objects = foldObjects(fold, most);
  const what = setting ? `${setting} of ${objects}: ${moves.join(", ")}` : `${objects}${wwid} ${kind}`;
  return what + onHosts(fold.hosts, fleet, most);
}

/** The lists of a report in text or Markdown, each under its title. */
export function driftLists(hosts: HostPlan[], most: number): [title: string, lines: string[]][] {
  const fleet = hosts.length > 1;
  return [
    ...foldDifferences(hosts).map(([kind, folds]): [string, string[]] => [
      DIFFERENCE_TITLES[kind],
      folds.map((fold) => differenceText(fold, fleet, most)),
    ]),
    [sinceTitle(hosts), foldHostChanges(hosts).map((fold) => hostChangeText(fold, fleet, most))],
    [rebootTitle(hosts), foldReboot(hosts).map((fold) => rebootText(fold, fleet, most))],
  ];
}

/** A difference says by itself what a boot does to it. */
export function rebootTitle(hosts: HostPlan[]): string {
  return differenceCount(hosts) > 0 ? `${REBOOT_TITLE}, besides the differences` : REBOOT_TITLE;
}
