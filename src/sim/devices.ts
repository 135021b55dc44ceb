// How the simulated host names its devices.
import type { SimLun, SimPath, SimState } from "../generated/sim-host.js";

/** What the simulated scsimgr says no with. */
export class Refusal extends Error {}

/** The character device file comes first. */
function usualFiles({ class: kind, instance }: SimLun): string[] {
  if (kind === "disk") return [`/dev/rdisk/disk${instance}`, `/dev/disk/disk${instance}`];
  if (kind === "tape") return [`/dev/rtape/tape${instance}_BEST`, `/dev/rtape/tape${instance}_BESTn`];
  if (kind === "autoch") return [`/dev/rchgr/autoch${instance}`];
  return kind === "ctl" ? [`/dev/pt/pt${instance}`] : [];
}

export function deviceFiles(lun: SimLun): string[] {
  return lun.files ?? usualFiles(lun);
}

/** What scsimgr calls the LUN. */
export function deviceFile(lun: SimLun): string {
  const [usual] = usualFiles(lun);
  const files = deviceFiles(lun);
  return (
    files.find((file) => file === usual) ??
    files.find((file) => !file.startsWith("/dev/disk/")) ??
    virtualPath(lun)
  );
}

const CLASSES = ["disk", "tape", "autoch", "ctl"];

export function virtualPath(lun: SimLun): string {
  return (
    lun.hardwarePath ??
    `64000/0xfa00/0x${(lun.instance * CLASSES.length + CLASSES.indexOf(lun.class)).toString(16)}`
  );
}

/** `HBA.target`, whose HBA may hold a dot. */
export function targetPath({ address }: SimPath): string {
  return address.replace(/\.\w+$/, "");
}

export function adapterPath(path: SimPath): string {
  return targetPath(path).replace(/\.\w+$/, "");
}

/** A WWN is one port from every HBA. A bus address is one on its own bus alone. */
export function portId(path: SimPath): string {
  return /\.(0x\w{15,})$/.exec(targetPath(path))?.[1] ?? targetPath(path);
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

/** The one path of a LUN other than a disk, while it is open. */
export function lockedPath(lun: SimLun): SimPath | undefined {
  if (lun.class === "disk" || !lun.open) return undefined;
  const wanted = lun.lockedTo ?? lun.values.running.lpt_to_lockdown;
  return lun.paths.find(({ address }) => address === wanted) ?? lun.paths[0];
}

export function getsIo(lun: SimLun): boolean {
  const locked = lockedPath(lun);
  return !lun.disabled && (locked ? carriesIo(locked) : lun.paths.some(carriesIo));
}
