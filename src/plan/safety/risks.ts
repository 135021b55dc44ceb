import type { LunAtRisk, Operation, Risk } from "../../generated/plan.js";
import type { Hierarchy } from "../../model/hierarchy.js";
import { fatalPaths, ioOf, isReliable } from "../../model/io.js";
import type { LunRef } from "../../model/names/lun-ref.js";
import {
  type Lun,
  type LunView,
  type Observed,
  pathNamed,
  type PathView,
  runningNow,
} from "../../model/observed.js";
import { identityOf, lunReplacement } from "../../objects/lun.js";
import { pathOf } from "../../objects/lunpath.js";
import { keyOf, lunOf } from "../../objects/subjects.js";
import { isStateChange } from "../../operations/state.js";
import { getOrAdd } from "../../util/grouping.js";
import { project, startProjection } from "../projection.js";
import { mayTakeIo } from "./weighing.js";

export const RISKS: Record<Risk, string> = {
  "last-path": "would be left with no usable path",
  "enable-lun": "may have been disabled by the stack to protect its data",
  "disable-open-lun": "would have I/O aborted",
};

/** A step that puts a LUN at a risk. */
interface Danger {
  step: Operation;
  risk: Risk;
  lun: Lun;
}

/** By LUN, the addresses of the paths that the operations disable, in that order. */
export function pathsGoing(host: Observed, operations: Operation[]): Map<Lun, string[]> {
  const going = new Map<Lun, string[]>();
  for (const { verb, object } of operations) {
    const lun = verb === "disable" && pathOf(host, object) && lunOf(host, object);
    if (lun) getOrAdd(going, lun, () => []).push(keyOf(object));
  }
  return going;
}

export function pathsNamed(lun: LunView, addresses: string[]): PathView[] {
  return addresses.flatMap((address) => pathNamed(lun, address) ?? []);
}

/** The dangers of the operations, if they are all run on the host as it was read. */
function* dangersOf(host: Observed, operations: Operation[], hierarchy?: Hierarchy): Generator<Danger> {
  const [now, going] = [startProjection(host, operations, hierarchy), pathsGoing(host, operations)];
  const end = project(host, operations.filter(isStateChange));
  // A LUN that is gone is no exception: it can be back by the time of the step.
  const needsIo = (lun: Lun): boolean => !end.isDisabled(lun);
  const hasIo = (lun: Lun): boolean => isReliable(ioOf(now.lun(lun)));
  // A LUN's disables are judged together, before the first, so that one which has no I/O to lose gets its mark too.
  const fatal = new Map<Lun, PathView[]>();
  const fatalTo = (lun: Lun): PathView[] =>
    getOrAdd(fatal, lun, () => {
      const view = now.lun(lun);
      return fatalPaths(view, pathsNamed(view, going.get(lun) ?? []));
    });

  for (const step of operations) {
    const { verb, object } = step;
    const lun = isStateChange(step) ? lunOf(host, object) : undefined;
    if (lun && object.kind === "lun") {
      if (verb === "enable") yield { step, risk: "enable-lun", lun };
      else if (lun.open) yield { step, risk: "disable-open-lun", lun };
    } else if (lun && verb === "disable" && needsIo(lun)) {
      if (fatalTo(lun).some(({ address }) => address === keyOf(object)))
        yield { step, risk: "last-path", lun };
    }
    const reached = !isStateChange(step) && mayTakeIo(step) ? now.lunsUnder(object) : [];
    const atStake = reached.filter((each) => needsIo(each) && hasIo(each));
    now.apply(step);
    for (const each of atStake) if (!hasIo(each)) yield { step, risk: "last-path", lun: each };
  }
}

export function markRisks(observed: Observed, operations: Operation[], hierarchy: Hierarchy): void {
  for (const { step, risk, lun } of dangersOf(observed, operations, hierarchy)) {
    const alias = runningNow(lun, "alias") || undefined;
    if (!step.risks.includes(risk)) step.risks.push(risk);
    if ("device" in step.object) step.alias = alias;
    else (step.lunsAtRisk ??= []).push({ ...identityOf(lun), alias });
  }
}

/** The LUNs that a plan's steps are marked as putting at each risk. */
export class RiskMarks {
  private readonly byRisk = new Map<Risk, Map<string, LunAtRisk>>();

  constructor(operations: Operation[]) {
    for (const { risks, object, alias, lunsAtRisk = [] } of operations)
      for (const risk of risks)
        for (const lun of "device" in object ? [{ ...object, alias }] : lunsAtRisk)
          getOrAdd(this.byRisk, risk, () => new Map()).set(lun.device, lun);
  }

  /** A mark is for one LUN, and not for whichever has its device file. */
  has(risk: Risk, lun: Lun): boolean {
    const marked = this.byRisk.get(risk)?.get(lun.device);
    return marked !== undefined && lunReplacement(lun.device, lun, marked) === undefined;
  }

  list(host: string): { risk: Risk; luns: LunRef[] }[] {
    return [...this.byRisk].map(([risk, luns]) => ({
      risk,
      luns: Array.from(luns.values(), ({ device, wwid, alias = "" }) => ({ host, device, alias, wwid })),
    }));
  }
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
