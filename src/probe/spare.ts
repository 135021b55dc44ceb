// The disk that a probe works on.
import { Failure } from "../model/diagnostics.js";
import { targetPathOf } from "../model/names/addresses.js";
import { lunNamed } from "../model/names/lun-names.js";
import { BASIC_NEEDS, readEach, type ReadList, type ReadRequest } from "../model/needs.js";
import { type Lun, type Observed, useOf } from "../model/observed.js";
import { reads } from "../scsimgr/reads.js";
import type { Cases } from "../util/cases.js";
import { canBeSentBack } from "../util/host-bytes.js";
import { SCOPES, VENDOR } from "./script.js";

const UNFIT: Cases<[Lun]> = {
  "is not a disk": (lun) => !lun.isDisk,
  "is gone, or cannot be read": (lun) => lun.gone || !lun.attributes.has("alias"),
  "is open, so something uses it": (lun) => lun.open,
  "is disabled, perhaps by the stack to protect its data": (lun) => lun.disabled,
  "has an alias that could not be put back": ({ attributes }) =>
    !canBeSentBack(`${attributes.get("alias")?.current ?? ""}${attributes.get("alias")?.saved ?? ""}`),
};

/** The spare disk, if a probe may use it and its own scopes. */
export function requireSpare(observed: Observed, name: string): Lun {
  const lun = lunNamed(observed, name);
  const use = lun && useOf(observed, lun);
  const unfit = lun
    ? Object.entries(UNFIT).find(([, holds]) => holds(lun))?.[0]
    : "is not a LUN of this host";
  const error = use ? `is in use (${use})` : unfit;
  if (!lun || error !== undefined)
    throw new Failure({
      code: "unfit-disk",
      summary: `${lun?.device ?? name} ${error ?? ""}`,
      hint: "Nothing was changed. Give --lun a closed disk that nobody uses, preferably one with several paths.",
    });
  const left = Object.values(SCOPES).find((scope) => observed.scopes.has(scope));
  if (left !== undefined || [...observed.luns.values()].some(({ vendor }) => vendor === VENDOR))
    throw new Failure({
      code: "unfit-disk",
      summary: `The probe's own scope "${left ?? SCOPES.parent}" is in use already`,
      hint: "Nothing was changed. If an earlier probe left it, `scsicfg revert` of that probe's journal removes it.",
    });
  return lun;
}

/** The reads whose replies nobody has published, beyond those that every reading makes. */
export function unpublishedReads({ device, paths: [path] }: Lun): string[][] {
  const ofPath = path ? [reads.path(path.address).argv, reads.path(targetPathOf(path.address)).argv] : [];
  return [reads.allLunpaths().argv, ...ofPath, reads.identifier(device).argv];
}

/** What must be read of the spare disk, as it was typed. */
export function needsOfProbe(name: string): ReadRequest {
  const onDemand = (observed: Observed): ReadList => {
    const devices = [lunNamed(observed, name)].flatMap((lun) => (lun && !lun.open ? lun.device : []));
    return [...readEach("pathValues", devices), ...readEach("identifier", devices)];
  };
  return { ...BASIC_NEEDS, onDemand };
}
