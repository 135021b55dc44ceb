// What must hold of a host before its steps, and after them.
import type { Operation } from "../generated/plan.js";
import { Failure, type Problem } from "../model/diagnostics.js";
import type { Observed } from "../model/observed.js";
import { lunOf, nameOf } from "../objects/subjects.js";
import { attributeNeedingClose } from "../operations/attribute.js";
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

/** The steps that HP-UX would refuse, since their LUN is open. */
export function openLunProblems(observed: Observed, operations: Operation[]): Problem[] {
  return operations.flatMap((operation) => {
    const { object, changes } = operation;
    const name = attributeNeedingClose(operation);
    if (name === undefined || !lunOf(observed, object)?.open) return [];
    return {
      code: "lun-open",
      summary: `${nameOf(object)} is open, and the host accepts ${name} only while it is closed`,
      hint: "Nothing was changed. Close the device, and run this again.",
      source: changes.find(({ attribute }) => attribute === name)?.source ?? operation.source,
    };
  });
}

export function requireConverged(remaining: Operation[]): void {
  if (remaining.length === 0) return;
  const commands = listSome(
    remaining.map(({ argv }) => commandLine(argv)),
    3,
  );
  throw new Failure({
    code: "not-converged",
    summary: `Every step succeeded, but another apply is needed. The host still differs from the file by ${count(remaining.length, "operation")}: ${commands}`,
    hint: "Nothing is rolled back. Apply again to do the rest. Either a step has revealed a value that the plan could not see, or someone else has changed the host.",
  });
}
