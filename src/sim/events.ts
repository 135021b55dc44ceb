// What happens to a host without scsimgr.
import type { SimLun, SimState } from "../generated/sim-host.js";
import { carriesIo, lockedPath } from "./devices.js";
import { allStores } from "./values.js";

export function openLun(lun: SimLun): void {
  if (lun.open) return;
  lun.stale = {};
  lun.open = true;
  const usual = lockedPath(lun);
  if (usual && !carriesIo(usual)) lun.lockedTo = lun.paths.find(carriesIo)?.address;
}

export function closeLun(lun: SimLun): void {
  lun.open = false;
  delete lun.lockedTo;
}

export function reboot(state: SimState): void {
  for (const store of allStores(state)) store.running = { ...store.saved };
  for (const lun of state.luns) {
    closeLun(lun);
    lun.stale = {};
    lun.open = lun.critical ?? false;
    if (state.switches.disableAtReboot === "kept") continue;
    for (const switchable of [lun, ...lun.paths]) switchable.disabled = false;
  }
}
