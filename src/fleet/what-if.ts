import {
  cutOffFindings,
  type Losses,
  lossesOfOutage,
  type Outage,
  singlePointsOf,
  type WhatIf,
  worstPointsFirst,
} from "../assess/what-if.js";
import { noSuchFabric } from "../config/read/fabrics.js";
import type { HostPlan } from "../generated/plan.js";
import { Failure, type Problem } from "../model/diagnostics.js";
import { declaredFabrics, HostFabrics } from "../model/fabrics.js";
import { withUseReads } from "../model/needs.js";
import { ENDPOINT_READS } from "../objects/kinds.js";
import { anomalyWarnings } from "../plan/warnings.js";
import { didYouMean } from "../util/nearest.js";
import { count, listSome } from "../util/text.js";
import { hostPlanOf, planDocument } from "./documents.js";
import type { HostEntry, Inventory } from "./inventory.js";
import { type ConnectionOptions, hostName, survey } from "./survey.js";

const WAYS = { hba: "through the HBA", target_port: "to the target port", fabric: "on the fabric" };

/** The names that can be checked before any host is read. */
function requireDeclared(outage: Outage, entries: HostEntry[]): void {
  const fabrics = [...declaredFabrics(entries[0]?.desired ?? []).keys()];
  const unknown = outage.find(({ kind, name }) => kind === "fabric" && !fabrics.includes(name));
  if (unknown) throw new Failure({ code: "invalid-option", ...noSuchFabric(unknown.name, fabrics) });
}

/** A name that no host has would otherwise look safe. */
function requireKnown(outage: Outage, hosts: string[], lacking: Losses["lacking"]): void {
  const problems = outage.flatMap(({ kind, name, host }): Problem[] => {
    const meant = hosts.filter((each) => (host ?? each) === each);
    if (
      meant.some(
        (each) => !lacking.some((part) => part.kind === kind && part.name === name && part.host === each),
      )
    )
      return [];
    if (host !== undefined && meant.length === 0)
      return [
        {
          code: "not-found",
          summary: `${host} is not among the hosts that could be read`,
          hint: didYouMean(host, hosts) ?? `They are ${listSome(hosts, 12)}.`,
        },
      ];
    return [
      {
        code: "not-found",
        summary: `There is no path ${WAYS[kind]} ${name} on ${host ?? `the ${count(hosts.length, "host")} that could be read`}`,
        hint: "`scsicfg show paths` lists the HBAs and ports that there are.",
      },
    ];
  });
  if (problems.length > 0) throw new Failure(problems);
}

export async function whatIfOfFleet(
  { fleet, entries }: Inventory,
  connection: ConnectionOptions,
  outage: Outage | undefined,
  onRead: (hosts: HostPlan[]) => void,
): Promise<WhatIf> {
  if (outage) requireDeclared(outage, entries);
  const runs = await survey(
    entries,
    connection,
    () => withUseReads({ list: ENDPOINT_READS }),
    (observed, entry, { warnings }) => {
      const host = hostName(entry, observed.identity);
      warnings.push(...anomalyWarnings(observed));
      if (!outage) return singlePointsOf(host, observed);
      const fabrics = new HostFabrics(
        outage.some(({ kind }) => kind === "fabric") ? entry.desired : [],
        observed,
      );
      if (fabrics.problems.length > 0) throw new Failure(fabrics.problems);
      return lossesOfOutage(host, observed, outage, fabrics);
    },
  );
  const hosts = runs.map((run) => {
    const { result } = run;
    return hostPlanOf(
      connection.context,
      run,
      result && { operations: [], findings: cutOffFindings(result), warnings: result.warnings },
    );
  });
  onRead(hosts);
  const all = runs.flatMap(({ result }) => result ?? []);

  const joined = <List extends keyof Losses>(list: List): Losses[List][number][] =>
    all.flatMap((losses): Losses[List][number][] => losses[list]);
  if (outage && all.length > 0)
    requireKnown(
      outage,
      runs.flatMap(({ name, result }) => (result ? name : [])),
      joined("lacking"),
    );
  return {
    plan: planDocument(connection.context, "plan", hosts, fleet),
    outage,
    losses: {
      cutOff: joined("cutOff"),
      unknown: joined("unknown"),
      onlyStandbyLeft: joined("onlyStandbyLeft"),
      onePathLeft: joined("onePathLeft"),
      alreadyDead: joined("alreadyDead"),
      singlePath: joined("singlePath"),
      lacking: joined("lacking"),
      points: worstPointsFirst(joined("points")),
    },
  };
}
