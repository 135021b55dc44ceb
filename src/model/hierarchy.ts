import type { Subject } from "../generated/plan.js";
import type { Lun } from "./observed.js";
import type { Attributes } from "./values.js";

/** An object that holds attributes, in its place in the chain of inheritance. */
export interface Level {
  object: Subject;
  /** Unique on a host. */
  key: string;
  /** Grows from the stack to a LUN. */
  depth: number;
  attributes: Attributes;
  /** False for a scope that is yet to be added: its attributes are the ones it would start with. */
  exists: boolean;
  parent?: Level;
  /** The LUN that it is. */
  lun?: Lun;
  /** The LUNs that inherit from it. */
  covers: Level[];
}

/** Every level of a host, widest first, by key. */
export type Hierarchy = ReadonlyMap<string, Level>;

/** The level that this one inherits the attribute from. */
export function providerOf(level: Level, name: string): Level | undefined {
  let above = level.parent;
  while (above && (above.attributes.get(name)?.isFact ?? !above.attributes.has(name))) above = above.parent;
  return above;
}
