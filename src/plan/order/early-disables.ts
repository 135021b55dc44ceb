import type { Operation } from "../../generated/plan.js";
import type { Hierarchy } from "../../model/hierarchy.js";
import type { Observed } from "../../model/observed.js";
import { deviceOf, keyOf, keysOf } from "../../objects/subjects.js";
import { emptiesIdentifier, isIdentifierWrite } from "../../operations/identifier.js";
import { dangersOf } from "../safety/risks.js";

/**
 * HP-UX may refuse to disable a LUN, so no earlier step may take that LUN's I/O. Where one would, the disable moves
 * ahead of it, together with the write of the LUN's identifier, which needs I/O.
 */
export function withEarlyDisables(
  host: Observed,
  operations: Operation[],
  hierarchy?: Hierarchy,
): Operation[] {
  const disabled = keysOf(
    operations.filter(({ object }) => object.kind === "lun"),
    "disable",
  );
  if (disabled.size === 0) return operations;
  const losses = [...dangersOf(host, operations, hierarchy)].filter(
    ({ risk, lun }) => risk === "last-path" && disabled.has(lun.device),
  );
  const first = losses[0]?.step;
  if (!first) return operations;
  // The disables of paths stay together, and so do the writes to one object.
  const at = operations.findIndex((step) => step === first || step.verb === "disable");
  const start =
    operations.findLastIndex(
      ({ object, changes }, index) =>
        index < at && (keyOf(object) !== keyOf(first.object) || changes.length === 0),
    ) + 1;
  const devices = new Set(losses.map(({ lun }) => lun.device));
  const moves = (step: Operation): boolean => mayComeEarly(step) && devices.has(deviceOf(step.object));
  const rest = operations.slice(start);
  return [...operations.slice(0, start), ...rest.filter(moves), ...rest.filter((step) => !moves(step))];
}

export function mayComeEarly(step: Operation): boolean {
  return (
    step.object.kind === "lun" &&
    (step.verb === "disable" || (isIdentifierWrite(step) && !emptiesIdentifier(step)))
  );
}
