import type { StepResult } from "../../generated/plan.js";
import { succeeded, type Write, type WriteReply } from "../../host/host.js";
import { StepLog, type Step } from "../journal/step-log.js";
import { HostSession } from "../session.js";

interface Sender {
  session: HostSession;
  log: StepLog;
  onStep?: (step: Step) => void;
}

/** Journals a batch, sends it, and records each reply. `tooLate` says that the host found the reading too old to go on. */
export async function sendBatch(
  { session, log, onStep }: Sender,
  batch: Map<Step, Write>,
): Promise<{ answered: Step[]; tooLate: boolean }> {
  const [steps, writes] = [[...batch.keys()], [...batch.values()]];
  let answers = 0;
  const onReply = (reply: WriteReply): void => {
    const [step, write] = [steps[answers], writes[answers++]];
    if (!step || !write) return;
    const outcome = !succeeded(write, reply) ? "failed" : write.phrases.length > 0 ? "done" : "unconfirmed";
    log.record(step, { outcome, status: reply.status, reply: reply.text });
    onStep?.(step);
  };
  log.intend(steps);
  let unanswered: StepResult["outcome"] = "unknown";
  try {
    const { tooLate } = await session.lockedHost.write(writes, onReply, session.stop);
    unanswered = "not-tried";
    return { answered: steps.slice(0, answers), tooLate };
  } finally {
    for (const step of steps.slice(answers)) log.record(step, { outcome: unanswered });
  }
}
