// What a plan's script must find true, beyond the values in its operations. The script itself judges nothing.
import type { Operation, Subject } from "../../generated/plan.js";
import { POLICY } from "../../model/catalogue.js";
import type { Level } from "../../model/hierarchy.js";
import { isWeighted, locksDown, showsWeights } from "../../model/io.js";
import { type Lun, type Observed, type Path, runningNow } from "../../model/observed.js";
import { type AttributeValues, RESET, sameValue, showsOwnValue } from "../../model/values.js";
import { lunSubject } from "../../objects/lun.js";
import { keyOf, keysOf } from "../../objects/subjects.js";
import { isStateChange } from "../../operations/state.js";
import { groupBy } from "../../util/grouping.js";
import { Goals } from "../goals.js";
import type { Steps } from "../order/operations.js";
import { startProjection } from "../projection.js";
import { pathsGoing, RiskMarks } from "./risks.js";
import { mayTakeIo } from "./weighing.js";

/** What keeps a LUN's I/O going through a step. */
export interface RequiredPaths {
  /** The paths that stay. One of them must be up. */
  spares: Path[];
  /** If the LUN is under weighted_rr by then, that one must also have a weight above 0. */
  mayWeigh: boolean;
  /** The plan takes the LUN out of weighted_rr first. */
  leavesWeights: boolean;
  /** It must be closed, or locked to one of the spares. */
  locksDown: boolean;
  /** It needs no path, as long as nobody has enabled it. */
  staysDisabled: boolean;
}

/** What must hold before a weight or a policy that may take I/O. */
export interface WeighingCheck {
  /** The LUNs that it reaches, each with the paths that stay. */
  luns: { lun: Subject; spares: Path[] }[];
  /** For a scope's policy, the hardware paths of all LUNs. The host may have gained no disk. */
  disks?: string[];
}

export interface Preconditions {
  /** By device. A LUN that the plan disables has none. */
  requiredPaths: Map<string, RequiredPaths>;
  weighings: Map<Operation, WeighingCheck>;
  /** The policies that keep LUNs out of a scope's weighted_rr. They must still be there. */
  shields: { object: Subject; policy: AttributeValues }[];
  /** How many LUNs had each alias that the plan gives. No more may have it. */
  aliases: { alias: string; slot: "current" | "saved"; holders: number }[];
  /** The resets after which a boot gives another value than the one that runs, with that value. */
  resets: { object: Subject; attribute: string; atBoot: string }[];
}

/** A release whose paths answer without a weight has none to check. */
const mayWeigh = (lun: Lun): boolean =>
  Boolean(runningNow(lun, POLICY)) &&
  !locksDown(lun) &&
  (showsWeights(lun) || !lun.paths.every(({ attributes }) => attributes));

/** The levels from a LUN up to just below `above` that have a policy of their own. */
function shieldsOf(level: Level | undefined, above: string): Level[] {
  if (!level || level.key === above) return [];
  const policy = level.attributes.get(POLICY);
  const isOwn = level.exists && policy && showsOwnValue(POLICY, policy);
  return [...(isOwn ? [level] : []), ...shieldsOf(level.parent, above)];
}

/** The plan's own forecast is not relied on: a policy can be the LUN's own without showing, or change later. */
function weighingChecks(
  { observed, hierarchy }: Goals,
  { operations, after }: Steps,
  marks: RiskMarks,
): Pick<Preconditions, "weighings" | "shields"> {
  const now = startProjection(observed, operations, hierarchy);
  const weighings: Preconditions["weighings"] = new Map();
  const shields = new Set<Level>();
  const disks = [...observed.luns.values()].map(({ hardwarePath }) => hardwarePath);
  for (const step of operations) {
    now.apply(step);
    if (isStateChange(step) || !mayTakeIo(step)) continue;
    const { object } = step;
    const luns: WeighingCheck["luns"] = [];
    for (const lun of now.lunsUnder(object)) {
      if (lun.gone || !mayWeigh(lun) || after.isDisabled(lun)) continue;
      if (object.kind !== "path" && !isWeighted(now.lun(lun)))
        for (const level of shieldsOf(hierarchy.get(lun.device), keyOf(object))) shields.add(level);
      else if (!marks.has("last-path", lun))
        luns.push({
          lun: lunSubject(lun),
          spares: lun.paths.filter(({ address }) => address !== keyOf(object)),
        });
    }
    weighings.set(step, { luns, disks: object.kind === "scope" ? disks : undefined });
  }
  return {
    weighings,
    shields: [...shields].flatMap((level) => {
      const policy = level.attributes.get(POLICY);
      return policy ? { object: level.object, policy } : [];
    }),
  };
}

function requiredPathsOf({ operations, after }: Steps, marks: RiskMarks): Map<string, RequiredPaths> {
  const disabled = keysOf(operations, "disable");
  const required = new Map<string, RequiredPaths>();
  for (const [lun, going] of pathsGoing(after.host, operations)) {
    if (disabled.has(lun.device) || marks.has("last-path", lun)) continue;
    required.set(lun.device, {
      spares: lun.paths.filter(({ address }) => !going.includes(address)),
      mayWeigh: mayWeigh(lun),
      leavesWeights: isWeighted(lun) && !isWeighted(after.lun(lun)),
      locksDown: locksDown(lun),
      staysDisabled: after.isDisabled(lun),
    });
  }
  return required;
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

export function preconditionsOf(goals: Goals, steps: Steps): Preconditions {
  const { operations } = steps;
  // A script is written only if every marked risk is allowed.
  const marks = new RiskMarks(operations);
  const resets = operations.flatMap(({ object, changes }) =>
    changes.flatMap(({ attribute, value, after }) => {
      const level = goals.hierarchy.get(keyOf(object));
      if (value !== RESET || !level || goals.isDoomed(level)) return [];
      const atBoot = steps.after.values.inheritedAtBoot(level, attribute);
      return sameValue(attribute, atBoot, after.default) ? [] : [{ object, attribute, atBoot }];
    }),
  );
  return {
    requiredPaths: requiredPathsOf(steps, marks),
    ...weighingChecks(goals, steps, marks),
    aliases: aliasesOf(goals.observed, operations),
    resets,
  };
}
