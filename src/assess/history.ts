// What journals say was changed, value by value.
import type { Audit, Operation, StepResult, Subject } from "../generated/plan.js";
import { parseDevice, parseWwid } from "../model/addresses.js";
import { deviceOf, lunIdentity } from "../objects/subjects.js";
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
  const [device, wwid] = [parseDevice(text) ?? text, parseWwid(text)];
  const hasAlias = ({ alias, changes }: Operation): boolean =>
    alias === text ||
    changes.some(
      ({ attribute, before, after }) =>
        attribute === "alias" && [before.current, after.current].includes(text),
    );
  const isNamed = ({ operation }: HostStep): boolean =>
    hasAlias(operation) || ("wwid" in operation.object && operation.object.wwid === wwid);
  const identities = new Set(
    all.filter(isNamed).map(({ host, operation }) => lunIdentity(host, operation.object)),
  );
  const isOnIt = ({ host, operation }: HostStep): boolean =>
    identities.has(lunIdentity(host, operation.object));
  const devices = new Set(
    all.filter(isOnIt).map(({ host, operation }) => `${host} ${deviceOf(operation.object)}`),
  );
  return (step) => {
    const { object, luns, lunsAtNextOpen } = step.operation;
    if ("device" in object) return object.device === device || isOnIt(step);
    return [...luns, ...lunsAtNextOpen].some(
      (each) => each === device || devices.has(`${step.host} ${each}`),
    );
  };
}
