// How many I/Os the hosts can send an array port: max_q_depth, summed over the enabled lunpaths that end there.
// Where a host caps the port, its share ends at the cap.
import { isWorldWideName, portKey, portNameOf } from "../model/names/addresses.js";
import { lunIdentity, lunRef } from "../model/names/lun-ref.js";
import { type PathView, runningNow } from "../model/observed.js";
import { portKind } from "../objects/port.js";
import type { Projection } from "../plan/projection.js";
import { getOrAdd, groupBy } from "../util/grouping.js";
import { count } from "../util/text.js";

/** One host's part of a port. */
export interface PortShare {
  /** Equal on every host that reaches the port. */
  key: string;
  name: string;
  host: string;
  queue: number;
  paths: number;
  mayBeFibreChannel: boolean;
  /** Equal for a LUN that hosts share. */
  luns: Set<string>;
  /** The depth of one of its disks could not be read. */
  isPartial: boolean;
}

export interface Port {
  key: string;
  name: string;
  queue: number;
  /** The largest first. */
  shares: PortShare[];
}

export function portOfPath(host: string, { address }: PathView): { key: string; name: string } {
  const name = portNameOf(address);
  return { key: isWorldWideName(name) ? portKey(name) : `${host} ${name}`, name };
}

export function portShares(host: string, projection: Projection): PortShare[] {
  const caps = new Map<string, number>();
  const shares = new Map<string, PortShare>();
  for (const lun of projection.luns()) {
    const depth = Number(runningNow(lun, "max_q_depth") || NaN);
    for (const path of lun.gone ? [] : lun.paths) {
      const port = portOfPath(host, path);
      const share = getOrAdd(shares, port.key, () => ({
        ...port,
        host,
        queue: 0,
        paths: 0,
        mayBeFibreChannel: path.mayBeFibreChannel,
        luns: new Set<string>(),
        isPartial: false,
      }));
      // What a cap of 0 means is not published, so it counts as none.
      getOrAdd(caps, port.key, () => Number(projection.capOf(portKind.ofLunpath(path.address))) || Infinity);
      share.paths++;
      share.luns.add(lunIdentity(lunRef(host, lun)));
      if (path.disabled) continue;
      if (Number.isNaN(depth)) share.isPartial ||= lun.isDisk;
      else share.queue += depth;
    }
  }
  return [...shares.values()].map((share) => {
    const cap = caps.get(share.key) ?? Infinity;
    return share.queue < cap ? share : { ...share, queue: cap, isPartial: false };
  });
}

export function portsOf(shares: PortShare[]): Port[] {
  return [...groupBy(shares, ({ key }) => key)].map(([key, some]) => ({
    key,
    name: some[0].name,
    queue: some.reduce((sum, { queue }) => sum + queue, 0),
    shares: some.toSorted((a, b) => b.queue - a.queue),
  }));
}

export function lunCount({ shares }: Port): number {
  return new Set(shares.flatMap(({ luns }) => [...luns])).size;
}

/** An internal disk has a port too, which is no array's. */
export function isArrayPort(port: Port): boolean {
  return port.shares.some(({ mayBeFibreChannel }) => mayBeFibreChannel) || lunCount(port) > 1;
}

export function isLowerBound({ shares }: Port, { seen, all }: Coverage): boolean {
  return seen < all || shares.some(({ isPartial }) => isPartial);
}

/** How many of the fleet's hosts were read. */
export interface Coverage {
  seen: number;
  all: number;
}

export function coverageText({ seen, all }: Coverage): string {
  return `${seen} of the fleet's ${count(all, "host")} seen`;
}
