// What a plan's script must find true, beyond the values in its operations. The script itself judges nothing.
import type { LunAtRisk, Operation, Subject } from "../../generated/plan.js";
import { POLICY, PORT_CAP, PORT_CAP_ENABLE } from "../../model/catalogue.js";
import type { Level } from "../../model/hierarchy.js";
import {
  hasUnknownPolicy,
  isUsable,
  isWeighted,
  locksDown,
  mayBeWeighted,
  showsWeights,
  WEIGHTED,
} from "../../model/io.js";
import { type Lun, type Observed, type Path, runningNow } from "../../model/observed.js";
import { type AttributeValues, RESET, sameValue, showsOwnValue } from "../../model/values.js";
import { lunSubject } from "../../objects/lun.js";
import type { SubjectOf } from "../../objects/object-kind.js";
import { portKind } from "../../objects/port.js";
import { keyOf, lunOf } from "../../objects/subjects.js";
import { getOrAdd, groupBy } from "../../util/grouping.js";
import { Goals } from "../goals.js";
import type { Steps } from "../order/operations.js";
import { Projection, startProjection } from "../projection.js";
import { mayTakeIo } from "./io-steps.js";
import { pathsGoing, RiskMarks } from "./risks.js";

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
  /** An earlier step of the plan disables it. */
  isDisabledFirst: boolean;
}

/** What must hold just before a write that may take I/O. */
export interface WriteCheck {
  /** The values that the step's judgement relied on. */
  values: { object: Subject; attribute: string; field: "current" | "default"; value: string }[];
  /** The LUNs that must keep a path. */
  luns: (RequiredPaths & { lun: SubjectOf<"lun"> })[];
  /** The LUNs that may lose their I/O. They must still be the same LUNs. */
  accepted: LunAtRisk[];
  /** The LUNs that were not judged since they are gone. They must not be back. */
  gone: Lun[];
  /** For weighted_rr on a scope or a cap of 0, the hardware paths of all LUNs. The host may have gained no disk. */
  disks?: string[];
}

export interface Preconditions {
  /** For the disables of paths, by device. A LUN that may lose its I/O has none. */
  requiredPaths: Map<string, RequiredPaths>;
  writes: Map<Operation, WriteCheck>;
  /** The policies that keep LUNs out of a scope's weighted_rr. They must still be there. */
  shields: { object: Subject; policy: AttributeValues }[];
  /** How many LUNs had each alias that the plan gives. No more may have it. */
  aliases: { alias: string; slot: "current" | "saved"; holders: number }[];
  /** The resets after which a boot gives another value than the one that runs, with that value. */
  resets: { object: Subject; attribute: string; atBoot: string }[];
}

/** A release whose paths answer without a weight has none to check. */
const mayWeigh = (lun: Lun): boolean =>
  (Boolean(runningNow(lun, POLICY)) || hasUnknownPolicy(lun)) &&
  !locksDown(lun) &&
  (showsWeights(lun) || !lun.paths.every(({ attributes }) => attributes));

/** The levels from a LUN up to just below `above` that have a policy of their own. */
function shieldsOf(level: Level | undefined, above: string): Level[] {
  if (!level || level.key === above) return [];
  const policy = level.attributes.get(POLICY);
  const isOwn = level.exists && policy && showsOwnValue(POLICY, policy);
  return [...(isOwn ? [level] : []), ...shieldsOf(level.parent, above)];
}

/** `now` is the host just before or just after the step. */
function requiredPathsAt(now: Projection, lun: Lun, going: string[]): RequiredPaths {
  const view = now.lun(lun);
  return {
    spares: lun.paths.filter(
      ({ address }, index) => !going.includes(address) && !view.paths[index]?.hasZeroCap,
    ),
    mayWeigh: mayWeigh(lun),
    leavesWeights: isWeighted(lun) && !isWeighted(view),
    locksDown: locksDown(lun),
    staysDisabled: view.disabled,
    isDisabledFirst: view.disabled && !lun.disabled,
  };
}

/** What a reset inherits, and the caps of ports that the step does not write: its own port's, and those of the `spares`. */
function valuesReliedOn(after: Projection, step: Operation, spares: Path[]): WriteCheck["values"] {
  const inherited = step.changes.flatMap(({ attribute, value, after: values }) =>
    attribute === POLICY && value === RESET
      ? { object: step.object, attribute, field: "default" as const, value: values.default }
      : [],
  );
  if (step.object.kind !== "port") return inherited;
  const ports = [step.object, ...spares.filter(isUsable).map(({ address }) => portKind.ofLunpath(address))];
  return [...groupBy(ports, keyOf).values()].flatMap(([object]) =>
    [PORT_CAP, PORT_CAP_ENABLE].flatMap((attribute) => {
      const isWritten = object === step.object && step.changes.some((each) => each.attribute === attribute);
      const value = isWritten ? undefined : after.running(object, attribute);
      return value === undefined ? [] : { object, attribute, field: "current" as const, value };
    }),
  );
}

/** The plan's own forecast is not relied on: a policy can be the LUN's own without showing, or change later. */
function ioChecks(
  { observed, hierarchy }: Goals,
  operations: Operation[],
): Pick<Preconditions, "requiredPaths" | "writes" | "shields"> {
  // A script is written only if every marked risk is allowed.
  const marks = new RiskMarks(operations);
  const [now, going] = [startProjection(observed, operations, hierarchy), pathsGoing(observed, operations)];
  const [requiredPaths, writes, shields] = [
    new Map<string, RequiredPaths>(),
    new Map<Operation, WriteCheck>(),
    new Set<Level>(),
  ];

  const checkOfWrite = (step: Operation): WriteCheck => {
    const { object, lunsAtRisk: accepted = [] } = step;
    const turnsWeighted = now.running(object, POLICY) === WEIGHTED;
    const capsAtZero = now.capOf(object) === 0n;
    const luns: WriteCheck["luns"] = [];
    const reached = object.kind === "path" || turnsWeighted || capsAtZero ? now.lunsUnder(object) : [];
    for (const lun of reached) {
      const view = now.lun(lun);
      if (lun.gone || (capsAtZero ? !lun.paths.some(isUsable) : !mayWeigh(lun))) continue;
      if (turnsWeighted && !mayBeWeighted(view))
        for (const level of shieldsOf(hierarchy.get(lun.device), keyOf(object))) shields.add(level);
      else if (!marks.has("last-path", lun))
        luns.push({ lun: lunSubject(lun), ...requiredPathsAt(now, lun, [keyOf(object)]) });
    }
    const disks =
      capsAtZero || (turnsWeighted && object.kind === "scope")
        ? [...observed.luns.values()].map(({ hardwarePath }) => hardwarePath)
        : undefined;
    const values = valuesReliedOn(
      now,
      step,
      luns.flatMap(({ spares }) => spares),
    );
    const gone = reached.filter((lun) => lun.gone && !marks.has("last-path", lun));
    return { values, luns, accepted, gone, disks };
  };

  for (const step of operations) {
    const lun =
      step.verb === "disable" && step.object.kind === "path" ? lunOf(observed, step.object) : undefined;
    if (lun && !marks.has("last-path", lun))
      getOrAdd(requiredPaths, lun.device, () => requiredPathsAt(now, lun, going.get(lun) ?? []));
    now.apply(step);
    if (step.changes.length > 0 && mayTakeIo(step)) writes.set(step, checkOfWrite(step));
  }
  return {
    requiredPaths,
    writes,
    shields: [...shields].flatMap(({ object, attributes }) => {
      const policy = attributes.get(POLICY);
      return policy ? { object, policy } : [];
    }),
  };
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
  const resets = operations.flatMap(({ object, changes }) =>
    changes.flatMap(({ attribute, value, after }) => {
      const level = goals.hierarchy.get(keyOf(object));
      if (value !== RESET || !level || goals.isDoomed(level)) return [];
      const atBoot = steps.after.values.inheritedAtBoot(level, attribute);
      return sameValue(attribute, atBoot, after.default) ? [] : [{ object, attribute, atBoot }];
    }),
  );
  return {
    ...ioChecks(goals, operations),
    aliases: aliasesOf(goals.observed, operations),
    resets,
  };
}
