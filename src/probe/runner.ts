// Makes a probe's trials one by one, each journaled and read back.
import { type Step, StepLog } from "../apply/journal/step-log.js";
import { Journal } from "../apply/journal/write.js";
import { guard } from "../apply/run/guard.js";
import { readsToJudge, readsToVerify, refusalOf, settle } from "../apply/run/read-back.js";
import { sendBatch } from "../apply/run/send-batch.js";
import { HostSession } from "../apply/session.js";
import { OLDEST_READING_SECONDS } from "../apply/timed-reading.js";
import { Failure } from "../model/diagnostics.js";
import type { ReadList, ReadRequest } from "../model/needs.js";
import type { Observed } from "../model/observed.js";
import { deviceOf } from "../objects/subjects.js";
import { successPhrases } from "../operations/types.js";
import { asRead } from "../plan/projection.js";
import { commandLine } from "../scsimgr/quoting.js";
import type { Results, Trial } from "./script.js";
import { Transcript } from "./transcript.js";

export class ProbeRunner {
  readonly results: Results = {};
  /** The trials that change the host. Revert needs these alone, so the others are journaled as their rollback. */
  readonly doing: StepLog;
  private readonly undoing: StepLog;

  constructor(
    private readonly session: HostSession,
    journal: Journal,
    host: string,
    private readonly transcript: Transcript,
    private readonly needs: ReadRequest,
    private observed: Observed,
  ) {
    this.doing = new StepLog(journal, host, [], false);
    this.undoing = new StepLog(journal, host, [], true);
  }

  /** Throws if a trial that should work does not. */
  async make({ name, operation, undoes, mayFail, condition }: Trial): Promise<void> {
    if (condition?.holds(this.observed, this.results) === false) return;
    const log = undoes ? this.undoing : this.doing;
    const step = log.add(asRead([operation], this.observed)[0] ?? operation);
    const isDisable = operation.verb === "disable";
    if (isDisable) await this.requireHarmless(step);

    const before = this.observed;
    const write = {
      argv: operation.argv,
      phrases: successPhrases(operation),
      within: isDisable ? OLDEST_READING_SECONDS : undefined,
    };
    const { answered } = await sendBatch({ session: this.session, log }, new Map([[step, write]]));
    if (answered.length === 0)
      throw new Failure({
        code: "old-reading",
        summary: `The host did not run \`${commandLine(operation.argv)}\`: the lock was lost, or the reading had grown old`,
      });
    this.transcript.add(operation.argv, {
      stdout: `${step.result.reply ?? ""}\n`,
      stderr: [],
      status: step.result.status ?? 0,
    });

    const list = readsToVerify(before, [step]);
    // Whether a disabled path still answers is one of the questions.
    if (operation.object.kind === "path") list.push(["pathValues", operation.object.device]);
    await this.reread(list);
    const wasRefused = step.result.outcome === "failed";
    const misses = settle(log, [step], this.observed, before);
    this.results[name] = { result: step.result, after: this.observed, replies: this.transcript.latest() };
    if (!mayFail && step.result.outcome !== "done") throw new Failure(wasRefused ? refusalOf(step) : misses);
  }

  private async reread(list: ReadList): Promise<void> {
    this.observed = (await this.session.reread(this.needs, this.observed, list, "answered")).observed;
  }

  private async requireHarmless(step: Step): Promise<void> {
    const device = deviceOf(step.operation.object);
    await this.reread(readsToJudge(this.observed, [step]));
    if (this.observed.luns.get(device)?.open)
      throw new Failure({
        code: "unfit-disk",
        summary: `${device} has been opened, so the probe stops`,
        hint: "Choose a disk that nothing uses.",
      });
    guard(this.observed, [step], () => false);
  }
}
