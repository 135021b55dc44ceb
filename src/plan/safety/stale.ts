import type { Change, Operation, Subject } from "../../generated/plan.js";
import { isUsable } from "../../model/io.js";
import { isHealthy, pathNamed, type Observed } from "../../model/observed.js";
import {
  isSetting,
  needsPath,
  RESET,
  sameValue,
  showsOwnValue,
  type AttributeValues,
} from "../../model/values.js";
import { buildHierarchy } from "../../objects/hierarchy.js";
import { endpointKindOf, isEndpoint } from "../../objects/kinds.js";
import { pathOf } from "../../objects/lunpath.js";
import {
  identityChange,
  isStateChange,
  keyOf,
  keysOf,
  lunOf,
  nameOf,
  partKey,
  stateOf,
} from "../../objects/subjects.js";
import { identifierChange } from "../../operations/identifier.js";
import { showValue } from "../../util/text.js";
import { aliasClashesOf } from "../resolve/alias-check.js";
import { markedLuns, RISKS, unacceptedRisks, type Accepts } from "./risks.js";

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

/** A target path that has failed may not take the write, where another one to the port would. */
function routeChange({ endpoints, luns }: Observed, object: Subject): string | undefined {
  if (!isEndpoint(object) || endpoints.get(keyOf(object))?.object.path === object.path) return undefined;
  const works = [...luns.values()].some(({ paths }) =>
    paths.some(
      (path) => isUsable(path) && endpointKindOf(object).ofLunpath(path.address).path === object.path,
    ),
  );
  return works
    ? undefined
    : `${nameOf(object)} is to be written through ${object.path}, which no longer works`;
}

/** The rules that a file must meet on a host, for operations that were planned earlier. */
function mismatches(observed: Observed, operations: Operation[]): string[] {
  const ofObjects = operations.flatMap((operation) => {
    const { object, changes } = operation;
    const lun = lunOf(observed, object);
    if (!lun) return [];
    if (isStateChange(operation) && object.kind === "lun" && !lun.isDisk)
      return [`${lun.device} is not a disk`];
    return changes
      .filter(({ attribute, value, before }) => needsPath(attribute, value, before) && !pathNamed(lun, value))
      .map(({ value }) => `${value} is not a path of ${lun.device}`);
  });
  return [...ofObjects, ...aliasClashesOf(observed, operations).map((clash) => clash.replace("The", "the"))];
}

function newRisks(observed: Observed, operations: Operation[], accepts?: Accepts): string[] {
  const marked = markedLuns(operations);
  const isKnown: Accepts = (risk, lun) =>
    marked.get(risk)?.has(lun.device) === true || accepts?.(risk, lun) === true;
  return [...unacceptedRisks(observed, operations, isKnown)].map(
    ([{ device }, risk]) => `a step has become risky (${risk}): ${device} ${RISKS[risk]}`,
  );
}

export interface StalenessOptions {
  /** Whether the operations are a revert. */
  undoing?: boolean;
  /** The risks that may turn up, besides those that the operations are marked with. */
  accepts?: Accepts;
}

/** How a host has changed, since its plan was made, in ways that bear on the plan. */
export function differencesSincePlan(
  operations: Operation[],
  observed: Observed,
  { undoing, accepts }: StalenessOptions = {},
): string[] {
  const hierarchy = buildHierarchy(observed, keysOf(operations, "ddr_add"));
  const touched = new Set<string>();
  const differences = new Set<string | undefined>();

  for (const { object, verb, changes, before } of operations) {
    const level = hierarchy.get(keyOf(object));
    const moved = identityChange(observed, object) ?? routeChange(observed, object);
    const state = stateOf(observed, object);
    differences.add(moved);
    if (moved !== undefined) continue;
    // A path that went down with its disable may be disabled in a way that does not show.
    const path = verb === "enable" && undoing ? pathOf(observed, object) : undefined;
    if (before && state !== before && (!path || isHealthy(path)))
      differences.add(`${nameOf(object)} is ${state ?? "gone"}; the plan saw it ${before}`);
    for (const change of changes) {
      if (verb === "set_devid") {
        differences.add(identifierChange(observed, object, change));
        continue;
      }
      // The values "before" a second write to one attribute are the first write's doing.
      const isFirst = !touched.has(partKey(object, change.attribute));
      touched.add(partKey(object, change.attribute));
      // A scope that is yet to be added has no values of its own that could have changed.
      if (!isFirst || (level?.exists === false && change.value !== RESET)) continue;
      differences.add(
        level
          ? valueChange(object, change, level.attributes.get(change.attribute))
          : `${nameOf(object)} is gone`,
      );
    }
    for (const [name, values] of verb === "ddr_del" ? (level?.attributes ?? []) : []) {
      const isOwn = isSetting(name, values) && showsOwnValue(name, values);
      if (isOwn && !touched.has(partKey(object, name)))
        differences.add(
          `${nameOf(object)}, which is to be deleted, has gained ${name} ${showValue(values.current)}`,
        );
    }
  }
  return [
    ...[...differences].filter((difference) => difference !== undefined),
    // A revert restores what was, also where no file could ask for it.
    ...(undoing ? [] : mismatches(observed, operations)),
    ...newRisks(observed, operations, accepts),
  ];
}
