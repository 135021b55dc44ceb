// The rows of `show`.
import { POLICY } from "../model/catalogue.js";
import { HostFabrics } from "../model/fabrics.js";
import { isUnreachable, lockCandidates, redundancyOf, shownLock, usablePaths } from "../model/io.js";
import { hbaOf, lunNumberOf, targetPortOf } from "../model/names/addresses.js";
import { type Lun, type Observed, type Path, pathState, runningNow, serialOf } from "../model/observed.js";
import { lunDetail } from "./lun-table.js";
import { type Coverage, isLowerBound, lunCount, type PortShare, portsOf } from "./ports.js";

export type Cell = string | number | boolean | null;
export type Row = Record<string, Cell>;

export const COLUMNS = {
  luns: "host device wwid alias vendor product usable_paths paths hbas max_q_depth load_bal_policy revision state serial volume_group use".split(
    " ",
  ),
  paths: "host device path hba target_port state lunpath lun_id fabric locked".split(" "),
  ports: "target_port hosts luns paths queue lower_bound host_names".split(" "),
};

function lunState(lun: Lun): string {
  if (lun.gone) return "gone";
  if (lun.disabled) return "disabled";
  return isUnreachable(lun) ? "unreachable" : lun.open ? "open" : "closed";
}

export function lunRows(host: string, observed: Observed): Row[] {
  return [...observed.luns.values()].map((lun) => {
    const { alias, volumeGroup, use } = lunDetail(observed, lun);
    const [usable, depth] = [
      redundancyOf(lun.disabled ? [] : usablePaths(lun)),
      runningNow(lun, "max_q_depth"),
    ];
    return {
      host,
      device: lun.device,
      wwid: lun.wwid,
      alias,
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
      volume_group: volumeGroup,
      use,
    };
  });
}

/** Nothing if the LUN is locked to a path that the host does not show. */
function isLockedTo(lun: Lun, path: Path): boolean | null {
  const lock = shownLock(lun);
  return !lock && lockCandidates(lun).includes(path) ? null : lock === path;
}

export function pathRows(host: string, { luns }: Observed, fabrics: HostFabrics): Row[] {
  return [...luns.values()].flatMap((lun) =>
    lun.paths.map((path) => ({
      host,
      device: lun.device,
      path: path.address,
      hba: hbaOf(path.address),
      target_port: targetPortOf(path.address),
      state: pathState(path),
      lunpath: path.name,
      lun_id: lunNumberOf(path.address) ?? null,
      fabric: fabrics.of(path) ?? "",
      locked: isLockedTo(lun, path),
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
