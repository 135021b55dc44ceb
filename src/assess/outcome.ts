// A host's LUNs as a plan will leave them.
import type { Operation } from "../generated/plan.js";
import { onceEnabled } from "../model/io.js";
import type { Lun, Observed, Path } from "../model/observed.js";
import { Goals } from "../plan/goals.js";
import type { Steps } from "../plan/operations.js";
import { switchingsOf, type Switching } from "../plan/risks.js";
import { Weighing } from "../plan/weighing.js";

function afterSwitching({ lun, going, coming, endsDisabled }: Switching): Lun {
  const paths = lun.paths.map((path): Path => {
    if (going.has(path)) return { ...path, disabled: true };
    return coming.has(path) ? onceEnabled(path) : path;
  });
  return { ...lun, paths, disabled: endsDisabled };
}

/** With their states, paths, policies and weights. Their other attributes stay as they were read. */
export function lunsAfter(observed: Observed, operations: Operation[]): Lun[] {
  const [switchings, weighing] = [
    switchingsOf(observed, operations),
    new Weighing(observed, operations).writeAll(),
  ];
  return [...observed.luns.values()].map((lun) => {
    const switching = switchings.get(lun);
    return weighing.view(switching ? afterSwitching(switching) : lun);
  });
}

/** The value that a LUN runs, if it has the attribute. */
export type Running = (lun: Lun, name: string) => string | undefined;

export function runningAfter({ hierarchy }: Goals, { forecast }: Steps): Running {
  return (lun, name) => {
    const level = hierarchy.get(lun.device);
    return level && forecast.reading(level, name)?.current;
  };
}
