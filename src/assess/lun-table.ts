import type { HostPlan, LunDetail, Operation } from "../generated/plan.js";
import { lunRef } from "../model/names/lun-ref.js";
import { type LunView, type Observed, useOf } from "../model/observed.js";
import { groupNames } from "../model/use.js";
import { isAilment } from "./deviations.js";

// What reports add to a LUN's device file.

export type LunTable = NonNullable<HostPlan["luns"]>;

export function lunDetail(observed: Observed, lun: LunView): LunDetail {
  const { device, alias, wwid } = lunRef("", lun);
  return {
    device,
    alias,
    wwid,
    use: useOf(observed, lun),
    volumeGroup: groupNames(observed.use?.disks.get(device)).join(" "),
  };
}

/** A copy, since a slice of a reply would keep the whole reply in memory. */
export function lunTable(observed: Observed): LunTable {
  const details = JSON.parse(
    JSON.stringify(Array.from(observed.luns.values(), (lun) => lunDetail(observed, lun))),
  ) as LunDetail[];
  return Object.fromEntries(details.map((detail) => [detail.device, detail]));
}

/** Whether a report will name a LUN whose I/O is at stake, and should say what runs on it. */
export function isUseWorthReading({
  findings,
  mended = [],
  operations = [],
}: Pick<HostPlan, "findings" | "mended"> & { operations?: Operation[] }): boolean {
  return operations.some(({ risks }) => risks.length > 0) || [...findings, ...mended].some(isAilment);
}
