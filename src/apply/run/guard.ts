import { Failure, type Problem } from "../../model/diagnostics.js";
import type { Observed } from "../../model/observed.js";
import { identityChange } from "../../objects/subjects.js";
import { type Accepts, RISKS, unacceptedDangers } from "../../plan/safety/risks.js";
import { groupBy } from "../../util/grouping.js";
import { listSome } from "../../util/text.js";
import type { Step } from "../journal/step-log.js";

/** Throws unless the steps are still about the same objects, and each of their risks on the host as it is now is accepted. */
export function guard(observed: Observed, steps: Step[], accepts: Accepts): void {
  const stopped = `Stopped before step ${steps[0]?.number ?? 0}`;
  const operations = steps.map(({ operation }) => operation);
  const moved = operations.flatMap(({ object }) => identityChange(observed, object) ?? []);
  if (moved.length > 0)
    throw new Failure({
      code: "stale-plan",
      summary: `${stopped}: ${listSome(moved, 3)}`,
      hint: "Plan again.",
    });
  const problems = [...groupBy(unacceptedDangers(observed, operations, accepts), ({ risk }) => risk)].map(
    ([risk, dangers]): Problem => {
      const objects = [...new Set(dangers.map(({ lun }) => lun.device))];
      return {
        code: "risk-appeared",
        objects,
        summary: `${stopped} (${risk}): as the host is now, ${listSome(objects, 8)} ${RISKS[risk]}`,
        hint: "The paths, weights and policies were read again just before that step. Fix what has changed, and apply again.",
      };
    },
  );
  if (problems.length > 0) throw new Failure(problems);
}
