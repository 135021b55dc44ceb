import type { Finding, HostPlan, Operation } from "../generated/plan.js";
import type { Desired } from "../model/desired.js";
import type { Diagnostic } from "../model/diagnostics.js";
import { HEALTH_CODES, VALUE_CODES } from "../model/finding-codes.js";
import type { Observed } from "../model/observed.js";
import type { Goals } from "../plan/goals.js";
import { planOperations, type Steps } from "../plan/order/operations.js";
import { project } from "../plan/projection.js";
import { anomalyWarnings, warningsOf } from "../plan/warnings.js";
import type { FleetChecks } from "./checks/fleet-checks.js";
import { acceptorsOf, expiredFindings, withAcceptance } from "./deviations.js";
import { regainedIo, withEffects } from "./effects.js";
import { findingsOf } from "./findings.js";
import { healthFindings, healthOf, standbyWarnings } from "./health.js";
import { findingsIn } from "./host-fields.js";
import { worstFirst } from "./notes.js";

/** The part of a host's plan that follows from the desired and the observed state alone. */
export interface Planned {
  operations: Operation[];
  findings: Finding[];
  warnings: Diagnostic[];
  mended?: Finding[];
  /** The devices that the file declares as disabled. */
  meantDisabled?: string[];
}

export interface HostPlanRequest {
  desired: Desired;
  now: number;
  /** What findings and warnings describe: the host as the plan will leave it, or as it is. */
  moment: "afterPlan" | "now";
  /** Is given the host under this name, for the findings that need the whole fleet. */
  fleet?: { checks: FleetChecks; name: string };
}

function comparedWithNow(
  goals: Goals,
  { operations, after }: Steps,
  found: Finding[],
): Pick<Planned, "findings" | "mended"> {
  if (operations.length === 0) return { findings: withEffects(found, found, []) };
  const today = project(goals.observed, [], goals.hierarchy);
  const hasValueFindings = found.some(({ code }) => VALUE_CODES.includes(code));
  const before = hasValueFindings ? findingsOf(goals, today) : healthOf(today, goals.isMeantDisabled);
  const mended = regainedIo(before, after);
  return { findings: withEffects(before, found, operations), mended: mended.length > 0 ? mended : undefined };
}

/** Plans one host, and says what there is to say of it. `plan`, `apply` and `drift` all start here. */
export function planHost(goals: Goals, { desired, now, moment, fleet }: HostPlanRequest): Planned & Steps {
  const steps = planOperations(goals);
  const after = moment === "afterPlan" ? steps.after : undefined;
  const described = after ?? project(goals.observed, [], goals.hierarchy);
  fleet?.checks.note(fleet.name, desired, goals, after);
  const found = worstFirst([...findingsOf(goals, described), ...expiredFindings(desired, now)]);
  const { findings, mended } = after ? comparedWithNow(goals, steps, found) : { findings: found };
  return {
    ...steps,
    mended,
    meantDisabled: goals.lunsMeantDisabled(),
    findings: withAcceptance(findings, acceptorsOf(desired, goals), now),
    warnings: [
      ...goals.warnings,
      ...(after ? warningsOf(goals, steps) : anomalyWarnings(goals.observed)),
      ...standbyWarnings(described.luns()),
    ],
  };
}

/** Earlier findings, with those on health made anew. What was accepted stays so, for the same objects. */
export function withFreshHealth(
  host: Pick<HostPlan, "findings" | "unjudged" | "meantDisabled">,
  now: number,
  observed: Observed,
  toCome?: Operation[],
): Finding[] {
  const earlier = findingsIn(host);
  // Without the file, as in a revert, a disabled LUN is taken to be meant so unless it was reported.
  const reported = new Set(
    earlier.flatMap(({ code, objects }) => (code === "lun-unreachable" ? objects : [])),
  );
  const isMeant = (device: string): boolean => host.meantDisabled?.includes(device) ?? !reported.has(device);
  const acceptors = earlier.flatMap(({ code, objects, accepted }) =>
    accepted
      ? { code, objects: objects.length > 0 ? new Set(objects) : undefined, acceptance: accepted }
      : [],
  );
  const others = earlier.flatMap((finding) =>
    HEALTH_CODES.includes(finding.code) ? [] : { ...finding, accepted: undefined },
  );
  return withAcceptance([...healthFindings(observed, toCome, isMeant), ...others], acceptors, now);
}
