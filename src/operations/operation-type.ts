import type { StepResult, Subject } from "../generated/plan.js";
import type { Forecast } from "../model/forecast.js";
import type { Level } from "../model/hierarchy.js";
import type { Observed } from "../model/observed.js";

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
