// A host's LUNs as a plan will leave them.
import type { Operation } from "../generated/plan.js";
import { onceEnabled } from "../model/io.js";
import { runningNow, type Lun, type Observed, type Path } from "../model/observed.js";
import { portLevelKey } from "../objects/port.js";
import { Goals } from "../plan/goals.js";
import type { Steps } from "../plan/order/operations.js";
import { switchingsOf, type Switching } from "../plan/safety/risks.js";
import { Weighing } from "../plan/safety/weighing.js";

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

const lunsOfSteps = new WeakMap<Steps, Lun[]>();

/** As the host was read or, given steps, as they will leave it. Findings, warnings and checks all ask. */
export function lunsAt({ observed }: Goals, steps?: Steps): Lun[] {
  if (!steps) return [...observed.luns.values()];
  const luns = lunsOfSteps.get(steps) ?? lunsAfter(observed, steps.operations);
  lunsOfSteps.set(steps, luns);
  return luns;
}

/** The value that a LUN or a port runs, if it has the attribute. */
export interface Running {
  onLun: (lun: Lun, name: string) => string | undefined;
  onPort: (port: string, name: string) => string | undefined;
}

export function runningAsRead({ endpoints }: Observed): Running {
  return {
    onLun: runningNow,
    onPort: (port, name) => endpoints.get(portLevelKey(port))?.attributes?.get(name)?.current,
  };
}

export function runningAfter({ hierarchy }: Goals, { forecast }: Steps): Running {
  const at = (key: string, name: string): string | undefined => {
    const level = hierarchy.get(key);
    return level && forecast.valuesOf(level, name)?.current;
  };
  return { onLun: (lun, name) => at(lun.device, name), onPort: (port, name) => at(portLevelKey(port), name) };
}
