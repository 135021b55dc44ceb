// Enables or disables a LUN or a lunpath.
import type { Operation } from "../generated/plan.js";
import { isHealthy } from "../model/observed.js";
import { pathOf } from "../objects/lunpath.js";
import { identityChange, keyOf, selectorOf } from "../objects/subjects.js";
import type { OperationType } from "./operation-type.js";
import { isTransition, unexpectedState, verifyState, type Transition } from "./transition.js";

export type StateOperation = Transition<"enable" | "disable", "lun" | "path">;

export function isStateChange(operation: Operation): operation is StateOperation {
  return operation.verb === "enable" || operation.verb === "disable";
}

export const stateType: OperationType<StateOperation> = {
  name: "state",
  isWellFormed: (operation): operation is StateOperation =>
    "device" in operation.object && isTransition(operation),
  errorAgainstFile: () => undefined,
  args: ({ verb, object }) => [...(verb === "disable" ? ["-f"] : []), verb, ...selectorOf(object)],
  successPhrases: ({ verb, object }) =>
    verb === "disable" && object.kind === "path" ? [] : [`${verb}d successfully`],
  reads: () => [],
  applyTo(projection, operation) {
    projection.setEnabled(operation.object, operation.verb === "enable");
    return operation;
  },
  staleness({ host }, operation, isRevert) {
    // A path that went down with its disable may be disabled in a way that does not show.
    const path = isRevert && operation.verb === "enable" ? pathOf(host, operation.object) : undefined;
    return path && !isHealthy(path) ? [] : unexpectedState(host, operation);
  },
  verify({ host, earlier }, operation) {
    const verdict = verifyState(host, operation);
    const [was, is] = [earlier, host].map((each) => pathOf(each, operation.object));
    if (verdict.effect === "some" || !is || isHealthy(is)) return verdict;
    // How a disabled path reads is not published, so one that went down with its disable counts as changed.
    if (was && isHealthy(was)) return { ...verdict, effect: "some" };
    return { ...verdict, mayBeHidden: operation.verb === "disable" };
  },
  undo(restoration, steps) {
    for (const { object, verb } of steps.map(({ operation }) => operation))
      if (restoration.isFree(identityChange(restoration.host, object), object))
        restoration.states.set(keyOf(object), verb === "enable" ? "disabled" : "enabled");
  },
};
