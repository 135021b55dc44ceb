import type { Declared, Desired, ScopeRule } from "../../model/desired.js";
import { type Warning, warningAbout } from "../../model/diagnostics.js";
import type { Hierarchy, Level } from "../../model/hierarchy.js";
import type { Observed } from "../../model/observed.js";
import { parseScope, scopeName } from "../../model/scope.js";
import { buildHierarchy } from "../../objects/hierarchy.js";
import { looksShipped, runsUnsavedValues } from "../../objects/scope.js";
import { getOrAdd } from "../../util/grouping.js";
import { Goals } from "../goals.js";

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

function undeclaredScopes(declared: ReadonlyMap<string, unknown>, hierarchy: Hierarchy): Level[] {
  return [...hierarchy.values()].filter(({ object, key }) => object.kind === "scope" && !declared.has(key));
}

/** A driver's own scope may be built in too. */
function isSpared(level: Level): boolean {
  const parts = parseScope(level.key);
  return (
    (parts !== undefined && parts.type === undefined) ||
    looksShipped(level) ||
    (parts !== undefined && runsUnsavedValues(level))
  );
}

/** For the scopes that prune would have deleted, but for a doubt. */
export function notPrunedWarnings({ scopes, hierarchy }: Goals): Warning[] {
  const doubted = undeclaredScopes(scopes, hierarchy).filter(
    (level) => parseScope(level.key)?.type !== undefined && !looksShipped(level),
  );
  return warningAbout(
    "not-pruned",
    doubted.map(({ key }) => `"${key}"`),
    (names) =>
      `prune does not delete the scope ${names}: it runs values that are not saved, so HP may have shipped it. To delete it, declare it with \`state: absent\`.`,
  );
}

/** Whether each scope should exist. */
export function scopeGoals(
  entries: Map<string, ScopeRule[]>,
  observed: Observed,
  prune: Declared<boolean> | undefined,
): Map<string, Declared<boolean>> {
  const goals = new Map<string, Declared<boolean>>();
  const undeclared = prune ? undeclaredScopes(entries, buildHierarchy({ ...observed, luns: new Map() })) : [];
  for (const level of undeclared) if (!isSpared(level)) goals.set(level.key, { ...prune, value: false });
  for (const [name, rules] of entries) for (const { present } of rules) goals.set(name, present);
  return goals;
}
