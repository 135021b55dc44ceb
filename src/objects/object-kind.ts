import type { ObjectState, Subject } from "../generated/plan.js";
import type { Hierarchy, Level } from "../model/hierarchy.js";
import type { ReadList } from "../model/needs.js";
import type { Observed } from "../model/observed.js";
import type { Attributes } from "../model/values.js";

/** An object in its place in the chain of inheritance, before the hierarchy links it up. */
export type Placement = Pick<Level, "object" | "attributes" | "depth" | "parent" | "lun"> & {
  isNew?: boolean;
};

/** All that is special about one kind of object. */
export interface ObjectKind<Kind extends Subject> {
  /** What one is called in a sentence. */
  noun: string;
  /** The key under which a file declares them. */
  section: string;
  /** Whether they are read, pruned and reported only where a file declares a value of this kind. */
  isOptIn: boolean;
  /** Unique on a host. */
  key(object: Kind): string;
  /** The object in a sentence. */
  name(object: Kind): string;
  /** How scsimgr is told which one is meant. */
  selector(object: Kind): string[];
  /** The driver that owns it, which decides what the catalogue knows of it. */
  driver(object: Kind): string | undefined;
  /** Whether a stored one can have been written by scsicfg. */
  isWellFormed(object: Kind): boolean;
  /** Those of a host whose attributes are known, each after what it inherits from. `wider` has all that came before. */
  placements(host: Observed, wider: Hierarchy, newScopes: Iterable<string>): Iterable<Placement>;
  /** What shows its attributes. */
  reads(object: Kind): ReadList;
  attributes(host: Observed, object: Kind): Attributes | undefined;
  /** Nothing if it is gone, or is of a kind that has no state. */
  state(host: Observed, object: Kind): ObjectState | undefined;
  /** How its name no longer leads to what it did, if so. */
  identityChange(host: Observed, object: Kind): string | undefined;
}

export type SubjectOf<Name extends Subject["kind"]> = Extract<Subject, { kind: Name }>;
