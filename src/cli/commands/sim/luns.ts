import { parseName } from "../../../config/names.js";
import type { SimLun, SimState } from "../../../generated/sim-host.js";
import { Failure } from "../../../model/diagnostics.js";
import { simLun } from "../../../sim/create.js";
import { deviceFile, virtualPath } from "../../../sim/devices.js";
import { freshWwid, presentLun, swapDisk, unpresentLun } from "../../../sim/hardware.js";
import { SimFile } from "../../../sim/sim-file.js";
import { count, listSome } from "../../../util/text.js";
import type { Cli } from "../../invocation.js";
import { simLunNamed, update } from "./shared.js";

function wwidFor(state: SimState, like: SimLun, typed: string | undefined): string {
  const wwid = typed === undefined ? freshWwid(state, like.wwid) : parseName("wwid", typed);
  if (typeof wwid !== "string") throw new Failure({ code: "invalid-option", ...wwid });
  return wwid;
}

const isSanDisk = (lun: SimLun): boolean => lun.class === "disk" && lun.paths.length > 1 && !lun.gone;

export function addLun(
  cli: Cli,
  file: string,
  options: { like?: string; wwid?: string; vendor?: string; product?: string },
): number {
  return update(cli, file, (state) => {
    const like = simLunNamed(
      state,
      options.like ?? virtualPath(state.luns.find(isSanDisk) ?? simLun({ instance: 0 })),
    );
    const inquiry = (field: "vendor" | "product"): string => {
      const text = parseName(field, options[field] ?? like[field]);
      if (typeof text !== "string") throw new Failure({ code: "invalid-option", ...text });
      return text;
    };
    const lun = presentLun(
      state,
      { ...like, vendor: inquiry("vendor"), product: inquiry("product") },
      wwidFor(state, like, options.wwid),
    );
    return `added ${deviceFile(lun)}, WWID ${lun.wwid}`;
  });
}

export function removeLun(cli: Cli, file: string, name: string, options: { rmsf?: boolean }): number {
  return update(cli, file, (state) => {
    const lun = simLunNamed(state, name);
    if (options.rmsf) state.luns.splice(state.luns.indexOf(lun), 1);
    else unpresentLun(lun);
    return `${deviceFile(lun)} is gone${options.rmsf ? "" : ", and still listed as NO_HW"}`;
  });
}

export function replaceLun(cli: Cli, file: string, name: string, options: { wwid?: string }): number {
  return update(cli, file, (state) => {
    const lun = simLunNamed(state, name);
    const wwid = wwidFor(state, lun, options.wwid);
    swapDisk(lun, wwid);
    return `a disk with WWID ${wwid} now answers on the paths of ${deviceFile(lun)}`;
  });
}

export function shareLuns(cli: Cli, file: string, otherFile: string, names: string[]): number {
  const other = new SimFile(cli.fs, otherFile).load();
  const wanted =
    names.length > 0 ? names.map((name) => simLunNamed(other, name)) : other.luns.filter(isSanDisk);
  return update(cli, file, (state) => {
    const here = new Set(state.luns.map(({ wwid }) => wwid));
    const added = wanted
      .filter(({ wwid }) => !here.has(wwid))
      .map((lun) => deviceFile(presentLun(state, lun, lun.wwid)));
    return `added ${count(added.length, "LUN")} of ${other.nodeName}${added.length > 0 ? `, as ${listSome(added, 6)}` : ""}`;
  });
}
