// A settable attribute scope, which passes its values on to narrower scopes and to LUNs.
import type { Subject } from "../generated/plan.js";
import { DISK_DRIVER } from "../model/catalogue.js";
import { type Hierarchy, type Level, providerOf } from "../model/hierarchy.js";
import { isDescribedAs, type Lun, type Observed } from "../model/observed.js";
import { driverOfScope, parseScope, scopeChain } from "../model/scope.js";
import {
  type Attributes,
  type AttributeValues,
  isSetting,
  runsInherited,
  sameValue,
} from "../model/values.js";
import { GLOBAL_KEY } from "./global.js";
import type { ObjectKind, SubjectOf } from "./object-kind.js";

/** Of a name that lacks its padding, and so stands below all others. */
const MALFORMED_LENGTH = 5;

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

/** HP ships scopes for tape drives, and may for any driver but esdisk. What such a scope shows unsaved may be built in. */
export function mayHaveBuiltIns(object: Subject): boolean {
  return object.kind === "scope" && driverOfScope(object.scope) !== DISK_DRIVER;
}

/** Whether HP may have shipped the scope: by its driver, or because it has built-in values that it does not inherit. */
export function looksShipped(level: Level): boolean {
  const isOwn = ([name, values]: [string, AttributeValues]): boolean =>
    !sameValue(
      name,
      values.default,
      providerOf(level, name)?.attributes.get(name)?.current ?? values.default,
    );
  return (
    level.object.kind === "scope" &&
    level.exists &&
    (mayHaveBuiltIns(level.object) || [...level.attributes].some(isOwn))
  );
}

/** A shipped scope may also show its built-in values as running ones, which an override by set_attr looks like. */
export function runsUnsavedValues({ attributes }: Level): boolean {
  return [...attributes].some(
    ([name, values]) => isSetting(name, values) && values.saved === "" && !runsInherited(name, values),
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
