import { catalogue, isCataloguedAt, PATH_ALIASES, specOf } from "../../model/catalogue.js";
import type { Declared } from "../../model/desired.js";
import { positionOf, type Warning } from "../../model/diagnostics.js";
import type { Level } from "../../model/hierarchy.js";
import { parseScope } from "../../model/scope.js";
import { RESET } from "../../model/values.js";
import { kindOf } from "../../objects/kinds.js";
import { count } from "../../util/text.js";
import { Goals } from "../goals.js";
import { notPrunedWarnings } from "./scope-goals.js";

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
  const [optedIn, reset] = [optedInAttributes(goals), { value: RESET, source }];
  const isPruned = ({ object, key }: Level, name: string): boolean => {
    // Such a scope would be deleted with all its values, but that HP may have shipped it.
    if (object.kind === "scope" && !goals.scopes.has(key) && parseScope(key)?.type !== undefined) return true;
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
        goals.forValue(level, name).saved = reset;
  goals.warnings.push(...notPrunedWarnings(goals), ...breadthWarnings(goals, reset));
}

/** Removing this many, and more than the file declares, is seldom meant. */
const MANY = 5;

/** A file that was cut short after `prune: true` is still valid. */
function breadthWarnings({ values, scopes }: Goals, reset: Declared): Warning[] {
  const isPrunes = ({ source }: Declared<unknown>): boolean => source === reset.source;
  const all = [
    ...scopes.values(),
    ...[...values.values()].flatMap((goals) =>
      [...goals.values()].flatMap(({ saved, runtime }) => saved ?? runtime ?? []),
    ),
  ];
  const removed = all.filter(isPrunes).length;
  const declared = all.length - removed;
  if (removed === 0 || (declared > 0 && (removed < MANY || removed <= declared))) return [];
  const summary = `prune removes ${count(removed, "saved value or scope", "saved values and scopes")}, and the file declares ${declared === 0 ? "none" : `only ${declared}`}. If the file was cut short, this takes the host's tuning away.`;
  return [{ code: "broad-prune", summary, source: positionOf(reset.source) }];
}
