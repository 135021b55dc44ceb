import type { StepResult } from "../generated/plan.js";

/** What a read-back says about one step. */
export interface StepVerdict extends Pick<StepResult, "got" | "effect"> {
  /** Wanted and got, for each thing that is not as the step should have left it. */
  misses: string[];
  /** The path was down already, so its disable may have worked without showing. */
  mayBeHidden?: boolean;
}
