import type { Operation } from "../generated/plan.js";
import type { Observed } from "../model/observed.js";
import { showValue } from "../model/text.js";
import { RESET, savesNothingOfItsOwn } from "../model/values.js";
import { keyOf, nameOf, readingOf } from "../plan/subjects.js";

/** Saved values that a successful apply left, and that its plan could not show. */
export function leftovers(observed: Observed, operations: Operation[]): string[] {
  const revived = operations.flatMap(({ verb, object }) => {
    if (verb !== "ddr_add") return [];
    const written = operations
      .filter((other) => keyOf(other.object) === keyOf(object))
      .flatMap(({ changes }) => changes.map(({ attribute }) => attribute));
    return [...(observed.scopes.get(keyOf(object)) ?? [])]
      .filter(([name, reading]) => !written.includes(name) && !savesNothingOfItsOwn(name, reading))
      .map(
        ([name, { saved }]) =>
          `The new ${nameOf(object)} came with an old ${name} of ${showValue(saved)}, which its LUNs now inherit.`,
      );
  });
  const resetsPin = operations.some(({ object, changes }) =>
    changes.some(({ attribute, value }) => value === RESET && readingOf(observed, object, attribute)?.saved),
  );
  const pinned =
    "On this host a reset saves the inherited value of its moment, so what was reset may not follow later changes of its parent.";
  return resetsPin ? [...revived, pinned] : revived;
}
