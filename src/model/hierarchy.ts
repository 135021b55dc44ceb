import { getOrAdd } from "../util/grouping.js";
import type { LevelKind } from "./catalogue.js";
import type { Lun, Observed, TargetPort } from "./observed.js";
import { parseScope, scopeChain } from "./scope.js";
import type { Attributes } from "./values.js";

/** An object that holds attributes, in its place in the chain of inheritance. */
export interface Level {
  kind: LevelKind;
  /** `global`, `driver estape`, a scope's name, a LUN's device, a lunpath, or `port` and its name. Unique on a host. */
  key: string;
  /** Grows from the stack to a LUN. */
  depth: number;
  attributes: Attributes;
  /** False for a scope that is yet to be added: its attributes are the ones it would start with. */
  exists: boolean;
  parent?: Level;
  driver?: string;
  lun?: Lun;
  /** The LUN that a lunpath leads to. */
  pathOf?: Lun;
  port?: TargetPort;
  /** The LUNs that inherit from it. */
  covers: Level[];
}

/** Every level of a host, widest first, by key. */
export type Hierarchy = ReadonlyMap<string, Level>;

export const GLOBAL_KEY = "global";
const LUN_DEPTH = 7;

export function driverKey(driver: string): string {
  return `driver ${driver}`;
}

export function portLevelKey(name: string): string {
  return `port ${name}`;
}

function inheriting(attributes: Attributes, from: "current" | "default"): Attributes {
  return new Map(
    [...attributes]
      .filter(([, { isFact }]) => !isFact)
      .map(([name, { [from]: value }]) => [name, { current: value, default: value, saved: "" }]),
  );
}

function attributesOfNewScope(observed: Observed, parent: Level, driver: string | undefined): Attributes {
  if (parent.kind === "scope") return inheriting(parent.attributes, "current");
  const sample = [...observed.luns.values()].find((lun) => lun.driver === driver);
  return inheriting(sample?.attributes ?? new Map(), "default");
}

export function buildHierarchy(observed: Observed, newScopes: Iterable<string> = []): Hierarchy {
  const levels = new Map<string, Level>();
  const add = (
    kind: LevelKind,
    key: string,
    depth: number,
    attributes: Attributes,
    parent?: Level,
  ): Level => {
    const level = {
      kind,
      key,
      depth,
      attributes,
      parent,
      exists: true,
      driver: undefined,
      lun: undefined,
      covers: [],
    };
    levels.set(key, level);
    return level;
  };
  const global = add("global", GLOBAL_KEY, 0, observed.global);
  const narrowestOf = (chain: string[]): Level =>
    levels.get(chain.findLast((name) => levels.has(name)) ?? "") ?? global;

  for (const [driver, attributes] of observed.drivers) {
    add("driver", driverKey(driver), 1, attributes).driver = driver;
  }
  // A scope's name starts with its parent's, so sorted names put parents first.
  for (const key of [...new Set([...observed.scopes.keys(), ...newScopes])].sort()) {
    const parts = parseScope(key);
    const chain = parts ? scopeChain(parts) : [];
    const parent = narrowestOf(chain);
    const read = observed.scopes.get(key);
    const driver = key.split("/")[2];
    const attributes = read ?? attributesOfNewScope(observed, parent, driver);
    Object.assign(add("scope", key, 1 + (chain.length || 5), attributes, parent), {
      driver,
      exists: read !== undefined,
    });
  }
  const parentOfKind = new Map<string, Level>();
  for (const lun of observed.luns.values()) {
    const kind = [lun.driver, lun.type, lun.vendor, lun.product, lun.revision].join("\n");
    const level = add(
      "lun",
      lun.device,
      LUN_DEPTH,
      lun.attributes,
      getOrAdd(parentOfKind, kind, () => narrowestOf(scopeChain(lun))),
    );
    level.lun = lun;
    for (let above = level.parent; above; above = above.parent) above.covers.push(level);
  }
  // These inherit from nothing, and are levels only where they were read.
  for (const lun of observed.luns.values())
    for (const { address, attributes } of lun.paths)
      if (attributes) add("path", address, LUN_DEPTH + 1, attributes).pathOf = lun;
  for (const port of observed.ports.values())
    if (port.attributes) add("port", portLevelKey(port.name), LUN_DEPTH + 1, port.attributes).port = port;
  return levels;
}

/** The level that this one inherits the attribute from. */
export function providerOf(level: Level, name: string): Level | undefined {
  let above = level.parent;
  while (above && (above.attributes.get(name)?.isFact ?? !above.attributes.has(name))) above = above.parent;
  return above;
}
