import type { Operation, Risk } from "../generated/plan.js";
import { groupBy } from "../model/grouping.js";
import { isHealthy, type Observed, type Path } from "../model/observed.js";
import { deviceOf, isSwitch, keyOf, lunOf } from "./subjects.js";

export const RISKS: Record<Risk, string> = {
  "last-path": "would be left with no usable path",
  "enable-lun": "may have been disabled by the stack to protect its data",
  "disable-open-lun": "would have I/O aborted",
};

/** The risk of each operation that has one, if they are all run on the host as it was read. */
export function assessRisks(observed: Observed, operations: Operation[]): Map<Operation, Risk> {
  const risks = new Map<Operation, Risk>();
  const switches = operations.filter(isSwitch);
  const verbs = new Map(switches.map(({ object, verb }) => [keyOf(object), verb]));

  // What a disabled path is worth shows only once it is enabled; apply looks again before it disables any.
  const usable = (path: Path): boolean =>
    path.disabled
      ? verbs.get(path.address) === "enable" && path.condition !== "unauthenticated"
      : isHealthy(path);

  for (const [lun, steps] of groupBy(switches, ({ object }) => lunOf(observed, object))) {
    if (!lun) continue;
    for (const step of steps.filter(({ object }) => object.kind === "lun")) {
      if (step.verb === "enable") risks.set(step, "enable-lun");
      else if (lun.open) risks.set(step, "disable-open-lun");
    }
    const endsDisabled = verbs.has(lun.device) ? verbs.get(lun.device) === "disable" : lun.disabled;
    const usablePaths = lun.paths.filter(usable).map(({ address }) => address);
    if (endsDisabled || usablePaths.some((address) => verbs.get(address) !== "disable")) continue;
    const disables = steps.filter(({ verb, object }) => verb === "disable" && object.kind === "path");
    const last = disables.findLast(({ object }) => usablePaths.includes(keyOf(object))) ?? disables.at(-1);
    if (last) risks.set(last, "last-path");
  }
  return risks;
}

/** The LUNs that each risk bears on. */
export function lunsAtRisk(operations: Operation[]): Map<Risk, string[]> {
  const marks = operations.flatMap(({ risks, object }) =>
    risks.map((risk) => ({ risk, device: deviceOf(object) })),
  );
  return new Map(
    [...groupBy(marks, ({ risk }) => risk)].map(([risk, list]) => [risk, list.map(({ device }) => device)]),
  );
}
