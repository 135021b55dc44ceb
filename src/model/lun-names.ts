// The LUNs that a WWID or a device stands for.
import { groupBy } from "../util/grouping.js";
import { parseDevice, parseWwid } from "./addresses.js";
import type { Lun, LunView, Observed } from "./observed.js";

/** A disk at LUN 0 can have the WWID of its array's controller, and is then the one that is meant. */
export function lunsByWwid<Found extends LunView>(luns: Iterable<Found>): Map<string, Found[]> {
  const index: Map<string, Found[]> = groupBy(luns, (lun) => lun.wwid);
  for (const [wwid, sharing] of index)
    if (sharing.length > 1 && sharing.some((lun) => lun.isDisk))
      index.set(
        wwid,
        sharing.filter((lun) => lun.isDisk),
      );
  return index;
}

/** A name that a LUN has by its class and instance goes before a file that someone has made under that name. */
export function lunsByDevice(luns: Lun[]): Map<string, Lun[]> {
  const index = new Map<string, Lun[]>();
  for (const lun of luns) for (const file of lun.files) index.set(parseDevice(file) ?? file, [lun]);
  for (const lun of luns)
    for (const name of [lun.ownFile ?? lun.device, lun.hardwarePath]) index.set(name, [lun]);
  return index;
}

/** By any name that a person may type for it, but for an alias. */
export function lunNamed({ luns }: Observed, text: string): Lun | undefined {
  const all = [...luns.values()];
  return (lunsByDevice(all).get(parseDevice(text) ?? text) ??
    lunsByWwid(all).get(parseWwid(text) ?? "-"))?.[0];
}
