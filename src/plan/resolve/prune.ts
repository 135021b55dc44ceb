import { catalogue, isCataloguedAt, PATH_ALIASES, specOf } from "../../model/catalogue.js";
import type { Declared } from "../../model/desired.js";
import type { Level } from "../../model/hierarchy.js";
import { RESET } from "../../model/values.js";
import { kindOf } from "../../objects/kinds.js";
import { Goals } from "../goals.js";

/** As "KIND NAME", the opt-in attributes that the file declares outside `unchecked`. */
function optedInAttributes({ values }: Goals): Set<string> {
  const declared = new Set<string>();
  for (const [{ object }, goals] of values)
    for (const [name, { saved, runtime }] of goals)
      if ([saved, runtime].some((each) => each && specOf(name, each)?.optIn))
        declared.add(`${object.kind} ${name}`);
  return declared;
}

/** Gives a reset to each saved value that the catalogue knows, and the file does not declare. */
export function pruneValues(goals: Goals, { source }: Declared<boolean>): void {
  const optedIn = optedInAttributes(goals);
  const isPruned = ({ object }: Level, name: string): boolean => {
    if (catalogue.get(name)?.optIn)
      return (PATH_ALIASES.includes(name) ? PATH_ALIASES : [name]).some((each) =>
        optedIn.has(`${object.kind} ${each}`),
      );
    return kindOf(object).isOptIn ? isCataloguedAt(name, object.kind) : catalogue.has(name);
  };
  const keepsAlias = (level: Level): boolean =>
    (goals.valueGoal(level, "alias")?.saved?.value ?? RESET) !== RESET;
  for (const level of goals.managedLevels())
    for (const [name, values] of level.attributes)
      if (
        values.saved !== "" &&
        !(values.isCopy && keepsAlias(level)) &&
        isPruned(level, name) &&
        !goals.valueGoal(level, name)?.saved
      )
        goals.forValue(level, name).saved = { value: RESET, source };
}
