import type { Operation } from "../generated/plan.js";
import { shownIdentifier } from "../model/device-identifier.js";
import type { Observed } from "../model/observed.js";
import { lunOf } from "../objects/subjects.js";
import { writeValue } from "../operations/attribute.js";
import { foundIn } from "../operations/identifier.js";
import { startProjection } from "./projection.js";

/**
 * The same operations, with the values before and after as they follow from this reading. What an object inherits
 * can move without making a plan stale, and a revert depends on it.
 */
export function asRead(operations: Operation[], observed: Observed): Operation[] {
  const projection = startProjection(observed, operations);
  return operations.map((operation) => {
    const { verb, object } = operation;
    const shown = verb === "set_devid" && shownIdentifier(lunOf(observed, object));
    if (shown)
      return { ...operation, changes: operation.changes.map((change) => ({ ...change, ...foundIn(shown) })) };
    const level = operation.changes.length > 0 && projection.level(object);
    if (!level) return operation;
    const changes = operation.changes.map((change) =>
      level.attributes.has(change.attribute)
        ? { ...change, ...writeValue(projection, level, change, verb) }
        : change,
    );
    return { ...operation, changes };
  });
}
