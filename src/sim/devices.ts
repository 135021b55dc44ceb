// How the simulated host names its devices.
import type { SimLun, SimPath, SimState } from "../generated/sim-host.js";

/** What the simulated scsimgr says no with. */
export class Refusal extends Error {}

/** The character device file comes first. */
export function deviceFiles({ class: kind, instance }: SimLun): [string, ...string[]] {
  switch (kind) {
    case "disk":
      return [`/dev/rdisk/disk${instance}`, `/dev/disk/disk${instance}`];
    case "tape":
      return [`/dev/rtape/tape${instance}_BEST`, `/dev/rtape/tape${instance}_BESTn`];
    case "autoch":
      return [`/dev/rchgr/autoch${instance}`];
    case "ctl":
      return [`/dev/pt/pt${instance}`];
  }
}

export function deviceFile(lun: SimLun): string {
  return deviceFiles(lun)[0];
}

const CLASSES = ["disk", "tape", "autoch", "ctl"];

export function virtualPath(lun: SimLun): string {
  return `64000/0xfa00/0x${(lun.instance * CLASSES.length + CLASSES.indexOf(lun.class)).toString(16)}`;
}

export function findPath(state: SimState, address: string): { lun: SimLun; path: SimPath } | undefined {
  for (const lun of state.luns) {
    const path = lun.paths.find((candidate) => candidate.address === address);
    if (path) return { lun, path };
  }
  return undefined;
}

export function carriesIo(path: SimPath): boolean {
  return !path.disabled && (path.condition === "active" || path.condition === "standby");
}
