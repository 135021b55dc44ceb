import {
  cutOffFindings,
  hitsOf,
  type Losses,
  lossesOfOutage,
  type Outage,
  singlePointsOf,
  type WhatIf,
  worstPointsFirst,
} from "../assess/what-if.js";
import type { HostPlan } from "../generated/plan.js";
import { Failure } from "../model/diagnostics.js";
import { ENDPOINT_READS } from "../objects/kinds.js";
import { anomalyWarnings } from "../plan/warnings.js";
import { count } from "../util/text.js";
import { hostPlanOf, planDocument } from "./documents.js";
import type { Inventory } from "./inventory.js";
import { type ConnectionOptions, hostName, survey } from "./survey.js";

/** A name that no host has would otherwise look safe. */
function requireKnown({ hbas, ports }: Outage, found: Set<string>, hosts: number): void {
  const lacking = [
    ...hbas.filter((hba) => !found.has(hba)).map((hba) => `through the HBA ${hba}`),
    ...ports.filter((port) => !found.has(port)).map((port) => `to the target port ${port}`),
  ];
  if (lacking.length === 0) return;
  throw new Failure(
    lacking.map((what) => ({
      code: "not-found",
      summary: `There is no path ${what} on the ${count(hosts, "host")} that could be read`,
      hint: "`scsicfg show paths` lists the HBAs and ports that there are.",
    })),
  );
}

export async function whatIfOfFleet(
  { fleet, entries }: Inventory,
  connection: ConnectionOptions,
  outage: Outage | undefined,
  onRead: (hosts: HostPlan[]) => void,
): Promise<WhatIf> {
  const found = new Set<string>();
  const runs = await survey(
    entries,
    connection,
    () => ({ list: ENDPOINT_READS }),
    (observed, entry, { warnings }) => {
      const host = hostName(entry, observed.identity);
      warnings.push(...anomalyWarnings(observed));
      if (!outage) return singlePointsOf(host, observed);
      for (const { paths } of observed.luns.values())
        for (const name of paths.flatMap((path) => hitsOf(outage, path))) found.add(name);
      return lossesOfOutage(host, observed, outage);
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
  if (outage && all.length > 0) requireKnown(outage, found, all.length);
  const joined = <List extends keyof Losses>(list: List): Losses[List][number][] =>
    all.flatMap((losses): Losses[List][number][] => losses[list]);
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
      points: worstPointsFirst(joined("points")),
    },
  };
}
