// The revert that a failed apply runs itself.
import { type Problem, problemsDuring } from "../../model/diagnostics.js";
import type { Observed } from "../../model/observed.js";
import { identityOf, lunReplacement } from "../../objects/lun.js";
import { keysOf } from "../../objects/subjects.js";
import { mayHaveRun } from "../../operations/applied-changes.js";
import { needsOfRevert } from "../../plan/needs.js";
import type { RevertPlan } from "../../plan/revert/revert.js";
import type { Accepts } from "../../plan/safety/risks.js";
import { commandLine } from "../../scsimgr/quoting.js";
import { listSome } from "../../util/text.js";
import { Consent } from "../consent.js";
import { type Step, StepLog } from "../journal/step-log.js";
import { Journal } from "../journal/write.js";
import { requireResetsToBoot } from "../post-apply-checks.js";
import { runSteps } from "../run/run-steps.js";
import { HostSession, type LockRequest } from "../session.js";
import { HeldBack } from "./held-back.js";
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

/** How often it plans anew, when a reading during the rollback shows a new risk. */
const MOST_PLANS = 5;

function acceptsOf({ host, consent, found, sent }: Rollback): Accepts {
  const disabled = keysOf(
    sent
      .filter(({ result }) => ["done", "unconfirmed"].includes(result.outcome))
      .map(({ operation }) => operation),
    "disable",
  );
  return (risk, now) => {
    const earlier = found.luns.get(now.device);
    const isSame =
      earlier !== undefined && lunReplacement(now.device, now, identityOf(earlier)) === undefined;
    return consent.acceptsInRollback(host, risk, {
      found: isSame ? earlier : undefined,
      now,
      disabledHere: isSame && disabled.has(now.device),
    });
  };
}

function notUndone(sent: Step[], undone: number[]): Problem[] {
  const left = mayHaveRun(sent).filter(({ number }) => !undone.includes(number));
  const commands = left.map(({ number, operation }) => `${number} (\`${commandLine(operation.argv)}\`)`);
  if (left.length === 0) return [];
  return [
    {
      code: "left-in-place",
      summary: `It stopped before it had undone ${left.length > 1 ? "steps" : "step"} ${listSome(commands, 5)}`,
      hint: "Fix the cause. `revert` then undoes the rest.",
    },
  ];
}

/** Undoes what it safely can of a failed host's steps, and gives the reasons why that is not all. */
export async function rollBack(rollback: Rollback): Promise<Problem[]> {
  const { host, session, lock, journal, sent } = rollback;
  const [needs, accepts] = [needsOfRevert(sent), acceptsOf(rollback)];
  const held = new HeldBack(sent, accepts);
  const log = new StepLog(journal, host, [], true);
  let plan: RevertPlan | undefined;
  const attempt = async (): Promise<void> => {
    await session.lock(lock);
    const reading = await session.read(needs);
    plan = held.planRevert(reading.observed);
    log.replaceUnsent(plan.operations);
    requireResetsToBoot(await runSteps({ session, log, reading, needs, accepts }), plan.operations);
  };

  let errors = await problemsDuring(attempt);
  for (let plans = 1; plans < MOST_PLANS && errors[0]?.code === "risk-appeared"; plans++)
    errors = await problemsDuring(attempt);

  const { contested = new Set<string>(), conflicts = [] } = plan ?? {};
  const undone = undoneBy(sent, contested, log.steps, errors.length === 0);
  const left = [
    ...held.problems(),
    ...[...conflicts].map((conflict): Problem => ({
      code: "changed-since",
      summary: `It did not undo a step, since ${conflict}`,
    })),
    ...(errors.length > 0 ? notUndone(sent, undone.steps) : []),
  ];
  return log.end([...errors, ...left], { run: journal.run, ...undone });
}
