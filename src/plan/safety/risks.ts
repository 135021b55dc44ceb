import type { LunAtRisk, Operation, Risk } from "../../generated/plan.js";
import { fatalPaths, isUsable, mayBeWeighedOut, onceEnabled } from "../../model/io.js";
import { runningNow, type Lun, type Observed, type Path } from "../../model/observed.js";
import { pathOf } from "../../objects/lunpath.js";
import { isStateChange, lunOf } from "../../objects/subjects.js";
import { getOrAdd, groupBy } from "../../util/grouping.js";
import { mayTakeIo, Weighing } from "./weighing.js";

export const RISKS: Record<Risk, string> = {
  "last-path": "would be left with no usable path",
  "enable-lun": "may have been disabled by the stack to protect its data",
  "disable-open-lun": "would have I/O aborted",
};

/** The enables and disables of one LUN and its paths. */
export interface Switching {
  lun: Lun;
  /** Of the LUN itself. */
  own?: Operation;
  /** The paths that are to be disabled, in that order, each with its step. */
  going: Map<Path, Operation>;
  coming: Set<Path>;
  endsDisabled: boolean;
}

export function switchingsOf(observed: Observed, operations: Operation[]): Map<Lun, Switching> {
  const switchings = new Map<Lun, Switching>();
  for (const [lun, steps] of groupBy(operations.filter(isStateChange), ({ object }) =>
    lunOf(observed, object),
  )) {
    if (!lun) continue;
    const own = steps.findLast(({ object }) => object.kind === "lun");
    const switching: Switching = {
      lun,
      own,
      going: new Map(),
      coming: new Set(),
      endsDisabled: own ? own.verb === "disable" : lun.disabled,
    };
    for (const step of steps) {
      const path = pathOf(observed, step.object);
      if (path && step.verb === "disable") switching.going.set(path, step);
      else if (path) switching.coming.add(path);
    }
    switchings.set(lun, switching);
  }
  return switchings;
}

/** A step that puts a LUN at a risk. */
interface Danger {
  step: Operation;
  risk: Risk;
  lun: Lun;
}

/** Whether a path of the LUN, which `weighed` shows with its later values, is sure to carry I/O. */
function worksIn(lun: Lun, weighed: Lun, coming?: Set<Path>): (path: Path) => boolean {
  // Apply looks at the paths that it has enabled before it relies on them.
  return (path) =>
    isUsable(path.disabled && coming?.has(path) ? onceEnabled(path) : path) &&
    !mayBeWeighedOut(weighed, weighed.paths[lun.paths.indexOf(path)] ?? path);
}

/** Each write of a weight or a policy that can take I/O, with the LUNs that have I/O before it and stay enabled. */
function* weighingsOf(
  weighing: Weighing,
  switchings: Map<Lun, Switching>,
): Generator<{ step: Operation; lun: Lun; keepsIo: boolean }> {
  const hasIoNow = (lun: Lun): boolean =>
    lun.paths.some(worksIn(lun, weighing.view(lun), switchings.get(lun)?.coming));
  for (const step of weighing.writes) {
    const reached = mayTakeIo(step) ? weighing.lunsOf(step) : [];
    const living = reached.filter(
      (lun) => !(switchings.get(lun)?.endsDisabled ?? lun.disabled) && hasIoNow(lun),
    );
    weighing.write(step);
    for (const lun of living) yield { step, lun, keepsIo: hasIoNow(lun) };
  }
}

/** The dangers of the operations, if they are all run on the host as it was read. */
function* dangersOf(observed: Observed, operations: Operation[]): Generator<Danger> {
  const switchings = switchingsOf(observed, operations);
  const weighing = new Weighing(observed, operations);
  for (const { step, lun, keepsIo } of weighingsOf(weighing, switchings))
    if (!keepsIo) yield { step, risk: "last-path", lun };
  for (const { lun, own, going, coming, endsDisabled } of switchings.values()) {
    if (own?.verb === "enable") yield { step: own, risk: "enable-lun", lun };
    else if (own && lun.open) yield { step: own, risk: "disable-open-lun", lun };
    // A LUN that is gone is no exception: it can be back by the time of the disable.
    if (endsDisabled) continue;
    const fatal = fatalPaths(lun, [...going.keys()], worksIn(lun, weighing.view(lun), coming));
    for (const [path, step] of going) if (fatal.includes(path)) yield { step, risk: "last-path", lun };
  }
}

export function markRisks(observed: Observed, operations: Operation[]): void {
  for (const { step, risk, lun } of dangersOf(observed, operations)) {
    const alias = runningNow(lun, "alias") || undefined;
    if (!step.risks.includes(risk)) step.risks.push(risk);
    if ("device" in step.object) step.alias = alias;
    else (step.lunsAtRisk ??= []).push({ device: lun.device, wwid: lun.wwid, alias });
  }
}

/** For each risk, the LUNs that the steps are marked as putting at it, by device. */
export function markedLuns(operations: Operation[]): Map<Risk, Map<string, LunAtRisk>> {
  const marked = new Map<Risk, Map<string, LunAtRisk>>();
  for (const { risks, object, alias, lunsAtRisk = [] } of operations)
    for (const risk of risks)
      for (const lun of "device" in object ? [{ ...object, alias }] : lunsAtRisk)
        getOrAdd(marked, risk, () => new Map()).set(lun.device, lun);
  return marked;
}

/** Whether a LUN may meet a risk. */
export type Accepts = (risk: Risk, lun: Lun) => boolean;

/** The LUNs that the operations would now put at a risk that is not accepted for them. */
export function unacceptedRisks(
  observed: Observed,
  operations: Operation[],
  accepts: Accepts,
): Map<Lun, Risk> {
  const refused = new Map<Lun, Risk>();
  for (const { lun, risk } of dangersOf(observed, operations))
    if (!accepts(risk, lun)) refused.set(lun, risk);
  return refused;
}
