import type { Write } from "../../host/host.js";
import { Failure, problemsDuring } from "../../model/diagnostics.js";
import { readEach, type ReadList, type ReadRequest } from "../../model/needs.js";
import type { Observed } from "../../model/observed.js";
import { successPhrases, writeArgv } from "../../operations/types.js";
import { mayTakeIo } from "../../plan/safety/io-steps.js";
import type { Accepts } from "../../plan/safety/risks.js";
import { type Step, StepLog } from "../journal/step-log.js";
import { HostSession } from "../session.js";
import { OLDEST_READING_SECONDS, type TimedReading } from "../timed-reading.js";
import { guard } from "./guard.js";
import { ProvenReplies } from "./proven-replies.js";
import { readsToJudge, readsToVerify, refusalOf, settle } from "./read-back.js";
import { sendBatch } from "./send-batch.js";
import { stagesOf } from "./stages.js";

/** Batches double up to this size, so a lost connection never leaves more steps unknown than are done, plus one. */
const LARGEST_BATCH = 128;
/** Where a reading of all that is to be disabled is old when it arrives, only so many steps' LUNs are read at a time. */
const STEPS_OF_A_SMALL_READING = 8;
/** A host that finds each new reading too old has a clock that cannot be used. */
const MOST_WASTED_READINGS = 3;

export interface RunRequest {
  session: HostSession;
  log: StepLog;
  /** The host as it was read under the lock just now. */
  reading: TimedReading;
  needs: ReadRequest;
  accepts: Accepts;
  /** LUNs whose values the last read-back must cover too. */
  watched?: string[];
  onStep?: (step: Step) => void;
}

const isGuarded = ({ operation }: Step): boolean => mayTakeIo(operation);

class Run {
  private reading: TimedReading;
  /** The steps that are yet to be sent. */
  private remaining: Step[];
  /** Those that were sent since the last read-back. */
  private unread: Step[] = [];
  /** The guarded steps that the reading covers, once it has been judged. */
  private cleared: Set<Step> | undefined;
  private readsAreSlow = false;
  private wastedReadings = 0;
  private isFullyReadBack = true;
  private readonly proven = new ProvenReplies();
  private readonly stages: Map<Step, number>;

  constructor(private readonly request: RunRequest) {
    this.reading = request.reading;
    this.remaining = request.log.steps.filter(({ result }) => result.outcome === "not-tried");
    this.stages = stagesOf(this.remaining);
  }

  private get observed(): Observed {
    return this.reading.observed;
  }

  /** Each turn does the one thing that the next step still waits for, or else sends it. */
  async all(): Promise<Observed> {
    this.judge(this.remaining.filter(({ operation }) => operation.verb === "enable"));
    for (let [next] = this.remaining; next; [next] = this.remaining) {
      if (this.startsStage(next)) await this.readBack();
      else if (this.needsNewReading(next)) await this.refresh();
      else if (this.needsJudging(next)) this.clear();
      else await this.send(this.nextBatch(this.stages.get(next)));
    }
    if (!this.isFullyReadBack) await this.readBack();
    return this.observed;
  }

  private startsStage(step: Step): boolean {
    const previous = this.unread.at(-1);
    return previous !== undefined && this.stages.get(previous) !== this.stages.get(step);
  }

  private needsNewReading(step: Step): boolean {
    return isGuarded(step) && (this.reading.since.isLongAgo || this.cleared?.has(step) === false);
  }

  private needsJudging(step: Step): boolean {
    return isGuarded(step) && !this.cleared;
  }

  /** The steps whose LUNs a reading is to cover. */
  private get upcoming(): Step[] {
    const [next] = this.remaining;
    return next && isGuarded(next)
      ? this.remaining.slice(0, this.readsAreSlow ? STEPS_OF_A_SMALL_READING : undefined)
      : [];
  }

  private judge(steps: Step[]): void {
    guard(this.observed, steps, this.request.accepts);
  }

  private clear(): void {
    this.cleared = new Set(this.upcoming);
    this.judge(this.remaining);
  }

  private async refresh(): Promise<void> {
    if (this.wastedReadings++ > MOST_WASTED_READINGS) {
      throw new Failure({
        code: "old-reading",
        summary: `Stopped before step ${this.remaining[0]?.number ?? 0}: no reading of the paths was younger than ${OLDEST_READING_SECONDS} s when it was needed`,
        hint: "Check the network, and that `date` works on the host. Then apply again.",
      });
    }
    await this.readBack();
    this.readsAreSlow ||= this.reading.since.isLongAgo;
  }

  private writeOf({ operation }: Step): Write {
    const phrases = successPhrases(operation);
    return {
      // Rebuilt from the operation's fields: the text of a saved plan is never run.
      argv: writeArgv(operation),
      phrases,
      provenReplies: phrases.length === 0 ? this.proven.of(this.observed, operation) : undefined,
      within: mayTakeIo(operation) ? OLDEST_READING_SECONDS : undefined,
    };
  }

  private nextBatch(stage: number | undefined): Map<Step, Write> {
    const sent = this.request.log.steps.length - this.remaining.length;
    const batch = new Map<Step, Write>();
    for (const step of this.remaining.slice(0, Math.min(Math.max(sent, 1), LARGEST_BATCH))) {
      if (this.stages.get(step) !== stage || (isGuarded(step) && !this.cleared?.has(step))) break;
      const write = this.writeOf(step);
      batch.set(step, write);
      // With no reply proven, the host would stop here anyway.
      if (write.provenReplies?.length === 0) break;
    }
    return batch;
  }

  private async send(batch: Map<Step, Write>): Promise<void> {
    const { session } = this.request;
    session.stopIfInterrupted();
    const { answered, tooLate } = await sendBatch(this.request, batch);
    this.remaining = this.remaining.slice(answered.length);
    this.unread.push(...answered);
    const last = answered.at(-1);
    if (last) [this.isFullyReadBack, this.wastedReadings] = [false, 0];

    if (last?.result.outcome === "failed") {
      // Some of the step's attributes may have been applied.
      this.remaining = [];
      throw new Failure([refusalOf(last), ...(await problemsDuring(() => this.readBack()))]);
    }
    if (last?.result.outcome === "unconfirmed" && !this.proven.covers(this.observed, last)) {
      const before = this.observed;
      await this.readBack();
      return this.proven.add(before, last);
    }
    if (tooLate) return this.refresh();
    if (answered.length === batch.size) return;
    session.stopIfInterrupted();
    throw new Failure({
      code: "connection-lost",
      summary: "The host's shell stopped, or lost its lock, between two steps",
      hint: "Apply again.",
    });
  }

  /** Reads back the latest steps, or at the end all of them, together with what the next ones must be judged on. */
  private async readBack(): Promise<void> {
    const { session, log, needs, watched = [], reading: first } = this.request;
    const isLast = this.remaining.length === 0;
    const steps = isLast ? log.sent : this.unread;
    const list: ReadList = [
      ...readsToVerify(this.observed, steps),
      ...readsToJudge(this.observed, this.upcoming),
      ...(isLast ? [["health"] as const, ...readEach("lunValues", watched)] : []),
    ];
    this.reading = await session.reread(needs, this.observed, list, this.readsAreSlow ? "answered" : "asked");
    [this.unread, this.cleared, this.isFullyReadBack] = [[], undefined, isLast];
    const problems = settle(log, steps, this.observed, first.observed);
    if (problems.length > 0) throw new Failure(problems);
  }
}

/** Runs a host's steps and reads them back. Throws at the first failure; the log then says how far it got. */
export function runSteps(request: RunRequest): Promise<Observed> {
  return new Run(request).all();
}
