// What happens to a host without scsimgr.
import type { SimLun, SimState } from "../generated/sim-host.js";
import { carriesIo, lockedPath } from "./devices.js";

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
  const { global, drivers, scopes, ports = {}, luns } = state;
  const ofLuns = luns.flatMap((lun) => [lun.values, ...lun.paths.flatMap((path) => path.values ?? [])]);
  for (const store of [global, ...[drivers, scopes, ports].flatMap((some) => Object.values(some)), ...ofLuns])
    store.running = { ...store.saved };
  for (const lun of state.luns) {
    closeLun(lun);
    lun.stale = {};
    lun.open = lun.critical ?? false;
    if (state.switches.disableAtReboot === "kept") continue;
    for (const switchable of [lun, ...lun.paths]) switchable.disabled = false;
  }
}
