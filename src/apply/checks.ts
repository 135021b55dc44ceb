// What must hold of a host before its steps, and after them.
import type { Operation } from "../generated/plan.js";
import { Failure } from "../model/diagnostics.js";
import type { Observed } from "../model/observed.js";
import { differencesSincePlan, type StalenessOptions } from "../plan/safety/stale.js";
import { commandLine } from "../scsimgr/quoting.js";
import { count, listSome } from "../util/text.js";

const MOST_DIFFERENCES = 20;

export function requireFresh(operations: Operation[], observed: Observed, options?: StalenessOptions): void {
  const differences = differencesSincePlan(operations, observed, options);
  if (differences.length === 0) return;
  const shown = differences.slice(0, MOST_DIFFERENCES);
  const more =
    differences.length > shown.length
      ? ` There are ${differences.length - shown.length} more differences.`
      : "";
  const hint = `Nothing was changed on ${observed.identity.nodeName}.${more} Plan again, and review the new plan.`;
  throw new Failure(
    shown.map((difference, index) => ({
      code: "stale-plan",
      summary: `The plan is stale: ${difference}`,
      hint: index === shown.length - 1 ? hint : undefined,
    })),
  );
}

export function requireConverged(remaining: Operation[]): void {
  if (remaining.length === 0) return;
  const commands = listSome(
    remaining.map(({ argv }) => commandLine(argv)),
    3,
  );
  throw new Failure({
    code: "not-converged",
    summary: `Every step is done, but the host still differs from the file by ${count(remaining.length, "operation")}: ${commands}`,
    hint: "Something else changed the host meanwhile, or a new scope brought old values with it. Plan again.",
  });
}
