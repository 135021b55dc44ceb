import type { Operation, StepResult } from "../generated/plan.js";
import type { Problem } from "../model/failure.js";
import type { SentStep } from "../plan/revert.js";
import type { Journal } from "./journal.js";

export interface Step extends SentStep {
  /** From 1. */
  number: number;
}

/** The outcome of each step of one host, kept in memory and in the journal alike. */
export class StepLog {
  readonly steps: Step[];
  private readonly about: { host: string; rollback?: true };

  constructor(
    private readonly journal: Journal,
    host: string,
    operations: Operation[],
    rollback: boolean,
  ) {
    this.steps = operations.map((operation, index) => ({
      number: index + 1,
      operation,
      result: { outcome: "not-tried" },
    }));
    this.about = rollback ? { host, rollback } : { host };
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

  end(errors: Problem[]): void {
    this.journal.add([{ type: "end", ...this.about, errors }]);
    this.journal.commit();
  }
}
