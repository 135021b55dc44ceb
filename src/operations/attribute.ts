// Writes or resets attributes of one object, with save_attr or set_attr.
import type { Change, Operation } from "../generated/plan.js";
import type { Level } from "../model/hierarchy.js";
import type { AttributeValues } from "../model/values.js";
import type { ProjectedHost } from "./operation-type.js";

const NO_VALUES: AttributeValues = { current: "", default: "", saved: "" };

/**
 * Makes one write on the projected host. `before` is what the host showed, unless an earlier step has written this
 * very attribute: a plan is stale, and a revert is done, by that.
 */
export function writeValue(
  { values }: ProjectedHost,
  level: Level,
  { attribute, value }: Pick<Change, "attribute" | "value">,
  verb: Operation["verb"],
): Pick<Change, "before" | "after"> {
  const before = values.wasWritten(level, attribute)
    ? values.valuesOf(level, attribute)
    : level.attributes.get(attribute);
  values.write(level, attribute, value, verb === "save_attr");
  return { before: before ?? NO_VALUES, after: values.valuesOf(level, attribute) ?? NO_VALUES };
}
