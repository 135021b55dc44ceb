import type { LunAtRisk, Operation, StepResult } from "../../generated/plan.js";
import { type Problem, problemsOf } from "../../model/diagnostics.js";
import { type Observed, runningNow } from "../../model/observed.js";
import { deviceOf } from "../../objects/subjects.js";
import type { SentStep } from "../../operations/applied-changes.js";
import type { Journal, Undone } from "./write.js";

export interface Step extends SentStep {
  /** Whether a read-back has shown it as it should be. */
  readBack?: boolean;
}

/** The outcome of each step of one host, kept in memory and in the journal alike. */
export class StepLog {
  steps: Step[] = [];
  private added = 0;
  private readonly about: { host: string; rollback?: true };

  constructor(
    private readonly journal: Journal,
    host: string,
    operations: Operation[],
    rollback: boolean,
  ) {
    for (const operation of operations) this.add(operation);
    this.about = rollback ? { host, rollback } : { host };
  }

  add(operation: Operation): Step {
    const step: Step = { number: ++this.added, operation, result: { outcome: "not-tried" } };
    this.steps.push(step);
    return step;
  }

  replaceUnsent(operations: Operation[]): void {
    this.steps = this.sent;
    for (const operation of operations) this.add(operation);
  }

  get sent(): Step[] {
    return this.steps.filter(({ result }) => result.outcome !== "not-tried");
  }

  /** Returns once the intents are on disk. From then until their answers, the steps are unknown. */
  intend(steps: Step[]): void {
    this.journal.add(
      steps.map(({ number, operation }) => ({ type: "intent", ...this.about, step: number, operation })),
    );
    this.journal.commit();
    for (const step of steps) step.result = { outcome: "unknown" };
  }

  record(step: Step, result: StepResult): void {
    step.result = result;
    this.journal.add([{ type: "outcome", ...this.about, step: step.number, result }]);
  }

  /** Ends the host's part of the journal, and gives `errors` with any that the journal has itself. */
  end(errors: Problem[], undone?: Undone): Problem[] {
    // A success line alone proves nothing, so only a step that was read back ends as done.
    for (const step of this.steps)
      if (step.result.outcome === "done" && !step.readBack)
        this.record(step, { ...step.result, outcome: "unconfirmed" });
    this.journal.add([{ type: "end", ...this.about, errors, undone }]);
    try {
      this.journal.commit();
      return errors;
    } catch (error) {
      const isNew = ({ summary }: Problem): boolean => !errors.some((known) => known.summary === summary);
      return [...errors, ...problemsOf(error).filter(isNew)];
    }
  }
}

/** For `history`, which is asked for a LUN by any of its names. */
export function lunsReached({ luns }: Observed, operations: Operation[]): LunAtRisk[] {
  const devices = new Set(
    operations.flatMap((step) => [deviceOf(step.object), ...step.luns, ...step.lunsAtNextOpen]),
  );
  return [...devices].flatMap((device) => {
    const lun = luns.get(device);
    return lun ? { device, wwid: lun.wwid, alias: runningNow(lun, "alias") || undefined } : [];
  });
}
