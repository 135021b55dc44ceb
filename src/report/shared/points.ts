// Words for single points of failure, which what-if and the drift page share.
import type { NamedLun, SinglePoint } from "../../assess/what-if.js";
import { lunIdentity } from "../../objects/subjects.js";
import { count } from "../../util/text.js";

export function pointName({ kind, name, cutOff }: SinglePoint): string {
  return kind === "hba" ? `HBA ${name} of ${cutOff[0]?.host ?? ""}` : `Target port ${name}`;
}

/** "3 LUNs (2 open) on 2 hosts". A LUN that hosts share counts once. */
export function lossText(luns: NamedLun[]): string {
  const distinct = (some: NamedLun[]): number => new Set(some.map((lun) => lunIdentity(lun.host, lun))).size;
  const hosts = new Set(luns.map(({ host }) => host)).size;
  return `${count(distinct(luns), "LUN")} (${distinct(luns.filter(({ open }) => open))} open) on ${count(hosts, "host")}`;
}
