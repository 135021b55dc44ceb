// The rows of `show`.
import { POLICY } from "../model/catalogue.js";
import { isUnreachable, redundancyOf, usablePaths } from "../model/io.js";
import { hbaOf, targetPortOf } from "../model/names/addresses.js";
import { type Lun, type Observed, pathState, runningNow, serialOf } from "../model/observed.js";
import { groupNames, useText } from "../model/use.js";
import { type Coverage, isLowerBound, lunCount, type PortShare, portsOf } from "./ports.js";

export type Cell = string | number | boolean | null;
export type Row = Record<string, Cell>;

export const COLUMNS = {
  luns: "host device wwid alias vendor product usable_paths paths hbas max_q_depth load_bal_policy revision state serial volume_group use".split(
    " ",
  ),
  paths: "host device path hba target_port state".split(" "),
  ports: "target_port hosts luns paths queue lower_bound host_names".split(" "),
};

function lunState(lun: Lun): string {
  if (lun.gone) return "gone";
  if (lun.disabled) return "disabled";
  return isUnreachable(lun) ? "unreachable" : lun.open ? "open" : "closed";
}

export function lunRows(host: string, { luns, use }: Observed): Row[] {
  return [...luns.values()].map((lun) => {
    const [usable, depth] = [
      redundancyOf(lun.disabled ? [] : usablePaths(lun)),
      runningNow(lun, "max_q_depth"),
    ];
    return {
      host,
      device: lun.device,
      wwid: lun.wwid,
      alias: runningNow(lun, "alias") ?? "",
      vendor: lun.vendor ?? "",
      product: lun.product ?? lun.description,
      usable_paths: usable.paths,
      paths: lun.paths.length,
      hbas: usable.hbas,
      max_q_depth: depth ? Number(depth) : null,
      load_bal_policy: runningNow(lun, POLICY) ?? "",
      revision: lun.revision ?? "",
      state: lunState(lun),
      serial: serialOf(lun),
      volume_group: groupNames(use?.disks.get(lun.device)).join(" "),
      use: useText(use?.disks.get(lun.device)),
    };
  });
}

export function pathRows(host: string, { luns }: Observed): Row[] {
  return [...luns.values()].flatMap(({ device, paths }) =>
    paths.map((path) => ({
      host,
      device,
      path: path.address,
      hba: hbaOf(path.address),
      target_port: targetPortOf(path.address),
      state: pathState(path),
    })),
  );
}

export function portRows(shares: PortShare[], coverage: Coverage): Row[] {
  return portsOf(shares)
    .sort((a, b) => b.queue - a.queue || (a.name < b.name ? -1 : 1))
    .map((port) => ({
      target_port: port.name,
      hosts: port.shares.length,
      luns: lunCount(port),
      paths: port.shares.reduce((sum, { paths }) => sum + paths, 0),
      queue: port.queue,
      lower_bound: isLowerBound(port, coverage),
      host_names: port.shares
        .map(({ host }) => host)
        .sort()
        .join(" "),
    }));
}
