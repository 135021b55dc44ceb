import type { Operation } from "../../generated/plan.js";
import { IDENTIFIER } from "../../model/device-identifier.js";
import { lineOf, type Source, type Warning } from "../../model/diagnostics.js";
import { sameValue } from "../../model/values.js";
import { keyOf, nameOf } from "../../objects/subjects.js";
import { groupBy } from "../../util/grouping.js";
import { count, listSome, showValue } from "../../util/text.js";
import { Goals } from "../goals.js";

/** What the file asks for where a step of the revert sets something else. */
function contradicted(
  goals: Goals,
  { object, changes, after }: Operation,
): [what: string, Source | undefined][] {
  const key = keyOf(object);
  if (after) {
    const scope = goals.scopes.get(key);
    const declared = scope ? { ...scope, value: scope.value ? "present" : "absent" } : goals.states.get(key);
    return declared && declared.value !== after
      ? [[`${nameOf(object)} ${declared.value}`, declared.source]]
      : [];
  }
  const level = goals.hierarchy.get(key);
  return changes.flatMap(({ attribute, value }) => {
    const goal = level && goals.valueGoal(level, attribute);
    const wanted = [
      goal?.runtime,
      goal?.saved,
      attribute === IDENTIFIER ? goals.declaredIdentifiers.get(key) : undefined,
    ].flatMap((each) => each ?? []);
    const [first] = wanted;
    return first && !wanted.some((each) => sameValue(attribute, each.value, value))
      ? [[`${attribute} ${showValue(first.value)} on ${nameOf(object)}`, first.source]]
      : [];
  });
}

/** Drift is red at once after such a revert, and the next apply makes the change again. */
export function stillDeclaredWarnings(goals: Goals, operations: Operation[]): Warning[] {
  const asked = operations.flatMap((operation) => contradicted(goals, operation));
  const byLine = groupBy(asked, ([, source]) => (source ? lineOf(source) : ""));
  const places = [...byLine].map(
    ([line, [[what], ...more]]) =>
      `${what}${more.length > 0 ? ` and ${count(more.length, "more setting")}` : ""}${line && ` (${line})`}`,
  );
  if (places.length === 0) return [];
  return [
    {
      code: "still-declared",
      summary: `The file still asks for ${listSome(places, 4)}. Change the file too. Otherwise drift will report a difference, and the next apply will make the change again.`,
    },
  ];
}
