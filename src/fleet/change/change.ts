// What apply and revert share: plan every host, show it, ask, roll out.
import { applyHost, type Job } from "../../apply/apply-host.js";
import { Consent } from "../../apply/consent.js";
import type { Step } from "../../apply/journal/step-log.js";
import { defaultJournal, Journal } from "../../apply/journal/write.js";
import { HostSession, interrupted, type LockRequest } from "../../apply/session.js";
import type { Audit, FindingCode, HostPlan, Plan, Risk } from "../../generated/plan.js";
import { problemsDuring } from "../../model/diagnostics.js";
import { count } from "../../util/text.js";
import { planDocument } from "../documents.js";
import type { HostEntry } from "../inventory.js";
import type { ConnectionOptions } from "../survey.js";
import { planChange } from "./plan-change.js";
import { rollOut, type RolloutPolicy } from "./rollout.js";
import type { ChangeSource } from "./sources.js";

export interface ChangeRequest extends ConnectionOptions, RolloutPolicy {
  allow?: Risk[];
  failOn?: FindingCode[];
  rollback?: boolean;
  /** Without one, a run with changes gets a new file. */
  journal?: string;
  lock: LockRequest;
  /** Asked only if there is a journal to write. */
  audit: () => Audit;
  disableTimeout: number;
  show: (plan: Plan) => void;
  /** Rejects unless a person agrees. */
  ask: (question: string, stop: AbortSignal) => Promise<void>;
  warn: (warning: string) => void;
  onStep?: (host: string, step: Step) => void;
}

function stepCount(jobs: Job[]): number {
  return jobs.reduce((sum, { plan }) => sum + plan.operations.length, 0);
}

function untouched(host: HostPlan): HostPlan {
  const outcome = host.errors.length > 0 ? "failed" : host.status === "in-sync" ? "in-sync" : "not-tried";
  const steps = host.operations.map(() => ({ outcome: "not-tried" as const }));
  return { ...host, status: outcome === "failed" ? "error" : host.status, result: { outcome, steps } };
}

class ChangeRun {
  private readonly sessions: HostSession[] = [];
  private readonly results = new Map<HostPlan, HostPlan>();
  private journal: Journal | undefined;

  constructor(
    private readonly source: ChangeSource,
    private readonly request: ChangeRequest,
  ) {}

  async run(): Promise<Plan> {
    const { source, request } = this;
    const { hosts, jobs, consent, noteUnchanged } = await planChange(source, request, request.lock, (entry) =>
      this.openSession(entry),
    );
    const plan = {
      ...planDocument(request.context, source.command, hosts, source.fleet),
      failOn: request.failOn,
    };
    request.show(plan);

    const isWhole = hosts.every(({ errors }) => errors.length === 0);
    const problems = isWhole ? await problemsDuring(() => this.carryOut(jobs, consent, noteUnchanged)) : [];
    const results = hosts.map((host) => this.results.get(host) ?? untouched(host));
    const journalRun = request.journal === undefined ? undefined : this.journal?.run;
    const errors = problems.length > 0 ? problems : undefined;
    return { ...plan, hosts: results, journal: this.journal?.file, journalRun, errors };
  }

  async close(): Promise<void> {
    await Promise.all(this.sessions.map((session) => session.close()));
    this.journal?.close();
  }

  private openSession(entry: HostEntry): HostSession {
    const { context, timeout, disableTimeout, stop } = this.request;
    const connection = { sudo: entry.sudo, timeout, disableTimeout, shielded: true };
    const session = new HostSession(context, entry.target, connection, stop, this.source.identityOf?.(entry));
    this.sessions.push(session);
    return session;
  }

  private async carryOut(jobs: Job[], consent: Consent, noteUnchanged: () => string[]): Promise<void> {
    const { request } = this;
    const { command, fleet, approval } = this.source;
    const { context, lock, rollback = false, failOn = [] } = request;
    if (jobs.length > 0 && approval === "question")
      await request.ask(
        `Run ${count(stepCount(jobs), "operation")} on ${count(jobs.length, "host")}?`,
        request.stop,
      );
    if (request.stop.aborted) throw interrupted();
    for (const warning of noteUnchanged()) request.warn(warning);
    if (jobs.length === 0 && request.journal === undefined) return;

    const journal = new Journal(context, request.journal ?? defaultJournal(context, command));
    const { plannedBy } = this.source;
    journal.begin({
      command,
      by: lock.by,
      fleet,
      audit: { commit: plannedBy?.commit, modified: plannedBy?.modified, ...request.audit() },
      plannedBy,
    });
    this.journal = journal;
    await request.track("apply", stepCount(jobs), (advance) =>
      rollOut(jobs, request, async (job) => {
        const onStep = (step: Step): void => {
          request.onStep?.(job.plan.name, step);
          advance();
        };
        const result = await applyHost(job, { journal, lock, consent, rollback, failOn, onStep });
        for (const warning of result.warnings.slice(job.plan.warnings.length))
          request.warn(`${result.name}: ${warning}`);
        this.results.set(job.plan, result);
        return result.errors.length === 0;
      }),
    );
  }
}

export async function changeHosts(source: ChangeSource, request: ChangeRequest): Promise<Plan> {
  const change = new ChangeRun(source, request);
  try {
    return await change.run();
  } finally {
    await change.close();
  }
}
