import type { Hierarchy, Level } from "../model/hierarchy.js";
import type { Observed } from "../model/observed.js";
import { KIND_NAMES, kindOf } from "./kinds.js";
import { keyOf } from "./subjects.js";

/** `newScopes` are those that a plan is to add. */
export function buildHierarchy(host: Observed, newScopes: Iterable<string> = []): Hierarchy {
  const levels = new Map<string, Level>();
  for (const kind of KIND_NAMES) {
    for (const { object, attributes, depth, parent, lun, isNew } of kindOf({ kind }).placements(
      host,
      levels,
      newScopes,
    )) {
      const level: Level = {
        object,
        key: keyOf(object),
        depth,
        attributes,
        parent,
        lun,
        exists: !isNew,
        covers: [],
      };
      levels.set(level.key, level);
      for (let above = lun && parent; above; above = above.parent) above.covers.push(level);
    }
  }
  return levels;
}
