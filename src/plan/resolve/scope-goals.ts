import type { Desired, ScopeRule, Declared } from "../../model/desired.js";
import type { Observed } from "../../model/observed.js";
import { parseScope, scopeName } from "../../model/scope.js";
import { getOrAdd } from "../../util/grouping.js";

/** The entries that count for each scope: an `absent` one voids those before it. */
export function scopeEntries(desired: Desired): Map<string, ScopeRule[]> {
  const entries = new Map<string, ScopeRule[]>();
  for (const rule of desired.flatMap((layer) => layer.scopes)) {
    const name = scopeName(rule.parts);
    if (rule.present.value) getOrAdd(entries, name, () => []).push(rule);
    else entries.set(name, [rule]);
  }
  return entries;
}

/** Whether each scope should exist. */
export function scopeGoals(
  entries: Map<string, ScopeRule[]>,
  observed: Observed,
  prune: Declared<boolean> | undefined,
): Map<string, Declared<boolean>> {
  const goals = new Map<string, Declared<boolean>>();
  // A driver's own scope may be built in, so pruning spares it.
  const added = [...observed.scopes.keys()].filter(
    (name) => !parseScope(name) || parseScope(name)?.type !== undefined,
  );
  for (const name of prune ? added : []) goals.set(name, { ...prune, value: false });
  for (const [name, rules] of entries) for (const { present } of rules) goals.set(name, present);
  return goals;
}
