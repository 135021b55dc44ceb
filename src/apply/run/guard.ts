import type { Risk } from "../../generated/plan.js";
import { Failure, type Problem } from "../../model/diagnostics.js";
import type { Lun, Observed } from "../../model/observed.js";
import { deviceOf, identityChange } from "../../objects/subjects.js";
import { isStateChange } from "../../operations/state.js";
import { RISKS, unacceptedRisks, type Accepts } from "../../plan/safety/risks.js";
import { mayTakeIo } from "../../plan/safety/weighing.js";
import { groupBy } from "../../util/grouping.js";
import { listSome } from "../../util/text.js";
import type { Step } from "../journal/step-log.js";

function riskProblems(refused: Map<Lun, Risk>, step: number): Problem[] {
  return [...groupBy(refused, ([, risk]) => risk)].map(([risk, marks]) => {
    const devices = marks.map(([{ device }]) => device);
    return {
      code: "risk-appeared",
      objects: devices,
      summary: `Stopped before step ${step} (${risk}): as the host is now, ${listSome(devices, 8)} ${RISKS[risk]}`,
      hint: "The paths were read again just before that step. Fix what has changed, and apply again.",
    };
  });
}

/** Stands before the enables and the steps that may take I/O, and asks consent for what they would do to the host as it is now. */
export class Guard {
  private readonly left = new Set<string>();

  /** With `onLeft`, a LUN whose risk is not accepted is passed to it and left as it is, and the run goes on. */
  constructor(
    private readonly accepts: Accepts,
    private readonly onLeft?: (lun: Lun, risk: Risk) => void,
  ) {}

  /** What is left alone is the switching of a LUN and its paths, and what else may take its I/O. */
  lets({ operation }: Step): boolean {
    if (this.left.size === 0 || (!isStateChange(operation) && !mayTakeIo(operation))) return true;
    return ![deviceOf(operation.object), ...operation.luns].some((device) => this.left.has(device));
  }

  judge(observed: Observed, steps: Step[]): void {
    const next = steps[0]?.number ?? 0;
    const operations = steps.map(({ operation }) => operation);
    const moved = operations.flatMap(({ object }) => identityChange(observed, object) ?? []);
    if (moved.length > 0)
      throw new Failure({
        code: "stale-plan",
        summary: `Stopped before step ${next}: ${listSome(moved, 3)}`,
        hint: "Plan again.",
      });
    const refused = unacceptedRisks(observed, operations, this.accepts);
    if (refused.size > 0 && !this.onLeft) throw new Failure(riskProblems(refused, next));
    for (const [lun, risk] of refused) {
      this.left.add(lun.device);
      this.onLeft?.(lun, risk);
    }
  }
}
