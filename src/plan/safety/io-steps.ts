// Which steps bear on a LUN's I/O. It goes by what a step could do on any host, so that no forecast decides which
// steps are guarded.
import type { Change, Operation } from "../../generated/plan.js";
import { DISK_DRIVER, POLICY, PORT_CAP, PORT_CAP_ENABLE, WEIGHT } from "../../model/catalogue.js";
import { WEIGHTED } from "../../model/io.js";
import type { Lun, Observed } from "../../model/observed.js";
import { type AttributeValues, parseNumber, parseBoolean, RESET, sameValue } from "../../model/values.js";
import { driverOf, shownValues } from "../../objects/subjects.js";
import { startProjection } from "../projection.js";

/** The attributes that decide which paths carry I/O. */
export const IO_ATTRIBUTES = [POLICY, WEIGHT, PORT_CAP, PORT_CAP_ENABLE];

function changeMayTakeIo({ attribute, value, after }: Change, { changes }: Operation): boolean {
  if (attribute === POLICY) return value === RESET || sameValue(POLICY, value, WEIGHTED);
  if (attribute === WEIGHT || attribute === PORT_CAP) return !parseNumber(after.current);
  const givesCap = changes.some((other) => other.attribute === PORT_CAP && parseNumber(other.after.current));
  return attribute === PORT_CAP_ENABLE && parseBoolean(after.current) !== false && !givesCap;
}

/** Whether the step could leave a LUN without I/O, and so must be judged on a fresh reading. */
export function mayTakeIo(operation: Operation): boolean {
  const { verb, object, changes } = operation;
  if (verb === "ddr_del") return driverOf(object) === DISK_DRIVER;
  return verb === "disable" || changes.some((change) => changeMayTakeIo(change, operation));
}

/** Whether the judgement of a later step could rely on this one, which must then have been read back. */
export function mayGiveIo(operation: Operation): boolean {
  const { object, changes } = operation;
  // A scope's new policy can bring to light an override below it.
  return changes.some(
    (change) =>
      IO_ATTRIBUTES.includes(change.attribute) &&
      (object.kind !== "path" || !changeMayTakeIo(change, operation)),
  );
}

export function writesPolicy({ verb, changes }: Operation): boolean {
  return verb === "ddr_del" || changes.some(({ attribute }) => attribute === POLICY);
}

/** The LUNs whose weights decide whether these operations, or their rollback, are safe. */
export function lunsToWeigh(host: Observed, operations: Operation[]): Lun[] {
  const isWeightedIn = (values: AttributeValues | undefined): boolean =>
    [values?.current, values?.default, values?.saved].includes(WEIGHTED);
  const meansWeights = ({ object, changes }: Operation): boolean =>
    changes.some(
      ({ attribute, before, after }) =>
        attribute === POLICY && [before, after, shownValues(host, object, POLICY)].some(isWeightedIn),
    );
  const steps = operations.filter(writesPolicy);
  // An override that no reading shows equals the value above it, so weighted_rr then shows on some scope.
  const onSomeScope =
    [...host.scopes.values()].some((attributes) => isWeightedIn(attributes.get(POLICY))) ||
    steps.some((step) => step.object.kind === "scope" && meansWeights(step));
  const projection = startProjection(host, operations);
  return steps
    .filter((step) => onSomeScope || meansWeights(step))
    .flatMap(({ object }) => projection.lunsUnder(object));
}
