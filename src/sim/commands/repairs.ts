// What a person runs after a disk was replaced, or to leave standby. scsicfg only ever suggests these.
import type { SimLun, SimPath, SimState } from "../../generated/sim-host.js";
import { requestedLun, type Request } from "../command-line.js";
import { deviceFile, Refusal, targetPath, virtualPath } from "../devices.js";
import { attachLun, freshWwid } from "../hardware.js";

/** The unauthenticated paths that the request names, by LUN. */
function pathsToAccept(state: SimState, request: Request): [SimLun, SimPath[]][] {
  const place = request.options.get("H") ?? `lunpath${request.options.get("I") ?? ""}`;
  const isAt = (path: SimPath): boolean =>
    [path.address, targetPath(path), `lunpath${path.instance}`].includes(place);
  const byPath = request.options.get("C") !== "disk" && state.luns.some(({ paths }) => paths.some(isAt));
  const named = byPath ? undefined : requestedLun(state, request);
  return state.luns
    .map((lun): [SimLun, SimPath[]] => [
      lun,
      lun.paths.filter(
        (path) => path.condition === "unauthenticated" && (byPath ? isAt(path) : lun === named),
      ),
    ])
    .filter(([, paths]) => paths.length > 0);
}

/** The new disk is a new LUN, without the old one's values. Only `dsf` gives it the old one's device files. */
function accept(state: SimState, old: SimLun, paths: SimPath[], keepsFiles: boolean): void {
  const wwid = (old.replacement ??= freshWwid(state, old.wwid));
  const lun = state.luns.find((each) => each.wwid === wwid) ?? attachLun(state, old, wwid, []);
  old.paths = old.paths.filter((path) => !paths.includes(path));
  lun.paths.push(...paths.map((path): SimPath => ({ ...path, condition: "active" })));
  if (keepsFiles && lun.instance > old.instance) {
    [lun.hardwarePath, old.hardwarePath] = [virtualPath(lun), virtualPath(old)];
    [lun.instance, old.instance, lun.files, old.files] = [old.instance, lun.instance, old.files, undefined];
  }
  if (old.paths.length > 0) return;
  if (lun.instance < old.instance) state.luns.splice(state.luns.indexOf(old), 1);
  else Object.assign(old, { gone: true, open: false, replacement: undefined });
}

export function replaceWwid(state: SimState, request: Request): string {
  const accepted = pathsToAccept(state, request);
  if (accepted.length === 0) throw new Refusal("no LUN path there has failed its authentication");
  const busy = accepted.find(([lun]) => lun.open && request.keywords.includes("dsf"));
  if (busy) throw new Refusal(`${deviceFile(busy[0])} is open, and cannot give up its device file`);
  for (const [lun, paths] of accepted) accept(state, lun, paths, request.keywords.includes("dsf"));
  return "scsimgr: Successfully validated binding of LUN paths with new LUN.\n";
}

/** Legacy device files are not simulated, so there is nothing to change. */
export function replaceLegacyFile({ options }: Request): string {
  const file = options.get("D") ?? "";
  if (!/^\/dev\/rdsk\/c\d+t\d+d\d+$/.test(file)) throw new Refusal("-D must name a legacy device file");
  return `scsimgr: legacy device file ${file} bound to its new LUN successfully\n`;
}

/** It swaps the two groups of paths, so a second call undoes the first. */
export function activate(state: SimState, request: Request): string {
  const lun = requestedLun(state, request);
  if (!lun?.paths.some(({ condition }) => condition === "standby"))
    throw new Refusal("the LUN has no standby paths to activate");
  for (const path of lun.paths) {
    if (path.condition === "active") path.condition = "standby";
    else if (path.condition === "standby") path.condition = "active";
  }
  return `scsimgr: standby paths of ${deviceFile(lun)} activated successfully\n`;
}
