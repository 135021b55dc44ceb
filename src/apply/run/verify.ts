import type { Change, Operation } from "../../generated/plan.js";
import type { Observed } from "../../model/observed.js";
import { deviceOf, identityChange, keyOf, partKey } from "../../objects/subjects.js";
import type { ReadBack, StepVerdict } from "../../operations/operation-type.js";
import { typeOf } from "../../operations/types.js";

/** Compares a host with the steps that were sent to it, in order. */
export function verify(host: Observed, sent: Operation[], earlier = host): StepVerdict[] {
  const done = new Set(sent.map(({ verb, object }) => `${verb} ${keyOf(object)}`));
  const lastOf = (steps: Operation[]): Map<string, Change> =>
    new Map(
      steps.flatMap(({ object, changes }) =>
        changes.map((change) => [partKey(object, change.attribute), change]),
      ),
    );
  const lastWrites = {
    current: lastOf(sent),
    saved: lastOf(sent.filter(({ verb }) => verb === "save_attr")),
  };
  const positions = new Map(sent.map((operation, index) => [operation, index]));
  const lastDisables = new Map(
    sent.flatMap(({ verb, object }, index) => (verb === "disable" ? [[deviceOf(object), index]] : [])),
  );
  const readBack: ReadBack = {
    host,
    earlier,
    wasSent: (verb, object) => done.has(`${verb} ${keyOf(object)}`),
    isLastWrite: (object, change, slot) => lastWrites[slot].get(partKey(object, change.attribute)) === change,
    isDisabledLater: (operation) =>
      (lastDisables.get(deviceOf(operation.object)) ?? -1) > (positions.get(operation) ?? 0),
  };
  return sent.map((operation) => {
    const moved = identityChange(host, operation.object);
    return moved === undefined ? typeOf(operation).verify(readBack, operation) : { misses: [moved] };
  });
}
