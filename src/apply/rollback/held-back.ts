// What a rollback leaves in place, because undoing it would put a LUN at a risk.
import type { Risk } from "../../generated/plan.js";
import type { Problem } from "../../model/diagnostics.js";
import { devicesOf, type Observed } from "../../model/observed.js";
import { nameOf, partKey } from "../../objects/subjects.js";
import type { SentStep } from "../../operations/applied-changes.js";
import { isStateChange } from "../../operations/state.js";
import { planRevert, type RevertPlan } from "../../plan/revert/revert.js";
import { IO_ATTRIBUTES } from "../../plan/safety/io-steps.js";
import { type Accepts, type Danger, RISKS, unacceptedDangers } from "../../plan/safety/risks.js";
import { groupBy } from "../../util/grouping.js";
import { listSome } from "../../util/text.js";

export class HeldBack {
  /** By `partKey`. */
  private readonly parts = new Set<string>();
  private readonly reasons: { risk: Risk; device: string; what: string }[] = [];

  constructor(
    private readonly sent: SentStep[],
    private readonly accepts: Accepts,
  ) {}

  /** Holding one part back can make the undoing of another dangerous, so it plans again until none is. */
  planRevert(observed: Observed): RevertPlan {
    for (;;) {
      const [plan, held] = [planRevert(this.sent, observed, this.parts), this.parts.size];
      for (const danger of unacceptedDangers(observed, plan.operations, this.accepts)) this.hold(danger);
      if (this.parts.size === held) return plan;
    }
  }

  problems(): Problem[] {
    return [...groupBy(this.reasons, ({ risk, what }) => `${risk} ${what}`).values()].map((alike) => {
      const [[{ risk, what }], objects] = [alike, [...new Set(devicesOf(alike))]];
      return {
        code: "left-in-place",
        objects,
        summary: `It left in place ${what} ${listSome(objects, 8)}, which otherwise ${RISKS[risk]} (${risk})`,
        hint: "Once that is safe, `revert` undoes the rest.",
      };
    });
  }

  private hold({ step, risk, lun: { device } }: Danger): void {
    const { object, changes } = step;
    if (isStateChange(step)) {
      for (const { operation } of this.sent)
        if (isStateChange(operation) && operation.object.device === device)
          this.parts.add(partKey(operation.object));
      this.reasons.push({ risk, device, what: risk === "enable-lun" ? "the disable of" : "the enables of" });
      return;
    }
    const names = changes.map(({ attribute }) => attribute).filter((name) => IO_ATTRIBUTES.includes(name));
    for (const name of names) this.parts.add(partKey(object, name));
    // A scope that went would take the value with it.
    if (object.kind === "scope") this.parts.add(partKey(object));
    this.reasons.push({
      risk,
      device,
      what: `${nameOf(object)}${names.length > 0 ? ` with its ${names.join(" and ")}` : ""}, for`,
    });
  }
}
