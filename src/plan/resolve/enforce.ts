import type { Declared } from "../../model/desired.js";
import type { Level } from "../../model/hierarchy.js";
import { isSetting, RESET, runsInherited } from "../../model/values.js";
import type { Goals } from "../goals.js";

function isBelow(level: Level, scope: Level): boolean {
  return level.parent !== undefined && (level.parent === scope || isBelow(level.parent, scope));
}

/** Gives a reset to each undeclared value that shows below the scope, of the attributes that the scope declares. */
export function enforceScope(goals: Goals, scope: Level, { source, reason }: Declared<boolean>): void {
  const names = [...(goals.values.get(scope)?.keys() ?? [])];
  goals.enforced.push(scope);
  for (const level of goals.hierarchy.values()) {
    if (!isBelow(level, scope) || goals.isDoomed(level) || level.lun?.gone) continue;
    for (const name of names) {
      const [values, goal] = [level.attributes.get(name), goals.valueGoal(level, name)];
      if (!values || !isSetting(name, values) || goal?.saved) continue;
      if (values.saved !== "" || !(goal?.runtime ?? runsInherited(name, values)))
        goals.forValue(level, name).saved = { value: RESET, source, reason };
    }
  }
}
