// What happens to a host without scsimgr.
import type { SimLun, SimState } from "../generated/sim-host.js";

export function openLun(lun: SimLun): void {
  if (!lun.open) lun.stale = {};
  lun.open = true;
}

export function reboot(state: SimState): void {
  const stores = [state.global, ...Object.values(state.drivers), ...Object.values(state.scopes)];
  for (const store of [...stores, ...state.luns.map((lun) => lun.values)]) store.running = { ...store.saved };
  for (const lun of state.luns) {
    lun.stale = {};
    lun.open = lun.critical ?? false;
    if (state.switches.disableAtReboot === "kept") continue;
    for (const switchable of [lun, ...lun.paths]) switchable.disabled = false;
  }
}
