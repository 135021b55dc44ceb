import type { Operation } from "../../generated/plan.js";
import { Failure, type Warning } from "../../model/diagnostics.js";
import { isHealthy, type Observed, type Path } from "../../model/observed.js";
import { RESET, sameValue } from "../../model/values.js";
import { keyOf, partKey } from "../../objects/subjects.js";
import { type AppliedChange, mayHaveRun, type SentStep } from "../../operations/applied-changes.js";
import type { Restoration } from "../../operations/operation-type.js";
import { OPERATION_TYPES, typeOf } from "../../operations/types.js";
import { capitalized, count } from "../../util/text.js";
import { Goals } from "../goals.js";
import { planOperations } from "../order/operations.js";
import { aliasClashesOf } from "../resolve/alias-check.js";
import { warningsOf } from "../warnings.js";

export interface RevertPlan {
  operations: Operation[];
  warnings: Warning[];
  /** What cannot be undone without overwriting someone else's change. */
  conflicts: Set<string>;
  /** The `partKey` of each thing that is left alone for that reason. */
  contested: Set<string>;
}

const REASON = "revert";

/** Marks as disabled the paths that are down after a disable which no read-back has recognised or ruled out. */
function withSuspectedDisables(observed: Observed, steps: SentStep[]): Observed {
  const suspects = new Set(
    steps
      .filter(
        ({ operation, result }) =>
          operation.verb === "disable" && result.outcome !== "done" && result.effect !== "none",
      )
      .map(({ operation }) => keyOf(operation.object)),
  );
  if (suspects.size === 0) return observed;
  const mark = (path: Path): Path =>
    suspects.has(path.address) && !isHealthy(path) ? { ...path, disabled: true } : path;
  return {
    ...observed,
    luns: new Map(
      [...observed.luns].map(([device, lun]) => [device, { ...lun, paths: lun.paths.map(mark) }]),
    ),
  };
}

function restore(goals: Goals, { object, name, before, sets }: AppliedChange): void {
  const level = goals.hierarchy.get(keyOf(object));
  if (!level) return;
  const goal = goals.forValue(level, name);
  goal.saved = { value: before.saved || RESET, reason: REASON };
  goal.exact = true;
  goal.held = sets.some((value) => sameValue(name, value, level.attributes.get(name)?.current ?? ""));
  const wasOverridden =
    before.current !== "" && !sameValue(name, before.current, before.saved || before.default);
  if (wasOverridden) goal.runtime = { value: before.current, reason: REASON };
}

function goalsOf({ scopes, values, states, identifiers }: Restoration, observed: Observed): Goals {
  const goals = new Goals(
    observed,
    new Map([...scopes].map(([scope, value]) => [scope, { value, reason: REASON }])),
  );
  for (const applied of values) restore(goals, applied);
  for (const [key, value] of states) goals.states.set(key, { value, reason: REASON });
  for (const [device, old] of identifiers) goals.identifiers.set(device, { ...old, reason: REASON });
  return goals;
}

/**
 * Plans the revert of the steps of an apply. It goes by the host as it is, so a step whose outcome is
 * unknown is undone if it ran. What someone has changed since is left alone, and named. So is each
 * part whose `partKey` is in `keep`, but the caller names those.
 */
export function planRevert(
  journaled: SentStep[],
  observed: Observed,
  keep: ReadonlySet<string> = new Set(),
): RevertPlan {
  const steps = mayHaveRun(journaled);
  const [conflicts, contested] = [new Set<string>(), new Set(keep)];
  const restoration: Restoration = {
    host: observed,
    operations: steps.map(({ operation }) => operation),
    values: [],
    scopes: new Map(),
    states: new Map(),
    identifiers: new Map(),
    isFree(conflict, object, attribute) {
      if (keep.has(partKey(object, attribute))) return false;
      if (conflict === undefined) return true;
      conflicts.add(conflict);
      contested.add(partKey(object, attribute));
      return false;
    },
  };
  for (const type of OPERATION_TYPES)
    type.undo(
      restoration,
      steps.filter(({ operation }) => typeOf(operation) === type),
    );

  const goals = goalsOf(restoration, withSuspectedDisables(observed, steps));
  const undoing = planOperations(goals);
  const { operations } = undoing;
  const warnings = [
    ...undoneWarning(journaled),
    ...[...conflicts].map((conflict): Warning => ({
      code: "changed-since",
      summary: `Not reverted, since ${conflict}.`,
    })),
    ...aliasClashesOf(observed, operations).map((clash): Warning => ({
      code: "name-clash",
      summary: `${capitalized(clash)}.`,
    })),
    ...warningsOf(goals, undoing),
  ];
  return { operations, warnings, conflicts, contested };
}

function undoneWarning(journaled: SentStep[]): Warning[] {
  const undone = journaled.filter((step) => step.undone).length;
  const partly = journaled.filter((step) => !step.undone && step.undoneAttributes).length;
  const shown = [
    ...(undone > 0 ? [count(undone, "step")] : []),
    ...(partly > 0 ? [`part of ${count(partly, "step")}`] : []),
  ].join(" and ");
  return shown
    ? [
        {
          code: "already-undone",
          summary: `The journal shows ${shown} as undone already, and nothing is undone twice.`,
        },
      ]
    : [];
}

export function requireNoConflict({ conflicts }: RevertPlan): void {
  if (conflicts.size === 0) return;
  const hint = "Nothing was changed. Pass --skip-changed to leave these as they are and revert the rest.";
  throw new Failure(
    [...conflicts].map((conflict, index) => ({
      code: "changed-since",
      summary: `Changed since the apply: ${conflict}`,
      hint: index === conflicts.size - 1 ? hint : undefined,
    })),
  );
}
