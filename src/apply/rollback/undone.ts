// What a rollback or a revert has undone, so that no later revert undoes it again.
import { STANDARD_INPUT } from "../../files/read-text.js";
import type { Operation } from "../../generated/plan.js";
import type { Context } from "../../host/context.js";
import { messageOf, type Problem, type Warning } from "../../model/diagnostics.js";
import { keyOf, partKey } from "../../objects/subjects.js";
import { type SentStep, withoutUndoneAttributes } from "../../operations/applied-changes.js";
import type { RevertPlan } from "../../plan/revert/revert.js";
import { getOrAdd } from "../../util/grouping.js";
import type { JournalRun } from "../journal/read.js";
import type { Step } from "../journal/step-log.js";
import { noteUndone, type Undone } from "../journal/write.js";

function attributesOf({ changes }: Operation): string[] {
  return changes.map(({ attribute }) => attribute);
}

function partsOf(operation: Operation): string[] {
  const { object, changes } = operation;
  return changes.length > 0
    ? attributesOf(operation).map((name) => partKey(object, name))
    : [partKey(object)];
}

/** What `undoing` has newly undone, but for the parts in `left`. `finished` says that it ran to its end. */
export function undoneBy(
  original: SentStep[],
  left: ReadonlySet<string>,
  undoing: Step[],
  finished: boolean,
): Pick<Undone, "steps" | "partly"> {
  const byKey = new Map<string, Step[]>();
  for (const step of undoing)
    for (const key of [keyOf(step.operation.object), ...partsOf(step.operation)])
      getOrAdd(byKey, key, () => []).push(step);
  // A part that needed no step of its own goes by its object.
  const isUndone = ({ object }: Operation, part: string): boolean => {
    const steps = byKey.get(part) ?? byKey.get(keyOf(object));
    return (
      !left.has(part) &&
      (steps?.every(({ result, readBack }) => result.outcome === "done" && readBack) ?? finished)
    );
  };

  const steps: number[] = [];
  const partly: Undone["partly"] = [];
  for (const { number, operation } of original.filter(({ undone }) => !undone).map(withoutUndoneAttributes)) {
    const attributes = attributesOf(operation).filter((name) =>
      isUndone(operation, partKey(operation.object, name)),
    );
    if (partsOf(operation).every((part) => isUndone(operation, part))) steps.push(number);
    else if (attributes.length > 0) partly.push({ step: number, attributes });
  }
  return partly.length > 0 ? { steps, partly } : { steps };
}

/**
 * Gives a warning if the apply's journal cannot be added to, as when it is a read-only copy. `locked` says that the
 * host was read under the lock.
 */
export type OnUndone = (host: string, undoing: Step[], errors: Problem[], locked?: boolean) => Warning[];

/** What notes in an apply's journal how far a revert of it got. */
export function notingUndone(
  context: Context,
  file: string,
  run: JournalRun,
  original: SentStep[],
  { contested }: RevertPlan,
): OnUndone {
  return (host, undoing, errors, locked = true) => {
    // Without the lock, a step that has no answer may be yet to run.
    const inFlight = original.filter(({ result }) => !locked && result.outcome === "unknown");
    const left = new Set([...contested, ...inFlight.flatMap(({ operation }) => partsOf(operation))]);
    const undone = undoneBy(original, left, undoing, errors.length === 0);
    if (undoing.length === 0 && undone.steps.length === 0 && !undone.partly) return [];
    try {
      if (file === STANDARD_INPUT) throw new Error("The journal came from standard input");
      noteUndone(context, file, host, { run: run.number, runKey: run.key, ...undone }, errors);
      return [];
    } catch (error) {
      return [
        {
          code: "journal-not-written",
          summary: `${messageOf(error)}. So it does not record this revert, and should not be reverted again.`,
        },
      ];
    }
  };
}
