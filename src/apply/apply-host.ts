import { findingFields, findingsIn, withWarnings } from "../assess/host-fields.js";
import { type Planned, withFreshHealth } from "../assess/plan-host.js";
import type { Finding, FindingCode, HostPlan, HostResult, Operation } from "../generated/plan.js";
import type { Claim } from "../model/device-identifier.js";
import { Failure, type Problem, problemsDuring, problemsOf, type Warning } from "../model/diagnostics.js";
import { HEALTH_CODES } from "../model/finding-codes.js";
import type { ReadRequest } from "../model/needs.js";
import type { Observed } from "../model/observed.js";
import { asRead } from "../plan/projection.js";
import type { Accepts } from "../plan/safety/risks.js";
import { openLunProblems, requireConverged, requireFresh } from "./checks.js";
import { Consent } from "./consent.js";
import { findingProblems } from "./fail-on.js";
import { lunsReached, type Step, StepLog } from "./journal/step-log.js";
import { Journal } from "./journal/write.js";
import { requireResetsToBoot, savedValueWarnings } from "./post-apply-checks.js";
import { rollBack } from "./rollback/rollback.js";
import type { OnUndone } from "./rollback/undone.js";
import { type RunRequest, runSteps } from "./run/run-steps.js";
import { HostSession, type LockRequest } from "./session.js";
import type { TimedReading } from "./timed-reading.js";

/** What a change plans for one host. */
export interface PlannedChange extends Planned {
  /** What would still be to do on the host as it was read back. */
  replan?: (observed: Observed) => Operation[];
  /** The findings on the host as it was read or, given operations, as they will leave it. */
  assess: (observed: Observed, toCome?: Operation[]) => Finding[];
  /** The LUNs that no step names, and whose values `replan` must see afresh. */
  watched?: string[];
  /** The identifiers that its file gives LUNs which other hosts may share. */
  claims?: Claim[];
  /** Set for a revert. */
  onUndone?: OnUndone;
}

/** One host's plan, ready to run. */
export interface Job extends Pick<PlannedChange, "replan" | "assess" | "watched" | "onUndone"> {
  plan: HostPlan;
  session: HostSession;
  needs: ReadRequest;
}

export interface JobOptions {
  journal: Journal;
  lock: LockRequest;
  consent: Consent;
  rollback: boolean;
  failOn: FindingCode[];
  /** Is told of each step that the host answers. */
  onStep: (step: Step) => void;
}

function requireNone(problems: Problem[]): void {
  if (problems.length > 0) throw new Failure(problems);
}

/** The reading that the plan was made from will do if it was taken under the lock, and just now. */
async function readUnderLock(
  { plan, session, needs, assess, onUndone }: Job,
  { lock, failOn }: JobOptions,
  accepts: Accepts,
): Promise<TimedReading> {
  if (session.locked && session.latest && !session.latest.since.isLongAgo) return session.latest;
  await session.lock(lock);
  const reading = await session.read(needs);
  requireFresh(plan.operations, reading.observed, { undoing: onUndone !== undefined, accepts });
  requireNone(openLunProblems(reading.observed, plan.operations));
  if (failOn.length > 0)
    requireNone(findingProblems(assess(reading.observed, plan.operations), failOn, "plan"));
  return reading;
}

/** Runs the steps and reads them back. It throws if one fails, or if the host then has a finding that --fail-on names. */
async function runAndCheck(
  job: Job,
  { failOn }: JobOptions,
  request: RunRequest,
  noted: Noted,
): Promise<void> {
  const operations = request.log.steps.map(({ operation }) => operation);
  const readBack = await runSteps(request);
  noted.warnings.push(...savedValueWarnings(readBack, operations));
  requireResetsToBoot(readBack, operations);
  noted.workLeft = await problemsDuring(() => requireConverged(job.replan?.(readBack) ?? []));
  if (failOn.length === 0) return;
  // A finding can be about what no step touched, so this reads the whole host.
  noted.findings = job.assess((await job.session.read(job.needs)).observed);
  // The work that is left may well remove a finding, unless that is about health.
  const final = noted.workLeft.length > 0 ? failOn.filter((code) => HEALTH_CODES.includes(code)) : failOn;
  const problems = findingProblems(noted.findings, final, "read-back");
  noted.workLeft.push(...problems.filter(({ code }) => code === "cannot-judge"));
  requireNone(problems.filter(({ code }) => code !== "cannot-judge"));
}

/** What a run finds besides its failures. */
interface Noted {
  warnings: Warning[];
  findings: Finding[];
  /** Differences that show only after the steps have succeeded. They are no reason for a rollback. */
  workLeft: Problem[];
}

/** Locks, checks, runs and verifies one host. Never throws: the result says what happened. */
export async function applyHost(job: Job, options: JobOptions): Promise<HostPlan> {
  const { journal, lock, consent, rollback, onStep } = options;
  const { plan, session, needs, watched } = job;
  const { name, nodeName = "", hostname, target = "", sudo, groups } = plan;
  const accepts: Accepts = (risk, lun) => consent.accepts(name, risk, lun);

  const reading = await readUnderLock(job, options, accepts).catch(problemsOf);
  const found = Array.isArray(reading) ? undefined : reading.observed;
  const operations = found ? asRead(plan.operations, found) : plan.operations;
  const luns = found && lunsReached(found, operations);
  journal.add([{ type: "host", host: name, nodeName, hostname, target, sudo, groups, luns }]);
  const log = new StepLog(journal, name, operations, false);
  const noted: Noted = { warnings: [], findings: findingsIn(plan), workLeft: [] };
  const failures = Array.isArray(reading)
    ? reading
    : await problemsDuring(() =>
        runAndCheck(job, options, { session, log, reading, needs, accepts, watched, onStep }, noted),
      );
  const errors = log.end(failures.length > 0 ? failures : noted.workLeft);

  const result: HostResult = {
    outcome: errors.length > 0 ? "failed" : "changed",
    steps: log.steps.map((step) => step.result),
  };
  const { sent } = log;
  if (failures.length > 0 && rollback && found && sent.length > 0 && !session.stop.aborted) {
    const problems = await rollBack({ host: name, session, lock, journal, consent, found, sent });
    result.rollback = problems.length > 0 ? "failed" : "done";
    errors.push(
      ...problems.map((problem) => ({
        ...problem,
        summary: `The rollback did not finish. ${problem.summary}`,
      })),
    );
  } else if (sent.length > 0) noted.warnings.push(...(job.onUndone?.(name, log.steps, errors) ?? []));

  const findings = session.latest
    ? withFreshHealth(
        { ...plan, ...findingFields(noted.findings) },
        session.context.clock.now(),
        session.latest.observed,
      )
    : noted.findings;
  await session.close();
  return {
    ...withWarnings(plan, noted.warnings),
    status: errors.length > 0 ? "error" : "changes",
    operations,
    ...findingFields(findings),
    errors,
    result,
  };
}
