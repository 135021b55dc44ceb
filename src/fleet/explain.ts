import { attributesToExplain, explain, type Explained, findLun } from "../assess/explain.js";
import type { Desired } from "../model/desired.js";
import { Failure, type Problem } from "../model/diagnostics.js";
import { formatTarget } from "../model/names/target.js";
import { readEach, type ReadList, type ReadRequest, withUseReads } from "../model/needs.js";
import { type Lun, type Observed, useOf } from "../model/observed.js";
import { needsOfFile } from "../plan/needs.js";
import { resolveWhatFits } from "../plan/resolve/resolve.js";
import { compareHosts } from "./compare.js";
import type { Inventory } from "./inventory.js";
import type { ConnectionOptions, FinishedRun } from "./survey.js";

export interface ExplainRequest {
  lun: string;
  attribute?: string;
  stats?: boolean;
}

function needsWithCounts(desired: Desired, name: string): ReadRequest {
  const needs = needsOfFile(desired);
  const onDemand = (observed: Observed): ReadList => {
    const level = findLun(resolveWhatFits(desired, observed), name);
    return [...(needs.onDemand?.(observed) ?? []), ...readEach("counters", level ? [level.key] : [])];
  };
  return { ...needs, onDemand };
}

function countProblems({ device, paths }: Lun): Problem[] {
  if (paths.some(({ counts }) => counts?.queueFull !== undefined || counts?.timeouts !== undefined))
    return [];
  return [
    {
      code: "unreadable",
      summary: `The host gives no counts for any path of ${device}`,
      quote: paths[0]?.counts?.quote,
      hint: "They come from `scsimgr get_stat -H LUNPATH`. With sudo, allow that as examples/ci/sudoers shows.",
    },
  ];
}

/** A host that lacks the LUN has no result. */
export function explainOnFleet(
  inventory: Inventory,
  connection: ConnectionOptions,
  { lun: name, attribute, stats }: ExplainRequest,
): Promise<FinishedRun<Explained | undefined>[]> {
  const recorded = stats ? inventory.entries.find(({ target }) => target.kind === "snapshot") : undefined;
  if (recorded)
    throw new Failure({
      code: "invalid-option",
      summary: `--stats needs a live host, and ${formatTarget(recorded.target)} holds no counters`,
      hint: "Give --target ssh://user@host, or leave out --stats.",
    });
  return compareHosts(
    inventory,
    connection,
    (goals, { errors }) => {
      const level = findLun(goals, name);
      if (!level?.lun) return undefined;
      if (stats) errors.push(...countProblems(level.lun));
      return {
        lun: level.lun,
        use: useOf(goals.observed, level.lun),
        explanations: explain(goals, level, attributesToExplain(level, attribute)),
      };
    },
    (desired) => withUseReads(stats ? needsWithCounts(desired, name) : needsOfFile(desired)),
  );
}
