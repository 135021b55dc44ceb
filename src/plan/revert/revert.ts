import type { Operation, Subject } from "../../generated/plan.js";
import { IDENTIFIER } from "../../model/device-identifier.js";
import { Failure } from "../../model/failure.js";
import { isHealthy, type Observed, type Path } from "../../model/observed.js";
import {
  isSetting,
  looksReset,
  RESET,
  runsInherited,
  sameValue,
  type AttributeValues,
} from "../../model/values.js";
import {
  deviceOf,
  identityChange,
  isStateChange,
  keyOf,
  keysOf,
  nameOf,
  partKey,
  shownValues,
  stateOf,
} from "../../objects/subjects.js";
import {
  appliedChangesOf,
  isAccountedFor,
  mayHaveRun,
  type AppliedChange,
  type SentStep,
} from "../../operations/applied-changes.js";
import { restoredIdentifier } from "../../operations/identifier-undo.js";
import { canBeSentBack } from "../../util/host-bytes.js";
import { count, showValue } from "../../util/text.js";
import { Goals } from "../goals.js";
import { planOperations } from "../order/operations.js";
import { aliasClashesOf } from "../resolve/alias-check.js";
import { warningsOf } from "../warnings.js";

export interface RevertPlan {
  operations: Operation[];
  warnings: string[];
  /** What cannot be undone without overwriting someone else's change. */
  conflicts: Set<string>;
  /** The `partKey` of each thing that is left alone for that reason. */
  contested: Set<string>;
}

const REASON = "revert";

function valueConflict(
  observed: Observed,
  applied: AppliedChange,
  deleted: Set<string>,
  added: Set<string>,
): string | undefined {
  const { object, name, changes } = applied;
  const now = shownValues(observed, object, name);
  const isGone = stateOf(observed, object) === "absent";
  if (isGone && (deleted.has(keyOf(object)) || added.has(keyOf(object)))) return undefined;
  if (!now)
    return isGone
      ? `${nameOf(object)} has been deleted`
      : `${name} of ${nameOf(object)} can no longer be read`;
  if (![applied.before.current, applied.before.saved].every(canBeSentBack))
    return `${name} of ${nameOf(object)} had bytes that the journal does not hold, or that cannot be sent`;
  if (isAccountedFor(applied, now)) return undefined;
  const left = changes.at(-1)?.after ?? applied.before;
  const values = ({ current, saved }: AttributeValues): string =>
    `running ${showValue(current)}, saved ${showValue(saved)}`;
  return `${name} of ${nameOf(object)} is ${values(now)}; the apply left it ${values(left)}`;
}

/** Deleting a scope that the apply added would take with it the values that others have given it since. */
function foreignValues(
  observed: Observed,
  scope: string,
  appliedChanges: AppliedChange[],
): string | undefined {
  const ours = appliedChanges.filter(({ object }) => keyOf(object) === scope).map(({ name }) => name);
  const [name, shown] =
    [...(observed.scopes.get(scope) ?? [])].find(
      ([other, values]) =>
        !ours.includes(other) &&
        isSetting(other, values) &&
        !(looksReset(other, values) && runsInherited(other, values)),
    ) ?? [];
  return shown && `scope "${scope}", which the apply added, has gained ${name} ${showValue(shown.current)}`;
}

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

/**
 * Plans the revert of the steps of an apply. It goes by the host as it is, so a step whose outcome is
 * unknown is undone if it ran. What someone has changed since is left alone, and named.
 */
export function planRevert(journaled: SentStep[], observed: Observed): RevertPlan {
  const steps = mayHaveRun(journaled);
  const operations = steps.map(({ operation }) => operation);
  const [added, deleted] = [keysOf(operations, "ddr_add"), keysOf(operations, "ddr_del")];
  const [conflicts, contested] = [new Set<string>(), new Set<string>()];
  const isFree = (conflict: string | undefined, object: Subject, attribute?: string): boolean => {
    if (conflict === undefined) return true;
    conflicts.add(conflict);
    contested.add(partKey(object, attribute));
    return false;
  };

  const setsIdentifier = ({ operation }: SentStep): boolean => operation.verb === "set_devid";
  const appliedChanges = appliedChangesOf(steps.filter((step) => !setsIdentifier(step))).filter((applied) =>
    isFree(
      identityChange(observed, applied.object) ?? valueConflict(observed, applied, deleted, added),
      applied.object,
      applied.name,
    ),
  );
  const removable = [...added].filter((scope) =>
    isFree(foreignValues(observed, scope, appliedChanges), { kind: "scope", scope }),
  );
  const switches = operations
    .filter(isStateChange)
    .filter(({ object }) => isFree(identityChange(observed, object), object));

  const presence = (
    scopes: Iterable<string>,
    value: boolean,
  ): [string, { value: boolean; reason: string }][] =>
    [...scopes].map((scope) => [scope, { value, reason: REASON }]);
  const goals = new Goals(
    withSuspectedDisables(observed, steps),
    new Map([...presence(removable, false), ...presence(deleted, true)]),
  );
  for (const applied of appliedChanges) restore(goals, applied);
  for (const applied of appliedChangesOf(steps.filter(setsIdentifier))) {
    const { object } = applied;
    const moved = identityChange(observed, object);
    const back = moved === undefined ? restoredIdentifier(observed, applied) : { conflict: moved };
    if (back && "conflict" in back) isFree(back.conflict, object, IDENTIFIER);
    else if (back)
      goals.identifiers.set(deviceOf(object), { value: back.text, reply: back.reply, reason: REASON });
  }
  for (const { verb, object } of switches)
    goals.states.set(keyOf(object), { value: verb === "enable" ? "disabled" : "enabled", reason: REASON });

  const undoing = planOperations(goals);
  const revertPlan = undoing.operations;
  const undone = journaled.filter((step) => step.undone).length;
  const partly = journaled.filter((step) => !step.undone && step.undoneAttributes).length;
  const shown = [
    ...(undone > 0 ? [count(undone, "step")] : []),
    ...(partly > 0 ? [`part of ${count(partly, "step")}`] : []),
  ].join(" and ");
  const warnings = [
    ...(shown ? [`The journal shows ${shown} as undone already, and nothing is undone twice.`] : []),
    ...[...conflicts].map((conflict) => `Left alone: ${conflict}.`),
    ...aliasClashesOf(observed, revertPlan).map((clash) => `${clash}.`),
    ...warningsOf(goals, undoing),
  ];
  return { operations: revertPlan, warnings, conflicts, contested };
}

export function requireNoConflict({ conflicts }: RevertPlan): void {
  if (conflicts.size === 0) return;
  const hint = "Nothing was changed. Pass --skip-changed to leave these as they are and revert the rest.";
  throw new Failure(
    [...conflicts].map((conflict, index) => ({
      summary: `Changed since the apply: ${conflict}`,
      hint: index === conflicts.size - 1 ? hint : undefined,
    })),
  );
}
