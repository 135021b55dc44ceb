// What journals say was changed, value by value.
import type { Audit, Operation, StepResult, Subject } from "../generated/plan.js";
import { parseDevice } from "../model/names/addresses.js";
import { LunNames } from "../model/names/lun-names.js";
import { lunIdentity, type LunRef } from "../model/names/lun-ref.js";
import { lunRefOf } from "../objects/subjects.js";
import type { SentStep } from "../operations/applied-changes.js";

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

/**
 * Picks the steps on a LUN or its paths, and the wider ones that reached it. Journals tie a WWID or an alias to a
 * device only where some step names that LUN.
 */
export function reachesLun(text: string, all: HostStep[]): (step: HostStep) => boolean {
  const known = all.flatMap(({ host, operation: { object, alias, changes } }) => {
    const given = changes.flatMap(({ attribute, before, after }) =>
      attribute === "alias" ? [before.current, after.current] : [],
    );
    return "device" in object ? [alias, ...given].map((each) => lunRefOf(host, object, each)) : [];
  });
  const device = parseDevice(text) ?? text;
  const named = new LunNames(known, ({ alias }) => [alias]).find(text).filter((lun) => lun.device !== device);
  const identities = new Set(named.map(lunIdentity));
  const isIt = (lun: LunRef): boolean => lun.device === device || identities.has(lunIdentity(lun));
  const places = new Set(known.filter(isIt).map((lun) => `${lun.host} ${lun.device}`));
  return ({ host, operation: { object, luns, lunsAtNextOpen } }) =>
    "device" in object
      ? isIt(lunRefOf(host, object))
      : [...luns, ...lunsAtNextOpen].some((each) => each === device || places.has(`${host} ${each}`));
}
