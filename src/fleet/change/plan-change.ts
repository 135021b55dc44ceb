// The first half of apply and revert: every host is read and planned before any is changed.
import type { Job } from "../../apply/apply-host.js";
import { Consent } from "../../apply/consent.js";
import { findingProblems } from "../../apply/fail-on.js";
import type { HostSession, LockRequest } from "../../apply/session.js";
import { withVerdict } from "../../assess/checks/fleet-checks.js";
import type { FindingCode, HostPlan, Risk } from "../../generated/plan.js";
import { refuseSnapshot } from "../../host/open.js";
import { hostPlanOf } from "../documents.js";
import type { Member } from "../inventory.js";
import { visitAll, type Reach } from "../survey.js";
import type { ChangeSource } from "./sources.js";

/** Connections stay open from planning to changing, up to this many. The others are made again. */
const MOST_WAITING_CONNECTIONS = 64;

/**
 * A plan for each host, with the risks that are not allowed among its errors, and a job for each with changes.
 * `noteUnchanged` journals that a revert found nothing to do on the others, and gives its warnings.
 */
export async function planChange(
  { members, approval, needsOf, plan, checks }: ChangeSource,
  options: Reach & { allow?: Risk[]; failOn?: FindingCode[] },
  lock: LockRequest,
  sessionOf: (member: Member) => HostSession,
): Promise<{ hosts: HostPlan[]; jobs: Job[]; consent: Consent; noteUnchanged: () => string[] }> {
  for (const { target } of members) refuseSnapshot(target);
  // With one host and no question to wait for, a single reading under the lock serves plan and check alike.
  const lockFirst = approval !== "question" && members.length === 1;
  let waiting = 0;
  const visits = await visitAll(members, options, async (visit) => {
    const [session, needs] = [sessionOf(visit.member), needsOf(visit.member)];
    let keepOpen = false;
    try {
      if (lockFirst) await session.lock(lock);
      const { observed } = await session.read(needs);
      visit.identity = observed.identity;
      const planned = plan(observed, visit.member);
      visit.claims = planned.claims;
      keepOpen = planned.operations.length > 0 && waiting++ < MOST_WAITING_CONNECTIONS;
      return { planned, session, needs };
    } finally {
      if (!keepOpen) await session.close();
      else if (!lockFirst) session.latest = undefined;
    }
  });

  const verdicts = checks?.judge();
  const planned = visits.map((visit) => ({
    ...visit.result,
    host: withVerdict(hostPlanOf(options.context, visit, visit.result?.planned), verdicts?.get(visit.name)),
  }));
  const hosts = planned.map(({ host }) => host);
  const consent = new Consent(hosts, options.allow ?? [], approval);
  const jobs = planned.flatMap(({ host, session, needs, planned: change }): Job[] => {
    host.errors.push(...findingProblems(host.findings, options.failOn ?? [], "plan"));
    if (!session || !needs || !change || host.status !== "changes") return [];
    host.errors.push(...consent.refusals(host.name));
    const { replan, assess, watched, onUndone } = change;
    return [{ plan: host, session, needs, replan, assess, watched, onUndone }];
  });
  const noteUnchanged = (): string[] =>
    planned.flatMap(({ host: { name, status }, planned: change }) =>
      status === "in-sync"
        ? (change?.onUndone?.(name, [], [], lockFirst) ?? []).map((warning) => `${name}: ${warning}`)
        : [],
    );
  return { hosts, jobs, consent, noteUnchanged };
}
