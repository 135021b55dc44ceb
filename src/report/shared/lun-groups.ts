import type { LunTable } from "../../assess/lun-table.js";
import { classOfDeviceFile } from "../../model/names/addresses.js";
import type { LunRef } from "../../model/names/lun-ref.js";
import { groupBy } from "../../util/grouping.js";
import { listSome, showValue } from "../../util/text.js";
import { rangesWithAliases } from "./wording.js";

// LUNs by what they are used for: "db01 disk7 (redo-a), vgora: /u01, /oradata".

export type UsedLun = LunRef & { use: string };

export interface UseGroup<Lun extends UsedLun = UsedLun> {
  text: string;
  luns: Lun[];
}

export function usedLun(host: string, device: string, table: LunTable = {}): UsedLun {
  const { alias = "", wwid = "", use = "" } = table[device] ?? {};
  return { host, device, alias, wwid, use };
}

function namesText(luns: UsedLun[], most: number): string {
  const notes = new Map(luns.map(({ device, alias }) => [device, alias && ` (${showValue(alias)})`]));
  return listSome(
    rangesWithAliases([...notes.keys()], (device) => notes.get(device) ?? "", most),
    most,
  );
}

/** Only a disk can be in a group, so nothing is unknown about another LUN. */
function useOrKind({ device, use }: UsedLun): string {
  const kind = classOfDeviceFile(device) ?? "disk";
  return use || (kind === "disk" ? "use unknown" : kind === "ctl" ? "array controller" : "");
}

export function useGroups<Lun extends UsedLun>(luns: Lun[], most: number): UseGroup<Lun>[] {
  return [...groupBy(luns, (lun) => `${lun.host}\n${useOrKind(lun)}`).values()]
    .sort(([a], [b]) => Number(b.use !== "") - Number(a.use !== ""))
    .map((some) => ({
      text: [`${some[0].host} ${namesText(some, most)}`, useOrKind(some[0])].filter(Boolean).join(", "),
      luns: some,
    }));
}
