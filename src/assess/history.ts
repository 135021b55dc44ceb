// What journals say was changed, value by value.
import type { Audit, Operation, StepResult, Subject } from "../generated/plan.js";
import { parseDevice } from "../model/names/addresses.js";
import { LunNames } from "../model/names/lun-names.js";
import { lunIdentity, type LunRef } from "../model/names/lun-ref.js";
import { lunRefOf } from "../objects/subjects.js";
import type { SentStep } from "../operations/applied-changes.js";
import { groupBy } from "../util/grouping.js";

export interface HistoryChange {
  host: string;
  time?: string;
  object: Subject;
  verb: Operation["verb"];
  /** An attribute, or `state`. */
  setting: string;
  /** What was running. `after` is what the step was sent for; `outcome` says whether it took. */
  before: string;
  after: string;
  savedBefore?: string;
  savedAfter?: string;
  reason?: string;
  outcome: StepResult["outcome"];
  rollback: boolean;
  undone: boolean;
}

export interface HistoryRun extends Audit {
  journal: string;
  run: number;
  time?: string;
  command: string;
  /** The account and machine that ran it. */
  by: string;
  plannedBy?: Audit;
  changes: HistoryChange[];
}

export interface HostStep extends SentStep {
  host: string;
  time?: string;
  rollback: boolean;
  /** The names that its run recorded for its host, by device. */
  names?: Map<string, LunRef>;
}

export function changesOfStep({
  host,
  time,
  rollback,
  operation,
  result,
  undone = false,
  undoneAttributes,
}: HostStep): HistoryChange[] {
  const { object, verb, changes, before, after, reason } = operation;
  const common = { host, time, object, verb, outcome: result.outcome, rollback };
  if (before && after) return [{ ...common, setting: "state", before, after, reason, undone }];
  return changes.map((change) => ({
    ...common,
    setting: change.attribute,
    before: change.before.current,
    after: change.after.current,
    savedBefore: change.before.saved,
    savedAfter: change.after.saved,
    reason: change.reason,
    undone: undone || (undoneAttributes?.includes(change.attribute) ?? false),
  }));
}

/** What the journals say of the names of LUNs. */
function knownLuns(all: HostStep[]): LunRef[] {
  const ofSteps = all.flatMap(({ host, operation: { object, alias, changes } }) => {
    const given = changes.flatMap(({ attribute, before, after }) =>
      attribute === "alias" ? [before.current, after.current] : [],
    );
    return "device" in object ? [alias, ...given].map((each) => lunRefOf(host, object, each)) : [];
  });
  return [
    ...ofSteps,
    ...[...new Set(all.map(({ names }) => names))].flatMap((names) => [...(names?.values() ?? [])]),
  ];
}

/**
 * Says of a step whether it was on a LUN or its paths, or was a wider one that reached it. An older journal gives only
 * the devices that a wider step reached, so it can tell only if some step ties the name to a device on that host.
 */
export function reachesLun(text: string, all: HostStep[]): (step: HostStep) => boolean | "unknown" {
  const [known, device] = [knownLuns(all), parseDevice(text) ?? text];
  const named = new LunNames(known, ({ alias }) => [alias]).find(text).filter((lun) => lun.device !== device);
  const identities = new Set(named.map(lunIdentity));
  const isIt = (lun: LunRef): boolean => lun.device === device || identities.has(lunIdentity(lun));
  const placed = groupBy(known.filter(isIt), ({ host }) => host);
  return ({ host, names, operation: { object, luns, lunsAtNextOpen } }) => {
    if ("device" in object) return isIt(lunRefOf(host, object));
    const reached = [...luns, ...lunsAtNextOpen];
    if (names) return reached.flatMap((each) => names.get(each) ?? []).some(isIt);
    if (reached.includes(device) || placed.get(host)?.some((lun) => reached.includes(lun.device)))
      return true;
    return reached.length > 0 && !placed.has(host) && parseDevice(text) === undefined && "unknown";
  };
}
