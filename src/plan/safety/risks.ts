import type { LunAtRisk, Operation, Risk } from "../../generated/plan.js";
import { POLICY } from "../../model/catalogue.js";
import type { Hierarchy } from "../../model/hierarchy.js";
import { fatalPaths, watchIo, WEIGHTED } from "../../model/io.js";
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
import { isStateChange, type StateOperation } from "../../operations/state.js";
import { getOrAdd } from "../../util/grouping.js";
import { Projection, startProjection } from "../projection.js";
import { mayTakeIo } from "./io-steps.js";

export const RISKS: Record<Risk, string> = {
  "last-path": "would be left with no usable path",
  "enable-lun": "may have been disabled by the stack to protect its data",
  "disable-open-lun": "would have I/O aborted",
};

/** A step that puts a LUN at a risk. */
export interface Danger {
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
export function* dangersOf(
  host: Observed,
  operations: Operation[],
  hierarchy?: Hierarchy,
): Generator<Danger> {
  const [now, going] = [startProjection(host, operations, hierarchy), pathsGoing(host, operations)];
  // A LUN's disables are judged together, before the first. So one that has no I/O to lose gets its mark too, and
  // so does one that is gone: it can be back by the time of the step.
  const fatal = new Map<Lun, string[]>();
  const fatalTo = (lun: Lun): string[] =>
    getOrAdd(fatal, lun, () => {
      const view = now.lun(lun);
      return fatalPaths(view, pathsNamed(view, going.get(lun) ?? [])).map(({ address }) => address);
    });
  const riskOfStateChange = ({ verb, object }: StateOperation, lun: Lun): Risk | false => {
    if (object.kind === "lun") return verb === "enable" ? "enable-lun" : lun.open && "disable-open-lun";
    return !now.isDisabled(lun) && fatalTo(lun).includes(object.path) && "last-path";
  };

  for (const step of operations) {
    if (!isStateChange(step)) {
      for (const lun of applyAndFindLosses(now, step)) yield { step, risk: "last-path", lun };
      continue;
    }
    const lun = step.verb === "enable" && step.object.kind === "path" ? undefined : lunOf(host, step.object);
    const risk = lun && riskOfStateChange(step, lun);
    if (risk) yield { step, risk, lun };
    now.apply(step);
  }
}

/** Applies a step that changes no state, and gives the LUNs whose I/O it may take. */
function applyAndFindLosses(now: Projection, step: Operation): Lun[] {
  const reached = mayTakeIo(step) ? now.lunsUnder(step.object).filter((lun) => !now.isDisabled(lun)) : [];
  const watched = reached.map((lun) => ({ lun, hasLost: watchIo(now.lun(lun)) }));
  const policyBefore = reached.length > 0 ? now.running(step.object, POLICY) : undefined;
  now.apply(step);
  const turnsWeighted =
    policyBefore !== WEIGHTED && reached.length > 0 && now.running(step.object, POLICY) === WEIGHTED;
  return watched.filter(({ lun, hasLost }) => hasLost(now.lun(lun), turnsWeighted)).map(({ lun }) => lun);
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

export function unacceptedDangers(observed: Observed, operations: Operation[], accepts: Accepts): Danger[] {
  return [...dangersOf(observed, operations)].filter(({ risk, lun }) => !accepts(risk, lun));
}
