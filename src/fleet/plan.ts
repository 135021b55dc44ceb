import { Consent } from "../apply/consent.js";
import { FleetChecks, withVerdict } from "../assess/checks/fleet-checks.js";
import { failingWhereUnjudged } from "../assess/deviations.js";
import { isUseWorthReading } from "../assess/lun-table.js";
import { planHost } from "../assess/plan-host.js";
import type { FindingCode, Plan, Risk } from "../generated/plan.js";
import { Failure } from "../model/diagnostics.js";
import { joinNeeds } from "../model/needs.js";
import { needsOfFile } from "../plan/needs.js";
import { type Preconditions, preconditionsOf } from "../plan/safety/preconditions.js";
import { compareHosts } from "./compare.js";
import { hostPlanOf, planDocument } from "./documents.js";
import type { Inventory } from "./inventory.js";
import { type ConnectionOptions, type FinishedRun, hostName } from "./survey.js";

export interface FleetPlan {
  document: Plan;
  /** By host, if they were asked for. */
  preconditions: Map<string, Preconditions>;
}

interface PlanRequest {
  forScript: boolean;
  /** Also where no check limits them. */
  sumsPorts: boolean;
  skipUnreadable?: boolean;
  failOn?: FindingCode[];
}

/** With no host read there is no plan, so then none is left out. */
function unreadable(runs: FinishedRun<unknown>[]): FinishedRun<unknown>[] {
  const unread = runs.filter(({ identity }) => !identity);
  return unread.length < runs.length ? unread : [];
}

export async function planFleet(
  inventory: Inventory,
  connection: ConnectionOptions,
  { forScript, sumsPorts, skipUnreadable, failOn }: PlanRequest,
): Promise<FleetPlan> {
  const { fleet, digests } = inventory;
  const { context } = connection;
  const now = context.clock.now();
  const checks = new FleetChecks(inventory.allHosts, now, sumsPorts);
  const runs = await compareHosts(
    inventory,
    connection,
    async (goals, { entry }, noteUse) => {
      const name = hostName(entry, goals.observed.identity);
      // The projection holds the whole host, which must not outlive this call.
      const { after, ...planned } = planHost(goals, {
        desired: entry.desired,
        now,
        moment: "afterPlan",
        fleet: { checks, name },
      });
      if (isUseWorthReading(planned)) await noteUse();
      return {
        ...planned,
        preconditions: forScript ? preconditionsOf(goals, { ...planned, after }) : undefined,
      };
    },
    (desired) => joinNeeds(needsOfFile(desired), checks.needs),
  );
  const verdicts = checks.judge();
  const leftOut = skipUnreadable ? unreadable(runs) : [];
  const skipped = leftOut.length > 0 ? leftOut.map(({ name, errors }) => ({ name, errors })) : undefined;
  const hosts = runs
    .filter((run) => !leftOut.includes(run))
    .map((run) => withVerdict(hostPlanOf(context, run, run.result), verdicts.get(run.name)));
  return {
    document: {
      ...planDocument(context, "plan", failingWhereUnjudged(hosts, failOn), fleet),
      madeFrom: digests,
      failOn,
      skipped,
      portQueues: checks.portQueues(),
    },
    preconditions: new Map(
      runs.flatMap(({ name, result }) => (result?.preconditions ? [[name, result.preconditions]] : [])),
    ),
  };
}

export function isWhole({ hosts }: Plan): boolean {
  return hosts.every(({ status }) => status !== "error");
}

/** What a script must check. Refuses a plan that apply would refuse. */
export function scriptPreconditions(
  { document, preconditions }: FleetPlan,
  allowed: Risk[],
): Map<string, Preconditions> {
  if (!isWhole(document))
    throw new Failure({
      code: "incomplete-plan",
      summary: "No script was written, since not every host could be planned",
    });
  const consent = new Consent(document.hosts, allowed, "saved-plan");
  const refused = document.hosts.flatMap(({ name }) => consent.refusals(name));
  if (refused.length > 0) throw new Failure(refused);
  return preconditions;
}
