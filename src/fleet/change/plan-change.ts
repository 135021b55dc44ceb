// The first half of apply and revert: every host is read and planned before any is changed.
import type { Job } from "../../apply/apply-host.js";
import { openLunProblems } from "../../apply/checks.js";
import { Consent } from "../../apply/consent.js";
import { findingProblems } from "../../apply/fail-on.js";
import type { HostSession, LockRequest } from "../../apply/session.js";
import { withVerdict } from "../../assess/checks/fleet-checks.js";
import { findingsIn } from "../../assess/host-fields.js";
import { isUseWorthReading } from "../../assess/lun-table.js";
import type { FindingCode, HostPlan, Risk } from "../../generated/plan.js";
import { refuseSnapshot } from "../../host/open.js";
import { isListed } from "../../model/needs.js";
import { withUse } from "../../observe/assemble/use.js";
import { hostPlanOf } from "../documents.js";
import type { HostEntry } from "../inventory.js";
import { type ConnectionOptions, forEachHost, noteReading } from "../survey.js";
import type { ChangeSource } from "./sources.js";

/** Connections stay open from planning to changing, up to this many. The others are made again. */
const MOST_WAITING_CONNECTIONS = 64;

/**
 * A plan for each host, with the risks that are not allowed among its errors, and a job for each with changes.
 * `noteUnchanged` journals that a revert found nothing to do on the others, and gives its warnings.
 */
export async function planChange(
  { entries, approval, needsOf, plan, checks }: ChangeSource,
  options: ConnectionOptions & { allow?: Risk[]; failOn?: FindingCode[] },
  lock: LockRequest,
  sessionOf: (entry: HostEntry) => HostSession,
): Promise<{ hosts: HostPlan[]; jobs: Job[]; consent: Consent; noteUnchanged: () => string[] }> {
  for (const { target } of entries) refuseSnapshot(target);
  // With one host and no question to wait for, a single reading under the lock serves plan and check alike.
  const lockFirst = approval !== "question" && entries.length === 1;
  let waiting = 0;
  const runs = await forEachHost(entries, options, async (run) => {
    const [session, wanted] = [sessionOf(run.entry), needsOf(run.entry)];
    let keepOpen = false;
    try {
      const needs = isListed(wanted.list, "use") ? { ...wanted, knownUse: await session.readUse() } : wanted;
      if (lockFirst) await session.lock(lock);
      const { observed } = await session.read(needs);
      noteReading(run, observed);
      const planned = plan(observed, run.entry);
      run.claims = planned.claims;
      run.errors.push(...openLunProblems(observed, planned.operations));
      if (!observed.use && isUseWorthReading(planned))
        noteReading(run, withUse(observed, await session.readUse()));
      keepOpen = planned.operations.length > 0 && waiting++ < MOST_WAITING_CONNECTIONS;
      return { planned, session, needs };
    } finally {
      if (!keepOpen) await session.close();
      else if (!lockFirst) session.latest = undefined;
    }
  });

  const verdicts = checks?.judge();
  const planned = runs.map((run) => ({
    ...run.result,
    host: withVerdict(hostPlanOf(options.context, run, run.result?.planned), verdicts?.get(run.name)),
  }));
  const hosts = planned.map(({ host }) => host);
  const consent = new Consent(hosts, options.allow ?? [], approval);
  const jobs = planned.flatMap(({ host, session, needs, planned: change }): Job[] => {
    host.errors.push(...findingProblems(findingsIn(host), options.failOn ?? [], "plan"));
    if (!session || !needs || !change || host.status !== "changes") return [];
    host.errors.push(...consent.refusals(host.name));
    const { replan, assess, watched, onUndone } = change;
    return [{ plan: host, session, needs, replan, assess, watched, onUndone }];
  });
  const noteUnchanged = (): string[] =>
    planned.flatMap(({ host: { name, status }, planned: change }) =>
      status === "in-sync"
        ? (change?.onUndone?.(name, [], [], lockFirst) ?? []).map(({ summary }) => `${name}: ${summary}`)
        : [],
    );
  return { hosts, jobs, consent, noteUnchanged };
}
