// A settable attribute scope, which passes its values on to narrower scopes and to LUNs.
import type { Hierarchy, Level } from "../model/hierarchy.js";
import { isDescribedAs, type Lun, type Observed } from "../model/observed.js";
import { parseScope, scopeChain } from "../model/scope.js";
import type { Attributes } from "../model/values.js";
import { GLOBAL_KEY } from "./global.js";
import type { ObjectKind, SubjectOf } from "./object-kind.js";

/** Of a name that lacks its padding, and so stands below all others. */
const MALFORMED_LENGTH = 5;

const driverOfScope = (scope: string): string | undefined => scope.split("/")[2];

/** The narrowest of these scopes that the host has, or else the stack. */
export function narrowestOf(chain: string[], levels: Hierarchy): Level | undefined {
  return levels.get(chain.findLast((name) => levels.has(name)) ?? GLOBAL_KEY);
}

/** A LUN that cannot be read has no place under a scope, but ioscan may show that it belongs there. */
export function mayCoverUnreadable(scope: string, lun: Lun): boolean {
  const parts = lun.unreadable && parseScope(scope);
  if (!parts || parts.driver !== lun.driver) return false;
  return (
    lun.description === "" ||
    (["vendor", "product"] as const).every((part) => isDescribedAs(lun, part, parts[part] ?? ""))
  );
}

function inheriting(attributes: Attributes, from: "current" | "default"): Attributes {
  return new Map(
    [...attributes]
      .filter(([, { isFact }]) => !isFact)
      .map(([name, { [from]: value }]) => [name, { current: value, default: value, saved: "" }]),
  );
}

function attributesOfNewScope({ luns }: Observed, scope: string, parent: Level | undefined): Attributes {
  if (parent?.object.kind === "scope") return inheriting(parent.attributes, "current");
  const sample = [...luns.values()].find((lun) => lun.driver === driverOfScope(scope));
  return inheriting(sample?.attributes ?? new Map(), "default");
}

export const scopeKind: ObjectKind<SubjectOf<"scope">> = {
  noun: "scope",
  section: "scopes",
  isOptIn: false,
  key: ({ scope }) => scope,
  name: ({ scope }) => `scope "${scope}"`,
  selector: ({ scope }) => ["-N", scope],
  driver: ({ scope }) => driverOfScope(scope),
  isWellFormed: () => true,
  *placements(host, wider, newScopes) {
    // A scope's name starts with its parent's, so sorted names put parents first.
    for (const scope of [...new Set([...host.scopes.keys(), ...newScopes])].sort()) {
      const parts = parseScope(scope);
      const chain = parts ? scopeChain(parts) : [];
      const parent = narrowestOf(chain, wider);
      yield {
        object: { kind: "scope", scope },
        attributes: host.scopes.get(scope) ?? attributesOfNewScope(host, scope, parent),
        depth: 1 + (chain.length || MALFORMED_LENGTH),
        parent,
        isNew: !host.scopes.has(scope),
      };
    }
  },
  reads: ({ scope }) => [["settings"], ["scope", scope]],
  attributes: ({ scopes }, { scope }) => scopes.get(scope),
  state: ({ scopes }, { scope }) => (scopes.has(scope) ? "present" : "absent"),
  identityChange: () => undefined,
};
