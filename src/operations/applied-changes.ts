// What an apply did, or may have done, to each attribute, and whether that explains what the host shows now.
import type { Change, Operation, StepResult, Subject } from "../generated/plan.js";
import { type AttributeValues, looksReset, RESET, runsInherited, sameValue } from "../model/values.js";
import { mayHaveBuiltIns } from "../objects/scope.js";
import { keyOf, partKey } from "../objects/subjects.js";
import { anyHolds, type Cases } from "../util/cases.js";
import { getOrAdd } from "../util/grouping.js";

/** A step that was sent to a host, whatever came of it. */
export interface SentStep<Own extends Operation = Operation> {
  /** From 1. */
  number: number;
  operation: Own;
  result: StepResult;
  /** Whether a rollback or a revert has undone it already. */
  undone?: boolean;
  /** The attributes that are undone, of a step that is not undone as a whole. */
  undoneAttributes?: string[];
}

export interface AppliedChange {
  object: Subject;
  name: string;
  before: AttributeValues;
  changes: Change[];
  /** The values that `set_attr` was to give it. */
  sets: string[];
  /** What a read-back found in place of the wanted values. */
  got: AttributeValues[];
}

/** Such a write makes a value the object's own, and leaves no trace in a reading. */
const isHold = ({ attribute, value, before }: Change): boolean => sameValue(attribute, value, before.current);

export function holdsAValue({ operation: { verb, changes } }: SentStep): boolean {
  return verb === "set_attr" && changes.some(isHold);
}

function withChanges(step: SentStep, keeps: (change: Change) => boolean): SentStep {
  return { ...step, operation: { ...step.operation, changes: step.operation.changes.filter(keeps) } };
}

export function withoutUndoneAttributes(step: SentStep): SentStep {
  const { undoneAttributes: undone } = step;
  return undone ? withChanges(step, ({ attribute }) => !undone.includes(attribute)) : step;
}

/** Leaves out what is known to have changed nothing, so that it is not undone if someone has done it since. */
export function mayHaveRun(steps: SentStep[]): SentStep[] {
  const sent = steps.filter(({ result, undone }) => result.outcome !== "not-tried" && !undone);
  // An earlier step on an object stays in any case: it alone holds the values from before the apply.
  const lastSteps = new Map(sent.map((step) => [keyOf(step.operation.object), step]));
  return sent.flatMap((step) => {
    const { operation, result } = step;
    if (result.effect !== "none" || lastSteps.get(keyOf(operation.object)) !== step)
      return [withoutUndoneAttributes(step)];
    // The step may have failed over another of its attributes.
    const mayHold = holdsAValue(step) && operation.changes.length > 1;
    return mayHold ? [withChanges(withoutUndoneAttributes(step), isHold)] : [];
  });
}

export function appliedChangesOf(steps: SentStep[]): AppliedChange[] {
  const appliedChanges = new Map<string, AppliedChange>();
  for (const {
    operation: { verb, object, changes },
    result,
  } of steps) {
    for (const change of changes) {
      const { attribute: name, before } = change;
      const applied = getOrAdd(appliedChanges, partKey(object, name), () => ({
        object,
        name,
        before,
        changes: [],
        sets: [],
        got: [],
      }));
      applied.changes.push(change);
      if (verb === "set_attr") applied.sets.push(change.value);
      if (result.got?.[name]) applied.got.push(result.got[name]);
    }
  }
  return [...appliedChanges.values()];
}

/** What the apply found, meant to leave, and read back. */
const statesOf = ({ before, changes, got }: AppliedChange): AttributeValues[] => [
  before,
  ...changes.map(({ after }) => after),
  ...got,
];

const EXPLAINS_SAVED: Cases<[AppliedChange, AttributeValues]> = {
  "the apply found or left it": (applied, now) =>
    statesOf(applied).some(({ saved }) => sameValue(applied.name, saved, now.saved)),
  "the apply found or left none, and a reset can look like this": (applied, now) =>
    statesOf(applied).some(({ saved }) => saved === "") && looksReset(applied.name, now),
  "a reset left the default of its moment, which has moved since": ({ name, changes }, now) =>
    changes.some(({ value, after }) => value === RESET && sameValue(name, now.saved, after.default)),
};

const EXPLAINS_RUNNING: Cases<[AppliedChange, AttributeValues]> = {
  "the apply found or left it": (applied, now) =>
    statesOf(applied).some(({ current }) => sameValue(applied.name, current, now.current)),
  "the apply found or left it inherited, and it still is": (applied, now) =>
    statesOf(applied).some((state) => state.saved === "" && runsInherited(applied.name, state)) &&
    runsInherited(applied.name, now),
  "a revert stopped between the saved value and the running one": ({ name, before, changes }, now) =>
    changes.some(({ after }) => after.saved !== before.saved) &&
    sameValue(name, now.current, before.saved || now.default),
  "a reset brought back a built-in value that no reply had shown": ({ object, changes }, now) =>
    mayHaveBuiltIns(object) && changes.at(-1)?.value === RESET && now.saved === "",
};

/** Whether the apply, or a revert of it that stopped half way, can account for a reading. */
export function isAccountedFor(applied: AppliedChange, now: AttributeValues): boolean {
  return anyHolds(EXPLAINS_SAVED, applied, now) && anyHolds(EXPLAINS_RUNNING, applied, now);
}
