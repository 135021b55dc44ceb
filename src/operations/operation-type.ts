import type { Change, Operation, StepResult, Subject } from "../generated/plan.js";
import type { State } from "../model/desired.js";
import type { Forecast } from "../model/forecast.js";
import type { Level } from "../model/hierarchy.js";
import type { ReadList } from "../model/needs.js";
import type { Observed } from "../model/observed.js";
import type { AppliedChange, SentStep } from "./applied-changes.js";

/** What a read-back says about one step. */
export interface StepVerdict extends Pick<StepResult, "got" | "effect"> {
  /** Wanted and got, for each thing that is not as the step should have left it. */
  misses: string[];
  /** The path was down already, so its disable may have worked without showing. */
  mayBeHidden?: boolean;
}
/** A host after some steps, as far as an operation needs to know it. */
export interface ProjectedHost {
  /** As it was read, before any step. */
  readonly host: Observed;
  readonly values: Forecast;
  /** Nothing if the host lacks it, or its attributes were not read. */
  level(object: Subject): Level | undefined;
  setEnabled(object: Subject, enabled: boolean): void;
}

/** What a command line is made from. */
export type Command = Pick<Operation, "verb" | "object"> & { changes: Pick<Change, "attribute" | "value">[] };

/** A host that was read after some steps, with what those steps do to one another's traces. */
export interface ReadBack {
  host: Observed;
  /** Before any step. */
  earlier: Observed;
  wasSent(verb: Operation["verb"], object: Subject): boolean;
  /** Whether no later step has written that slot. A save writes both. */
  isLastWrite(object: Subject, change: Change, slot: "saved" | "current"): boolean;
  /** Whether a step after this one disables its LUN, or a path of it. */
  isDisabledLater(operation: Operation): boolean;
}

/** What a revert is to bring back, as each type of operation fills it in. */
export interface Restoration {
  host: Observed;
  /** Every step that may have run. */
  operations: Operation[];
  values: AppliedChange[];
  /** Whether each scope should exist. */
  scopes: Map<string, boolean>;
  states: Map<string, State>;
  /** By device, with what get_devid printed before the apply. */
  identifiers: Map<string, { value: string; reply: string }>;
  /** True if there is no conflict. Otherwise it notes that this part of the object is left alone. */
  isFree(conflict: string | undefined, object: Subject, attribute?: string): boolean;
}

/** All that is special about one type of operation. Order and risks concern a whole plan, and are in src/plan/. */
export interface OperationType<Own extends Operation> {
  name: "attribute" | "state" | "scope" | "identifier";
  /** Whether a stored one has the fields of this type. Nothing else here may be given one that does not. */
  isWellFormed(operation: Operation): operation is Own;
  /** Why no file could have asked for it. `marksUnchecked` says whether its plan tells which values were unchecked. */
  errorAgainstFile(operation: Own, marksUnchecked: boolean): string | undefined;
  /** The words after `scsimgr`. */
  args(command: Command): string[];
  /** What a success says. Empty where no wording is published, so that only a read-back can tell. */
  successPhrases(command: Command): string[];
  /** What shows its effect, besides the paths and states of LUNs. */
  reads(operation: Own): ReadList;
  /** Has its effect on the projected host, and gives it with the values before and after as that host has them. */
  applyTo(projection: ProjectedHost, operation: Own): Own;
  /** How the host differs from what its plan saw. The steps before it have been applied to the projection. */
  staleness(projection: ProjectedHost, operation: Own, isRevert: boolean): string[];
  verify(readBack: ReadBack, operation: Own): StepVerdict;
  /** Is given all steps of this type that may have run. */
  undo(restoration: Restoration, steps: SentStep<Own>[]): void;
}

export function scsimgrCommand(type: Pick<OperationType<Operation>, "args">, command: Command): string[] {
  // A spread would leave room to grow in each of thousands of commands.
  return ["scsimgr"].concat(type.args(command));
}
