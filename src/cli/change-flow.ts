// What apply and revert share: plan every host, show it, ask, roll out, report.
import { setMaxListeners } from "node:events";
import { hostname, userInfo } from "node:os";
import { join } from "node:path";
import { applyHost, type Job } from "../apply/apply-host.js";
import { Journal } from "../apply/journal.js";
import { rollOut } from "../apply/rollout.js";
import { HostSession, interrupted, type LockRequest } from "../apply/session.js";
import type { HostPlan, Operation, Plan } from "../generated/plan.js";
import { problemsOf } from "../model/failure.js";
import type { Needs, Observed } from "../model/observed.js";
import { count } from "../model/text.js";
import { refusedRisks } from "../plan/allowance.js";
import type { Planned } from "../plan/plan.js";
import { planJson } from "../report/json.js";
import { planText } from "../report/plan-text.js";
import { resultText } from "../report/result-text.js";
import { confirm } from "./confirm.js";
import { EXIT } from "./exit-status.js";
import type { Inventory, Member } from "./inventory.js";
import type { ChangeOptions } from "./options.js";
import { withProgress } from "./progress.js";
import { hostPlanOf, planDocument, visitAll } from "./survey.js";
import { showHostErrors, showProblems } from "./show-errors.js";
import { note, print, styleOf } from "./terminal.js";

/** Where a change's operations come from: a file, a saved plan or a journal. */
export interface ChangeSource extends Inventory {
  command: "apply" | "revert";
  /** Whether a person has already agreed. */
  approved: boolean;
  needsOf: (member: Member) => Needs;
  plan: (observed: Observed, member: Member) => Planned;
  /** What would still be to do on the host as it was read back. */
  replan?: (observed: Observed, member: Member) => Operation[];
  /** The node name that the host must have. */
  nodeNameOf?: (member: Member) => string | undefined;
}

/** Connections stay open from planning to changing, up to this many. The others are made again. */
const MOST_WAITING_CONNECTIONS = 64;
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

function whoAmI(): string {
  let user = process.env.USER ?? "someone";
  try {
    user = userInfo().username;
  } catch {
    // A container's user may have no name.
  }
  return `${user}@${hostname()} (scsicfg, pid ${process.pid})`.replace(/[^ -~]/g, "?");
}

function defaultJournal(command: string): string {
  return join(
    ".scsicfg",
    `${command}-${new Date().toISOString().replace(/[-:]|\.\d+/g, "")}-${process.pid}.jsonl`,
  );
}

class ChangeFlow {
  private readonly sessions: HostSession[] = [];
  private readonly lock: LockRequest;

  constructor(
    private readonly source: ChangeSource,
    private readonly options: ChangeOptions,
    private readonly stop: AbortSignal,
  ) {
    const onWait = (holder: string, nodeName: string): void =>
      note(`${nodeName} is locked by ${holder}. Waiting up to ${options.lockTimeout} s.`);
    this.lock = { by: whoAmI(), timeout: options.lockTimeout, onWait };
  }

  async run(): Promise<number> {
    const { command, fleet } = this.source;
    const planned = await this.planAll();
    const plan = planDocument(
      command,
      planned.map((each) => each.plan),
      fleet,
    );
    const stream = this.options.format === "json" ? "stderr" : "stdout";
    const isOneError = !fleet && plan.hosts[0]?.status === "error";
    if (!isOneError)
      print(planText(plan, { style: styleOf(stream), verbose: this.options.verbose ?? false }), stream);

    const jobs = planned.flatMap(({ job }) => job ?? []);
    let journal: Journal | undefined;
    try {
      for (const host of plan.hosts)
        host.errors.push(...refusedRisks(host.name, host.operations, this.options.allow ?? []));
      if (plan.hosts.some(({ errors }) => errors.length > 0)) return this.report(plan, new Map());
      if (jobs.length > 0 && !this.source.approved) await confirm(question(jobs), this.stop);
      if (this.stop.aborted) throw interrupted();
      if (jobs.length > 0 || this.options.journal !== undefined) {
        journal = new Journal(this.options.journal ?? defaultJournal(command), {
          command,
          by: this.lock.by,
          fleet,
        });
      }
    } catch (error) {
      showProblems(problemsOf(error));
      this.report(plan, new Map());
      return EXIT.error;
    }
    const results = journal ? await this.changeAll(jobs, journal) : new Map<HostPlan, HostPlan>();
    journal?.close();
    return this.report({ ...plan, journal: journal?.file }, results);
  }

  async close(): Promise<void> {
    await Promise.all(this.sessions.map((session) => session.close()));
  }

  private async planAll(): Promise<{ plan: HostPlan; job?: Job }[]> {
    const { members, approved, needsOf, plan, replan, nodeNameOf } = this.source;
    const { timeout, disableTimeout } = this.options;
    // With one host and no question to wait for, a single reading under the lock serves plan and check alike.
    const lockFirst = approved && members.length === 1;
    let waiting = 0;
    const visits = await visitAll(members, this.options, async (visit) => {
      const { member } = visit;
      const session = new HostSession(
        member.target,
        { sudo: member.sudo, timeout, disableTimeout, shielded: true },
        this.stop,
        nodeNameOf?.(member),
      );
      this.sessions.push(session);
      let keepOpen = false;
      try {
        if (lockFirst) await session.lock(this.lock);
        const needs = needsOf(member);
        const observed = await session.observe(needs);
        visit.nodeName = observed.nodeName;
        const planned = plan(observed, member);
        keepOpen = planned.operations.length > 0 && waiting++ < MOST_WAITING_CONNECTIONS;
        return { planned, session, needs, lockedReading: lockFirst ? observed : undefined };
      } finally {
        if (!keepOpen) await session.close();
      }
    });
    return visits.map((visit) => {
      const hostPlan = hostPlanOf(visit, visit.result?.planned);
      if (!visit.result || hostPlan.status !== "changes") return { plan: hostPlan };
      return {
        plan: hostPlan,
        job: {
          ...visit.result,
          plan: hostPlan,
          replan: replan && ((observed) => replan(observed, visit.member)),
        },
      };
    });
  }

  private async changeAll(jobs: Job[], journal: Journal): Promise<Map<HostPlan, HostPlan>> {
    const { allow: allowed = [], rollback = false, batch, maxFailures, parallel } = this.options;
    const results = new Map<HostPlan, HostPlan>();
    const total = jobs.reduce((sum, { plan }) => sum + plan.operations.length, 0);
    await withProgress("Applying", total, (onStep) =>
      rollOut(jobs, { batch, maxFailures, parallel, stop: this.stop }, async (job) => {
        const result = await applyHost(job, { journal, lock: this.lock, allowed, rollback, onStep });
        results.set(job.plan, result);
        return result.errors.length === 0;
      }),
    );
    return results;
  }

  private report(plan: Plan, results: Map<HostPlan, HostPlan>): number {
    const hosts = plan.hosts.map((host) => results.get(host) ?? untouched(host));
    const outcome = { ...plan, hosts };
    showHostErrors(hosts, plan.fleet);
    if (this.options.format === "json") print(planJson(outcome));
    else print(resultText(outcome, { style: styleOf("stdout"), verbose: this.options.verbose ?? false }));
    return hosts.every(({ result }) => result?.outcome === "changed" || result?.outcome === "in-sync")
      ? EXIT.done
      : EXIT.error;
  }
}

function question(jobs: Job[]): string {
  const operations = jobs.reduce((sum, { plan }) => sum + plan.operations.length, 0);
  const hosts = jobs.length === 1 ? (jobs[0]?.plan.name ?? "") : `${jobs.length} hosts`;
  return `Run ${count(operations, "operation")} on ${hosts}?`;
}

function untouched(host: HostPlan): HostPlan {
  const outcome = host.errors.length > 0 ? "failed" : host.status === "in-sync" ? "in-sync" : "not-tried";
  const steps = host.operations.map(() => ({ outcome: "not-tried" as const }));
  return { ...host, status: outcome === "failed" ? "error" : host.status, result: { outcome, steps } };
}

export async function runChange(source: ChangeSource, options: ChangeOptions): Promise<number> {
  const interrupt = new AbortController();
  setMaxListeners(0, interrupt.signal);
  for (const signal of SIGNALS) {
    process.on(signal, () => {
      if (!interrupt.signal.aborted) note("Stopping: a running step will finish, and no more will be sent.");
      interrupt.abort();
    });
  }
  const flow = new ChangeFlow(source, options, interrupt.signal);
  try {
    return await flow.run();
  } finally {
    await flow.close();
  }
}
