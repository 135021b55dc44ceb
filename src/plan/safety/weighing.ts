// Weights, and the policy that uses them, can take a LUN's I/O as a disable can.
import type { Operation } from "../../generated/plan.js";
import { POLICY, WEIGHT } from "../../model/catalogue.js";
import { WEIGHTED } from "../../model/io.js";
import type { Lun, Observed } from "../../model/observed.js";
import { parseNumber } from "../../model/values.js";
import { shownValues } from "../../objects/subjects.js";
import { startProjection } from "../projection.js";

/** Whether the step could leave a LUN without I/O, and so must be judged on a fresh reading. */
export function mayTakeIo({ verb, changes }: Operation): boolean {
  return (
    verb === "disable" ||
    changes.some(({ attribute, after: { current } }) =>
      attribute === WEIGHT ? !parseNumber(current) : attribute === POLICY && current === WEIGHTED,
    )
  );
}

/** The LUNs whose weights decide whether these operations, or their undoing, are safe. */
export function lunsToWeigh(host: Observed, operations: Operation[]): Lun[] {
  const mayMeanWeights = ({ object, changes }: Operation): boolean =>
    changes
      .flatMap(({ attribute, before, after }) =>
        attribute === POLICY ? [before, after, shownValues(host, object, POLICY)] : [],
      )
      .some((values) => [values?.current, values?.default, values?.saved].includes(WEIGHTED));
  const projection = startProjection(host, operations);
  return operations.filter(mayMeanWeights).flatMap(({ object }) => projection.lunsUnder(object));
}
