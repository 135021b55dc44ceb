import type { Change, Operation, Subject } from "../generated/plan.js";
import { Failure, type Problem, type Warning } from "../model/diagnostics.js";
import { Forecast } from "../model/forecast.js";
import type { Observed } from "../model/observed.js";
import { looksReset, RESET } from "../model/values.js";
import { buildHierarchy } from "../objects/hierarchy.js";
import { keyOf, nameOf, partKey, shownValues } from "../objects/subjects.js";
import { showValue } from "../util/text.js";

/** The resets that no later step overwrote, and after which the host still shows a saved value. */
function resetsThatSaved(observed: Observed, operations: Operation[]): (Change & { object: Subject })[] {
  const saves = operations.flatMap(({ verb, object, changes }) =>
    verb === "save_attr" ? changes.map((change) => ({ object, ...change })) : [],
  );
  return [...new Map(saves.map((save) => [partKey(save.object, save.attribute), save])).values()].filter(
    ({ object, attribute, value }) => value === RESET && shownValues(observed, object, attribute)?.saved,
  );
}

/** Saved values that a successful apply left, and that its plan could not show. */
export function savedValueWarnings(observed: Observed, operations: Operation[]): Warning[] {
  const revived = operations.flatMap(({ verb, object }) => {
    if (verb !== "ddr_add") return [];
    const written = operations
      .filter((other) => keyOf(other.object) === keyOf(object))
      .flatMap(({ changes }) => changes.map(({ attribute }) => attribute));
    return [...(observed.scopes.get(keyOf(object)) ?? [])]
      .filter(([name, values]) => !written.includes(name) && !looksReset(name, values))
      .map(
        ([name, { saved }]) =>
          `The new ${nameOf(object)} came with an old ${name} of ${showValue(saved)}, which its LUNs now inherit.`,
      );
  });
  const resetsPin = resetsThatSaved(observed, operations).length > 0;
  const pinned =
    "On this host, a reset saves a copy of the inherited value. So a value that was reset may not follow later changes of its scope or the stack.";
  return [...revived, ...(resetsPin ? [pinned] : [])].map((summary) => ({
    code: "saved-value-left",
    summary,
  }));
}

/** Where a reset saves a copy of the running value, it fails if that is not what a boot would pass on. */
export function requireResetsToBoot(observed: Observed, operations: Operation[]): void {
  const pinned = resetsThatSaved(observed, operations);
  if (pinned.length === 0) return;
  const [hierarchy, today] = [buildHierarchy(observed), new Forecast()];
  const problems = pinned.flatMap(({ object, attribute, source }): Problem | [] => {
    const level = hierarchy.get(keyOf(object));
    if (!level || today.savesNothingOfItsOwn(level, attribute)) return [];
    const [saved, booted] = [today.afterBoot(level, attribute), today.inheritedAtBoot(level, attribute)].map(
      showValue,
    );
    return {
      code: "step-ineffective",
      summary: `The reset of ${attribute} left ${saved ?? ""} saved on ${nameOf(object)}, where a boot should give ${booted ?? ""}`,
      hint: "On this host a reset saves the value that the parent runs. Save that value on the parent too, or declare this one's value in place of `default`.",
      source,
    };
  });
  if (problems.length > 0) throw new Failure(problems);
}
