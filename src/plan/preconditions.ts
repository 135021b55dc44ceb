// What a plan's script must find true, beyond the values in its operations. The script itself judges nothing.
import type { Operation, Subject } from "../generated/plan.js";
import { getOrAdd, groupBy } from "../model/grouping.js";
import { isWeighted, locksDown, showsWeights } from "../model/io.js";
import type { Lun, Observed, Path } from "../model/observed.js";
import { RESET, sameValue } from "../model/values.js";
import { Goals } from "./goals.js";
import type { Steps } from "./operations.js";
import { switchingsOf, weighingsOf } from "./risks.js";
import { keyOf, lunSubject } from "./subjects.js";
import { Weighing } from "./weighing.js";

/** What keeps a LUN's I/O going through a step. */
export interface Lifeline {
  /** The paths that stay. One of them must be up. */
  spares: Path[];
  /** That one must also have a weight above 0. */
  weighs: boolean;
  /** It must be closed, or locked to one of the spares. */
  locksDown: boolean;
  /** It needs no path, as long as nobody has enabled it. */
  staysDisabled: boolean;
}

export interface Preconditions {
  /** By device. A LUN that the plan disables has none. */
  lifelines: Map<string, Lifeline>;
  /** For each weight or policy that may take I/O: the LUNs that it reaches, each with the paths that stay. */
  weighings: Map<Operation, { lun: Subject; spares: Path[] }[]>;
  /** How many LUNs had each alias that the plan gives. No more may have it. */
  aliases: { alias: string; slot: "current" | "saved"; holders: number }[];
  /** The resets after which a boot gives another value than the one that runs, with that value. */
  resets: { object: Subject; attribute: string; atBoot: string }[];
}

/** A release whose paths answer without a weight has none to check. */
const needsWeights = (lun: Lun): boolean =>
  isWeighted(lun) && (showsWeights(lun) || !lun.paths.every(({ attributes }) => attributes));

function weighingChecks(observed: Observed, operations: Operation[]): Preconditions["weighings"] {
  const checks: Preconditions["weighings"] = new Map();
  for (const { step, lun, weighed } of weighingsOf(
    new Weighing(observed, operations),
    switchingsOf(observed, operations),
  )) {
    const spares = lun.paths.filter(({ address }) => address !== keyOf(step.object));
    if (needsWeights(weighed)) getOrAdd(checks, step, () => []).push({ lun: lunSubject(lun), spares });
  }
  return checks;
}

function lifelinesOf(observed: Observed, operations: Operation[]): Map<string, Lifeline> {
  const lifelines = new Map<string, Lifeline>();
  const weighing = new Weighing(observed, operations).writeAll();
  for (const { lun, own, going, endsDisabled } of switchingsOf(observed, operations).values()) {
    if (going.size === 0 || own?.verb === "disable") continue;
    const spares = lun.paths.filter((path) => !going.has(path));
    lifelines.set(lun.device, {
      spares,
      weighs: needsWeights(weighing.view(lun)),
      locksDown: locksDown(lun),
      staysDisabled: endsDisabled,
    });
  }
  return lifelines;
}

function aliasesOf({ luns }: Observed, operations: Operation[]): Preconditions["aliases"] {
  return (["current", "saved"] as const).flatMap((slot) => {
    const holders = groupBy(luns.values(), (lun) => lun.attributes.get("alias")?.[slot]);
    const given = operations
      .flatMap(({ changes }) => changes)
      .filter(
        ({ attribute, before, after }) =>
          attribute === "alias" && after[slot] !== "" && after[slot] !== before[slot],
      );
    return given.map(({ value: alias }) => ({ alias, slot, holders: holders.get(alias)?.length ?? 0 }));
  });
}

export function preconditionsOf(goals: Goals, { operations, forecast }: Steps): Preconditions {
  const resets = operations.flatMap(({ object, changes }) =>
    changes.flatMap(({ attribute, value, after }) => {
      const level = goals.hierarchy.get(keyOf(object));
      if (value !== RESET || !level || goals.isDoomed(level)) return [];
      const atBoot = forecast.inheritedAtBoot(level, attribute);
      return sameValue(attribute, atBoot, after.default) ? [] : [{ object, attribute, atBoot }];
    }),
  );
  return {
    lifelines: lifelinesOf(goals.observed, operations),
    weighings: weighingChecks(goals.observed, operations),
    aliases: aliasesOf(goals.observed, operations),
    resets,
  };
}
