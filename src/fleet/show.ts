import { COLUMNS, lunRows, pathRows, portRows, type Row } from "../assess/inventory.js";
import { type Coverage, portShares } from "../assess/ports.js";
import { HostFabrics } from "../model/fabrics.js";
import { ENDPOINT_READS } from "../objects/kinds.js";
import { project } from "../plan/projection.js";
import { anomalyWarnings } from "../plan/warnings.js";
import type { Inventory } from "./inventory.js";
import { type ConnectionOptions, type FinishedRun, hostName, survey } from "./survey.js";

export type InventoryKind = keyof typeof COLUMNS;

export interface Listing {
  rows: Row[];
  runs: FinishedRun<unknown>[];
  coverage: Coverage;
}

/** A revision can cost a read for each LUN, so it is asked for only `withRevisions`. */
export async function listFleet(
  { entries, allHosts }: Inventory,
  connection: ConnectionOptions,
  kind: InventoryKind,
  withRevisions: boolean,
): Promise<Listing> {
  const runs = await survey(
    entries,
    connection,
    () => ({
      everything: kind === "luns" && withRevisions,
      list: kind === "luns" ? [["use"]] : ENDPOINT_READS,
    }),
    (observed, entry, { warnings, errors }) => {
      const host = hostName(entry, observed.identity);
      warnings.push(...anomalyWarnings(observed));
      if (kind === "ports") return { rows: [], shares: portShares(host, project(observed)) };
      if (kind === "luns") return { rows: lunRows(host, observed), shares: [] };
      const fabrics = new HostFabrics(entry.desired, observed);
      warnings.push(...fabrics.warnings());
      errors.push(...fabrics.problems);
      return { rows: pathRows(host, observed, fabrics), shares: [] };
    },
  );
  const results = runs.flatMap(({ result }) => result ?? []);
  const coverage = { seen: results.length, all: allHosts.length };
  const rows =
    kind === "ports"
      ? portRows(
          results.flatMap(({ shares }) => shares),
          coverage,
        )
      : results.flatMap((result) => result.rows);
  return { rows, runs, coverage };
}
