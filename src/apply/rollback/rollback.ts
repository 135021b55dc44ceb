// The revert that a failed apply runs itself.
import type { Risk } from "../../generated/plan.js";
import { problemsDuring, type Problem } from "../../model/diagnostics.js";
import type { Observed } from "../../model/observed.js";
import { keyOf } from "../../objects/subjects.js";
import { isStateChange } from "../../operations/state.js";
import { needsOfOperations } from "../../plan/needs.js";
import { planRevert, type RevertPlan } from "../../plan/revert/revert.js";
import { RISKS, type Accepts } from "../../plan/safety/risks.js";
import { mayTakeIo } from "../../plan/safety/weighing.js";
import { groupBy } from "../../util/grouping.js";
import { listSome } from "../../util/text.js";
import { Consent } from "../consent.js";
import { StepLog, type Step } from "../journal/step-log.js";
import { Journal } from "../journal/write.js";
import { requireResetsToBoot } from "../post-apply-checks.js";
import { Guard } from "../run/guard.js";
import { runSteps } from "../run/run-steps.js";
import { HostSession, type LockRequest } from "../session.js";
import { undoneBy } from "./undone.js";

export interface Rollback {
  host: string;
  session: HostSession;
  lock: LockRequest;
  journal: Journal;
  consent: Consent;
  /** The host before the first step. */
  found: Observed;
  sent: Step[];
}

function leftProblems(left: Map<string, Risk>, { conflicts, operations }: RevertPlan): Problem[] {
  const weighs = operations.some((operation) => !isStateChange(operation) && mayTakeIo(operation));
  const ofRisks = [...groupBy(left, ([, risk]) => risk)].map(([risk, marks]): Problem => {
    const devices = marks.map(([device]) => device);
    const steps = risk === "enable-lun" ? "disable" : weighs ? "enables, weights or policy" : "enables";
    return {
      code: "left-in-place",
      objects: devices,
      summary: `It left in place the ${steps} of ${listSome(devices, 8)}, which otherwise ${RISKS[risk]} (${risk})`,
      hint: "Once that is safe, `revert` undoes the rest.",
    };
  });
  const ofConflicts = [...conflicts].map((conflict): Problem => ({
    code: "changed-since",
    summary: `It left in place what has changed since: ${conflict}`,
  }));
  return [...ofRisks, ...ofConflicts];
}

/** Undoes what it safely can of a failed host's steps, and gives the reasons why that is not all. */
export async function rollBack({
  host,
  session,
  lock,
  journal,
  consent,
  found,
  sent,
}: Rollback): Promise<Problem[]> {
  const needs = needsOfOperations(sent.map(({ operation }) => operation));
  const disabled = new Set(
    sent
      .filter(({ operation, result }) => operation.verb === "disable" && result.outcome === "done")
      .map(({ operation }) => keyOf(operation.object)),
  );
  const accepts: Accepts = (risk, now) =>
    consent.acceptsInRollback(host, risk, {
      found: found.luns.get(now.device),
      now,
      disabledHere: disabled.has(now.device),
    });

  await session.lock(lock);
  const reading = await session.read(needs);
  const revertPlan = planRevert(sent, reading.observed);
  const log = new StepLog(journal, host, revertPlan.operations, true);
  const left = new Map<string, Risk>();
  const errors = await problemsDuring(async () => {
    const readBack = await runSteps({
      session,
      log,
      reading,
      needs,
      guard: new Guard(accepts, (lun, risk) => left.set(lun.device, risk)),
    });
    requireResetsToBoot(readBack, revertPlan.operations);
  });
  const undone = undoneBy(sent, revertPlan.contested, log.steps, errors.length === 0);
  return log.end([...errors, ...leftProblems(left, revertPlan)], { run: journal.run, ...undone });
}
