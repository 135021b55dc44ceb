import { FleetChecks, withVerdict } from "../assess/checks/fleet-checks.js";
import { failingFindings, failingWhereUnjudged } from "../assess/deviations.js";
import {
  declaredSettings,
  differencesOf,
  type DriftReport,
  type HostDetail,
  missedSettings,
  rebootChanges,
} from "../assess/drift/drift.js";
import { changesBetween, uncomparedWarnings, withCauses } from "../assess/drift/since.js";
import { topologyOf } from "../assess/drift/topology.js";
import { isUseWorthReading } from "../assess/lun-table.js";
import { planHost, type Planned } from "../assess/plan-host.js";
import { singlePointsOf } from "../assess/what-if.js";
import type { FindingCode, HostChange, HostPlan } from "../generated/plan.js";
import { FINDING_CODES, FLEET_CODES } from "../model/finding-codes.js";
import { joinNeeds } from "../model/needs.js";
import { ENDPOINT_READS } from "../objects/kinds.js";
import { Goals } from "../plan/goals.js";
import { ALL_NEEDS, needsOfFile } from "../plan/needs.js";
import { compareHosts } from "./compare.js";
import { hostPlanOf, planDocument } from "./documents.js";
import { type Earlier, earlierReading } from "./earlier.js";
import type { Inventory } from "./inventory.js";
import { type ConnectionOptions, hostName } from "./survey.js";

interface DriftRequest {
  strict?: boolean;
  failOn?: FindingCode[];
  /** An earlier snapshot, or a folder of them. */
  since?: string;
  drawsPaths: boolean;
}

type HostDrift = Planned & Pick<HostPlan, "differences" | "reboot" | "since"> & { detail: HostDetail };

function driftOfHost(
  name: string,
  goals: Goals,
  { operations, findings, warnings }: Planned,
  earlier: Earlier | undefined,
  drawsPaths: boolean,
): HostDrift {
  const { observed } = goals;
  const differences = differencesOf(goals, operations);
  // Programs that know only the older kinds of object meet an HBA only if their file has one.
  const isReported = ({ object }: HostChange): boolean => object.kind !== "hba" || goals.optedIn.has("hba");
  const caused =
    earlier &&
    withCauses(differences, changesBetween(earlier.observed, observed).filter(isReported), [
      earlier.observed,
      observed,
    ]);
  return {
    operations,
    findings,
    warnings: [...warnings, ...(earlier ? uncomparedWarnings(earlier.observed, observed) : [])],
    differences: caused?.differences ?? differences,
    reboot: rebootChanges(goals),
    since: caused && { takenAt: earlier.takenAt, changes: caused.others },
    detail: {
      luns: observed.luns.size,
      settings: declaredSettings(goals),
      missed: missedSettings(goals),
      topology: drawsPaths ? topologyOf(observed) : [],
      points: drawsPaths ? singlePointsOf(name, observed).points : [],
    },
  };
}

export async function driftOfFleet(
  inventory: Inventory,
  connection: ConnectionOptions,
  request: DriftRequest,
): Promise<DriftReport> {
  const { strict = false, drawsPaths, since: place } = request;
  const failOn = strict ? [...FINDING_CODES] : request.failOn;
  // With --limit, --strict speaks of the chosen hosts, and not of what only the whole fleet shows.
  const isPartial = strict && inventory.entries.length < inventory.allHosts.length;
  const judged = failOn?.filter(
    (code) => !isPartial || !FLEET_CODES.includes(code) || request.failOn?.includes(code),
  );
  const { context } = connection;
  const now = context.clock.now();
  const checks = new FleetChecks(inventory.allHosts, now, drawsPaths);
  const runs = await compareHosts(
    inventory,
    connection,
    async (goals, run, noteUse) => {
      const earlier =
        place === undefined ? undefined : await earlierReading(context.fs, place, run, goals.observed);
      const name = hostName(run.entry, goals.observed.identity);
      const planned = planHost(goals, {
        desired: run.entry.desired,
        now,
        moment: "now",
        fleet: { checks, name },
      });
      if (isUseWorthReading({ findings: planned.findings })) await noteUse();
      return driftOfHost(name, goals, planned, earlier, drawsPaths);
    },
    (desired) =>
      joinNeeds(
        needsOfFile(desired),
        // A port's cap bears on whether its LUNs have I/O.
        place === undefined ? { list: drawsPaths ? ENDPOINT_READS : [["port"]] } : ALL_NEEDS,
      ),
  );
  const verdicts = checks.judge();
  const hosts = runs.map((run): HostPlan => {
    const host = withVerdict(hostPlanOf(context, run, run.result), verdicts.get(run.name));
    const { differences, reboot, since } = run.result ?? {};
    const fails = host.status === "in-sync" && failingFindings(host.findings, failOn ?? []).length > 0;
    return { ...host, status: fails ? "changes" : host.status, differences, reboot, since };
  });
  const details = new Map(
    runs.flatMap(({ name, result }) => (result ? [[name, result.detail] as const] : [])),
  );
  const ports = checks.ports().map((port) => ({ port, limit: checks.lowestLimit(port)?.limit }));
  return {
    ports,
    coverage: checks.coverage,
    plan: {
      ...planDocument(context, "drift", failingWhereUnjudged(hosts, failOn, judged), inventory.fleet),
      failOn,
    },
    strict,
    details,
  };
}
