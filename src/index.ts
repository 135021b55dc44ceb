// The public API. Each function runs what the command of its name runs, from src/api/.
import { runApply, runRevert } from "./api/change.js";
import { runDrift } from "./api/drift.js";
import { runPlan } from "./api/plan.js";
import { DEFAULTS } from "./api/settings.js";
import type { Plan } from "./generated/plan.js";
import { call, untilInterrupted } from "./library/call.js";
import {
  APPLY_OPTIONS,
  DRIFT_OPTIONS,
  invalidOption,
  PLAN_OPTIONS,
  readOptions,
  REVERT_OPTIONS,
} from "./library/options.js";
import type { ApplyOptions, DriftOptions, PlanOptions, RevertOptions } from "./library/types.js";

export type { ErrorCode } from "./generated/codes.js";
export type { Finding, FindingCode, HostPlan, Operation, Plan, Problem, Risk } from "./generated/plan.js";
export { ScsicfgError } from "./library/error.js";
export type {
  ApplyOptions,
  DriftOptions,
  PlanOptions,
  RevertOptions,
  ScsicfgEvent,
} from "./library/types.js";

/** Reads the hosts, and gives the commands that would make them match the file. Changes no host. */
export function plan(options: PlanOptions = {}): Promise<Plan> {
  return call(
    () => readOptions(options, PLAN_OPTIONS),
    (caller, settings) =>
      untilInterrupted(caller, (reader) => runPlan(reader, { ...DEFAULTS, ...settings, format: "json" })),
  );
}

/** Reports how the hosts differ from the file. Changes no host. */
export function drift(options: DriftOptions = {}): Promise<Plan> {
  return call(
    () => readOptions(options, DRIFT_OPTIONS),
    (caller, settings) =>
      untilInterrupted(caller, (reader) => runDrift(reader, { ...DEFAULTS, ...settings, format: "json" })),
  );
}

/** Runs exactly this plan, or nothing if it is stale. It also resolves if a host fails: read each host's `result`. */
export function apply(options: ApplyOptions): Promise<Plan> {
  return call(
    () => readOptions(options, APPLY_OPTIONS),
    (caller, settings) => {
      if (settings.plan === undefined)
        throw invalidOption("apply needs the option plan", "Call plan() first, and pass its result.");
      return runApply(caller, { ...DEFAULTS, ...settings });
    },
  );
}

/** Undoes an apply, as `revert --yes` does. It also resolves if a host fails: read each host's `result`. */
export function revert(options: RevertOptions): Promise<Plan> {
  return call(
    () => readOptions(options, REVERT_OPTIONS),
    (caller, { journal, ...settings }) => {
      if (journal === undefined)
        throw invalidOption("revert needs the option journal", "Pass the `journal` of the apply's result.");
      return runRevert(caller, journal, { ...DEFAULTS, ...settings, yes: true });
    },
  );
}
