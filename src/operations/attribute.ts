// Writes or resets attributes of one object, with save_attr or set_attr.
import type { Change, Operation, Subject } from "../generated/plan.js";
import {
  catalogue,
  isCataloguedAt,
  PATH_ALIASES,
  READ_ONLY_ATTRIBUTES,
  waitsForReboot,
} from "../model/catalogue.js";
import type { Level } from "../model/hierarchy.js";
import type { Observed } from "../model/observed.js";
import {
  type AttributeValues,
  canonicalValue,
  describeValues,
  isPlainValue,
  looksReset,
  plainValueError,
  RESET,
  runsInherited,
  sameValue,
} from "../model/values.js";
import { kindOf } from "../objects/kinds.js";
import { pathOf } from "../objects/lunpath.js";
import { mayHaveBuiltIns } from "../objects/scope.js";
import {
  driverOf,
  identityChange,
  keyOf,
  keysOf,
  nameOf,
  selectorOf,
  shownValues,
  stateOf,
} from "../objects/subjects.js";
import { canBeSentBack } from "../util/host-bytes.js";
import { showValue } from "../util/text.js";
import { type AppliedChange, appliedChangesOf, isAccountedFor } from "./applied-changes.js";
import type { OperationType, ProjectedHost, ReadBack, StepVerdict } from "./operation-type.js";

/** Without the marks of a reading, which are no part of a plan. */
function stored(values: AttributeValues = { current: "", default: "", saved: "" }): AttributeValues {
  return values.isCopy ? { current: values.current, default: values.default, saved: values.saved } : values;
}

/**
 * Makes one write on the projected host. `before` is what the host showed, unless an earlier step has written this
 * very attribute: a plan is stale, and a revert is done, by that.
 */
export function writeValue(
  { values }: ProjectedHost,
  level: Level,
  { attribute, value }: Pick<Change, "attribute" | "value">,
  verb: Operation["verb"],
): Pick<Change, "before" | "after"> {
  const before = values.wasWritten(level, attribute)
    ? values.valuesOf(level, attribute)
    : level.attributes.get(attribute);
  values.write(level, attribute, value, verb === "save_attr");
  return { before: stored(before), after: stored(values.valuesOf(level, attribute)) };
}

export type AttributeOperation = Operation & { verb: "save_attr" | "set_attr" };

export function attributeNeedingClose({ changes }: Operation): string | undefined {
  return changes.find(({ attribute }) => catalogue.get(attribute)?.needs === "closed")?.attribute;
}

function valueError(
  { attribute, value, unchecked }: Change,
  object: Subject,
  marksUnchecked: boolean,
): string | undefined {
  if (READ_ONLY_ATTRIBUTES.has(attribute)) return `${attribute} is read-only`;
  if (!isPlainValue(value)) return plainValueError(attribute, value);
  if (unchecked === true || !marksUnchecked || value === RESET) return undefined;
  const spec = catalogue.get(attribute);
  if (!spec || !isCataloguedAt(attribute, object.kind, driverOf(object)))
    return `${attribute} cannot be set on ${nameOf(object)}`;
  return canonicalValue(spec, value) === undefined ? `${attribute} takes ${describeValues(spec)}` : undefined;
}

function valueChange(
  object: Subject,
  { attribute, value, before }: Change,
  now: AttributeValues | undefined,
): string | undefined {
  if (!now) return `${attribute} of ${nameOf(object)} can no longer be read`;
  const parts = { current: "runs as", saved: "is saved as", default: "inherits" } as const;
  // What is inherited bears on a reset alone, whose result it is.
  const keys = value === RESET ? (["saved", "current", "default"] as const) : (["saved", "current"] as const);
  const key = keys.find((candidate) => !sameValue(attribute, before[candidate], now[candidate]));
  return (
    key &&
    `${attribute} of ${nameOf(object)} ${parts[key]} ${showValue(now[key])}; the plan saw ${showValue(before[key])}`
  );
}

/** Whether a read-back can tell what the running value should be after the change. */
export function showsInRunningValue(
  { verb, object }: Pick<Operation, "verb" | "object">,
  { attribute, value }: Change,
): boolean {
  return value === RESET && mayHaveBuiltIns(object)
    ? false
    : !(verb === "save_attr" && waitsForReboot(attribute));
}

function missOf(
  { attribute, value }: Change,
  now: AttributeValues,
  checks: { saved: boolean; running: boolean },
): string | undefined {
  const isReset = value === RESET;
  const savedRight = isReset ? looksReset(attribute, now) : sameValue(attribute, now.saved, value);
  const runsRight = isReset ? runsInherited(attribute, now) : sameValue(attribute, now.current, value);
  if ((savedRight || !checks.saved) && (runsRight || !checks.running)) return undefined;
  const wanted = isReset ? `the inherited ${showValue(now.default)}` : showValue(value);
  return `wanted ${wanted}, got ${showValue(now.current)} running and ${showValue(now.saved)} saved`;
}

function verify({ host, ...sent }: ReadBack, { object, verb, changes }: AttributeOperation): StepVerdict {
  // A disabled path may hide its values. The resets of a deleted scope were read back before it went.
  if (pathOf(host, object)?.unreadable && sent.wasSent("disable", object)) return { misses: [] };
  if (stateOf(host, object) === "absent" && sent.wasSent("ddr_del", object)) return { misses: [] };
  const verdict: Required<Omit<StepVerdict, "mayBeHidden">> = { misses: [], got: {}, effect: "none" };
  for (const change of changes) {
    const { attribute, before } = change;
    const now = shownValues(host, object, attribute);
    const saved = sent.isLastWrite(object, change, "saved");
    const running =
      sent.isLastWrite(object, change, "current") && showsInRunningValue({ verb, object }, change);
    const miss = now ? missOf(change, now, { saved, running }) : "cannot be read back";
    if (miss !== undefined) verdict.misses.push(`${attribute} of ${nameOf(object)}: ${miss}`);
    if (miss !== undefined && now) verdict.got[attribute] = now;
    if (now?.current !== before.current || now.saved !== before.saved) verdict.effect = "some";
  }
  return verdict;
}

function valueConflict(
  observed: Observed,
  applied: AppliedChange,
  addedOrDeleted: Set<string>,
): string | undefined {
  const { object, name, changes } = applied;
  const now = shownValues(observed, object, name);
  const isGone = stateOf(observed, object) === "absent";
  if (isGone && addedOrDeleted.has(keyOf(object))) return undefined;
  if (!now)
    return isGone
      ? `${nameOf(object)} has been deleted`
      : `${name} of ${nameOf(object)} can no longer be read`;
  if (![applied.before.current, applied.before.saved].every(canBeSentBack))
    return `${name} of ${nameOf(object)} had bytes that the journal does not hold, or that cannot be sent`;
  if (isAccountedFor(applied, now)) return undefined;
  const left = changes.at(-1)?.after ?? applied.before;
  const values = ({ current, saved }: AttributeValues): string =>
    current === saved
      ? showValue(current)
      : `${showValue(current)} (${saved === "" ? "not saved" : `saved as ${showValue(saved)}`})`;
  return `${name} of ${nameOf(object)} is now ${values(now)}, and the apply left it at ${values(left)}`;
}

export const attributeType: OperationType<AttributeOperation> = {
  name: "attribute",
  isWellFormed: (operation): operation is AttributeOperation => {
    const { verb, phase, changes, before, after } = operation;
    const isSendable = ({ value }: Change): boolean =>
      value !== "" && (value !== RESET || verb === "save_attr");
    return (
      changes.length > 0 &&
      changes.every(isSendable) &&
      !before &&
      !after &&
      (phase === "write" || phase === "reset")
    );
  },
  errorAgainstFile: ({ object, changes }, marksUnchecked) =>
    changes.map((change) => valueError(change, object, marksUnchecked)).find(Boolean),
  args: ({ verb, object, changes }) => [
    verb,
    ...selectorOf(object),
    ...changes.flatMap(({ attribute, value }) => ["-a", `${attribute}=${value}`]),
  ],
  successPhrases: ({ verb, changes }) =>
    changes.map(
      ({ attribute }) =>
        `Value of attribute ${attribute} ${verb === "save_attr" ? "saved" : "set"} successfully`,
    ),
  reads: ({ object, changes }) => [
    ...kindOf(object).reads(object),
    // An HBA may have taken the name since.
    ...(changes.some(({ attribute }) => PATH_ALIASES.includes(attribute)) ? [["hba"] as const] : []),
  ],
  applyTo(projection, operation) {
    const level = projection.level(operation.object);
    const written = (change: Change): Change =>
      level?.attributes.has(change.attribute)
        ? { ...change, ...writeValue(projection, level, change, operation.verb) }
        : change;
    return { ...operation, changes: operation.changes.map(written) };
  },
  staleness(projection, { object, changes }) {
    const level = projection.level(object);
    if (!level) return [`${nameOf(object)} is gone`];
    return changes.flatMap((change) => {
      // The values "before" a second write to one attribute are the first write's doing.
      if (projection.values.wasWritten(level, change.attribute)) return [];
      // A scope that is yet to be added has no values of its own that could have changed.
      if (!level.exists && change.value !== RESET) return [];
      return valueChange(object, change, level.attributes.get(change.attribute)) ?? [];
    });
  },
  verify,
  undo(restoration, steps) {
    const { host, operations } = restoration;
    const addedOrDeleted = new Set([...keysOf(operations, "ddr_add"), ...keysOf(operations, "ddr_del")]);
    for (const applied of appliedChangesOf(steps)) {
      const conflict = identityChange(host, applied.object) ?? valueConflict(host, applied, addedOrDeleted);
      if (restoration.isFree(conflict, applied.object, applied.name)) restoration.values.push(applied);
    }
  },
};
