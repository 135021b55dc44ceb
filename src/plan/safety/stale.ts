import type { Operation, Subject } from "../../generated/plan.js";
import { isUsable } from "../../model/io.js";
import { type Observed, pathNamed } from "../../model/observed.js";
import { needsPath } from "../../model/values.js";
import { endpointKindOf, isEndpoint } from "../../objects/kinds.js";
import { lunReplacement } from "../../objects/lun.js";
import { identityChange, keyOf, lunOf, nameOf } from "../../objects/subjects.js";
import { isStateChange } from "../../operations/state.js";
import { typeOf } from "../../operations/types.js";
import { startProjection } from "../projection.js";
import { aliasClashesOf } from "../resolve/alias-check.js";
import { type Accepts, RiskMarks, RISKS, unacceptedDangers } from "./risks.js";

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
  return [...ofObjects, ...aliasClashesOf(observed, operations)];
}

function newRisks(observed: Observed, operations: Operation[], accepts?: Accepts): string[] {
  const marked = new RiskMarks(operations);
  const isKnown: Accepts = (risk, lun) => marked.has(risk, lun) || accepts?.(risk, lun) === true;
  return unacceptedDangers(observed, operations, isKnown).map(
    ({ lun, risk }) => `a step has become risky (${risk}): ${lun.device} ${RISKS[risk]}`,
  );
}

/** What the reviewer accepted for a LUN does not hold for the one that has replaced it. */
function replacedAtRisk({ luns }: Observed, { lunsAtRisk = [] }: Operation): string[] {
  return lunsAtRisk.flatMap((marked) => {
    const lun = luns.get(marked.device);
    return (lun && lunReplacement(marked.device, lun, marked)) ?? [];
  });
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
  { undoing = false, accepts }: StalenessOptions = {},
): string[] {
  const projection = startProjection(observed, operations);
  const ofSteps = operations.flatMap((operation) => {
    const moved = identityChange(observed, operation.object) ?? routeChange(observed, operation.object);
    const differences = moved ?? typeOf(operation).staleness(projection, operation, undoing);
    projection.apply(operation);
    return differences;
  });
  return [
    ...new Set(ofSteps),
    // A revert restores what was, also where no file could ask for it.
    ...(undoing ? [] : mismatches(observed, operations)),
    ...new Set(operations.flatMap((operation) => replacedAtRisk(observed, operation))),
    ...new Set(newRisks(observed, operations, accepts)),
  ];
}
