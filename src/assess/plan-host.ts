import type { Finding, Operation } from "../generated/plan.js";
import type { Desired } from "../model/desired.js";
import { HEALTH_CODES } from "../model/finding-codes.js";
import type { Observed } from "../model/observed.js";
import type { Goals } from "../plan/goals.js";
import { planOperations, type Steps } from "../plan/order/operations.js";
import { warningsOf } from "../plan/warnings.js";
import { acceptorsOf, expiredFindings, withAcceptance } from "./deviations.js";
import { findingsOf } from "./findings.js";
import { healthFindings, standbyWarnings } from "./health.js";
import { worstFirst } from "./notes.js";
import { lunsAt } from "./outcome.js";

/** The part of a host's plan that follows from the desired and the observed state alone. */
export interface Planned {
  operations: Operation[];
  findings: Finding[];
  warnings: string[];
}

/** All findings of a host and its file: as the host was read or, given steps, as they will leave it. */
export function assessHost(desired: Desired, goals: Goals, now: number, steps?: Steps): Finding[] {
  const findings = worstFirst([...findingsOf(goals, steps), ...expiredFindings(desired, now)]);
  return withAcceptance(findings, acceptorsOf(desired, goals), now);
}

export function planGoals(
  desired: Desired,
  goals: Goals,
  now: number,
  steps = planOperations(goals),
): Planned {
  return {
    operations: steps.operations,
    findings: assessHost(desired, goals, now, steps),
    warnings: [...goals.warnings, ...warningsOf(goals, steps), ...standbyWarnings(lunsAt(goals, steps))],
  };
}

/** Earlier findings, with those on health made anew. What was accepted stays so, for the same objects. */
export function withFreshHealth(
  earlier: Finding[],
  now: number,
  observed: Observed,
  toCome?: Operation[],
): Finding[] {
  const acceptors = earlier.flatMap(({ code, objects, accepted }) =>
    accepted
      ? { code, objects: objects.length > 0 ? new Set(objects) : undefined, acceptance: accepted }
      : [],
  );
  const others = earlier.flatMap((finding) =>
    HEALTH_CODES.includes(finding.code) ? [] : { ...finding, accepted: undefined },
  );
  return withAcceptance([...healthFindings(observed, toCome), ...others], acceptors, now);
}
