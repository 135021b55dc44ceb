import type { Operation } from "../generated/plan.js";
import { shownIdentifier } from "../model/device-identifier.js";
import { Forecast } from "../model/forecast.js";
import type { Observed } from "../model/observed.js";
import { buildHierarchy } from "../objects/hierarchy.js";
import { keyOf, keysOf, lunOf, partKey } from "../objects/subjects.js";
import { foundIn } from "../operations/identifier.js";

/**
 * The same operations, with the values before and after as they follow from this reading. What an object inherits
 * can move without making a plan stale, and a revert depends on it.
 */
export function asRead(operations: Operation[], observed: Observed): Operation[] {
  const hierarchy = buildHierarchy(observed, keysOf(operations, "ddr_add"));
  const forecast = new Forecast();
  const written = new Set<string>();
  return operations.map((operation) => {
    const shown = operation.verb === "set_devid" && shownIdentifier(lunOf(observed, operation.object));
    if (shown)
      return { ...operation, changes: operation.changes.map((change) => ({ ...change, ...foundIn(shown) })) };
    const level = hierarchy.get(keyOf(operation.object));
    if (!level || operation.changes.length === 0) return operation;
    const changes = operation.changes.map((change) => {
      const { attribute, value } = change;
      const key = partKey(operation.object, attribute);
      const before = written.has(key) ? forecast.valuesOf(level, attribute) : level.attributes.get(attribute);
      written.add(key);
      forecast.write(level, attribute, value, operation.verb === "save_attr");
      return {
        ...change,
        before: before ?? change.before,
        after: forecast.valuesOf(level, attribute) ?? change.after,
      };
    });
    return { ...operation, changes };
  });
}
