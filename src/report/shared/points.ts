// Words for single points of failure, which what-if and the drift page share.
import type { AffectedLun, SinglePoint } from "../../assess/what-if.js";
import type { Plan } from "../../generated/plan.js";
import { lunIdentity } from "../../model/names/lun-ref.js";
import { aliasNote } from "../../objects/endpoint-aliases.js";
import { count } from "../../util/text.js";

export function pointName({ kind, name, cutOff }: SinglePoint, { hosts }: Plan): string {
  const concerned = hosts.filter((host) => cutOff.some((lun) => lun.host === host.name));
  const label = name + aliasNote(name, ...concerned.map((host) => host.endpointAliases));
  return kind === "hba" ? `HBA ${label} of ${cutOff[0]?.host ?? ""}` : `Target port ${label}`;
}

/** "3 LUNs (2 open) on 2 hosts". A LUN that hosts share counts once. */
export function lossText(luns: AffectedLun[]): string {
  const distinct = (some: AffectedLun[]): number => new Set(some.map(lunIdentity)).size;
  const hosts = new Set(luns.map(({ host }) => host)).size;
  return `${count(distinct(luns), "LUN")} (${distinct(luns.filter(({ open }) => open))} open) on ${count(hosts, "host")}`;
}
