// Adds or deletes a scope.
import type { Observed } from "../model/observed.js";
import { DISK_SCOPE, parseScope } from "../model/scope.js";
import { isSetting, looksReset, RESET, runsInherited, showsOwnValue } from "../model/values.js";
import { kindOf } from "../objects/kinds.js";
import { keyOf, keysOf, nameOf, selectorOf } from "../objects/subjects.js";
import { showValue } from "../util/text.js";
import type { AppliedChange } from "./applied-changes.js";
import type { OperationType } from "./operation-type.js";
import { isTransition, type Transition, unexpectedState, verifyState } from "./transition.js";

export type ScopeOperation = Transition<"ddr_add" | "ddr_del", "scope">;

/** Deleting a scope that the apply added would take with it the values that others have given it since. */
function foreignValues(
  observed: Observed,
  scope: string,
  appliedChanges: AppliedChange[],
): string | undefined {
  const ours = appliedChanges.filter(({ object }) => keyOf(object) === scope).map(({ name }) => name);
  const [name, shown] =
    [...(observed.scopes.get(scope) ?? [])].find(
      ([other, values]) =>
        !ours.includes(other) &&
        isSetting(other, values) &&
        !(looksReset(other, values) && runsInherited(other, values)),
    ) ?? [];
  return (
    shown &&
    `scope "${scope}", which the apply added, now also holds ${name} ${showValue(shown.current)}, and so cannot be deleted`
  );
}

export const scopeType: OperationType<ScopeOperation> = {
  name: "scope",
  isWellFormed: (operation): operation is ScopeOperation =>
    operation.object.kind === "scope" && isTransition(operation),
  errorAgainstFile({ verb, object: { scope } }) {
    if (verb === "ddr_add") return parseScope(scope) ? undefined : "the scope lacks its padding";
    return scope === DISK_SCOPE ? `${DISK_SCOPE} is built in` : undefined;
  },
  args: ({ verb, object }) => ["-f", verb, ...selectorOf(object)],
  successPhrases: ({ verb }) => (verb === "ddr_add" ? ["added successfully"] : []),
  reads: ({ object }) => kindOf(object).reads(object),
  applyTo(projection, operation) {
    // A new scope has no values of its own. One that goes takes with it any that it still has.
    const level = operation.verb === "ddr_del" ? projection.level(operation.object) : undefined;
    for (const [name, values] of level?.attributes ?? [])
      if (level && isSetting(name, values) && !projection.values.inherits(level, name))
        projection.values.write(level, name, RESET, true);
    return operation;
  },
  staleness(projection, operation) {
    const { verb, object } = operation;
    const level = verb === "ddr_del" ? projection.level(object) : undefined;
    const gained = [...(level?.attributes ?? [])].filter(
      ([name, values]) =>
        level &&
        isSetting(name, values) &&
        showsOwnValue(name, values) &&
        !projection.values.wasWritten(level, name),
    );
    return [
      ...unexpectedState(projection.host, operation),
      ...gained.map(
        ([name, { current }]) =>
          `${nameOf(object)}, which is to be deleted, has gained ${name} ${showValue(current)}`,
      ),
    ];
  },
  verify: ({ host }, operation) => verifyState(host, operation),
  undo(restoration, steps) {
    const { host, values, scopes } = restoration;
    const operations = steps.map(({ operation }) => operation);
    for (const scope of keysOf(operations, "ddr_add"))
      if (restoration.isFree(foreignValues(host, scope, values), { kind: "scope", scope }))
        scopes.set(scope, false);
    for (const scope of keysOf(operations, "ddr_del")) scopes.set(scope, true);
  },
};
