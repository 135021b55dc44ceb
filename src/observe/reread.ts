// Reads a part of a host again. It understands only the expected: the same LUNs, behind the same paths, with the
// same attributes. Anything else is left to a whole reading, which can say what is wrong.
import type { Host } from "../host/host.js";
import { mayBeWeighted } from "../model/io.js";
import { isListed, keysListed, type ReadList, type ReadRequest, type Topic } from "../model/needs.js";
import { type Lun, type Observed, type Path, wasRead } from "../model/observed.js";
import { type Attributes, withFactsMarked } from "../model/values.js";
import { isGone, isIdle, isLunDisabled, isOpen, pathFrom, wwidFrom } from "../scsimgr/meanings.js";
import { mapError, type MappedLun } from "../scsimgr/parse-lun-map.js";
import { type Read, reads } from "../scsimgr/reads.js";
import { observe } from "./observe.js";
import { Reader } from "./reader.js";
import { attributesIn } from "./reads/attributes.js";
import { readEndpoints } from "./reads/endpoints.js";
import { readIdentifier } from "./reads/identifiers.js";
import { readPathValues, withPathValues } from "./reads/path-values.js";
import { readSettings } from "./reads/settings.js";

class UnexpectedReply extends Error {}

/** One call for all LUNs costs about as much as single calls for one LUN in this many. */
const LUNS_PER_CALL = 32;

function expected<Value>(value: Value | undefined | false): Value {
  if (value === undefined || value === false) throw new UnexpectedReply();
  return value;
}

class PartialReading {
  readonly luns: Map<string, Lun>;

  constructor(
    private readonly reader: Reader,
    earlier: Observed,
  ) {
    this.luns = new Map(earlier.luns);
  }

  /** The replies are asked for at once, and taken in this order so that a LUN's `state` has the last word on it. */
  async read(list: ReadList): Promise<void> {
    const present = (topic: Topic): string[] =>
      keysListed(list, topic).filter((device) => this.luns.has(device));
    const [paths, lunStates] = [new Set(present("paths")), isListed(list, "lunStates")];
    const [healths, lunList, maps, attributes] = await Promise.all([
      isListed(list, "health") || paths.size > 0 || lunStates
        ? this.reader.require(reads.health())
        : undefined,
      lunStates ? this.reader.require(reads.lunList()) : undefined,
      this.maps([...paths]),
      this.attributes(present("lunValues")),
    ]);
    if (healths) {
      const hasMoved = (path: Path): boolean => (healths.result.get(path.address) ?? "") !== path.health;
      const others = [...this.luns.values()].filter(
        (lun) => !paths.has(lun.device) && lun.paths.some(hasMoved),
      );
      for (const [device, map] of [...maps, ...(await this.maps(others.map((lun) => lun.device)))])
        this.update(device, (lun) => withPaths(lun, map, healths.result));
    }
    if (healths && lunList) {
      const listed = new Map(lunList.result.map((row) => [row.hardwarePath, row]));
      for (const device of this.luns.keys())
        this.update(device, (lun) => ({
          ...lun,
          disabled: isLunDisabled(expected(listed.get(lun.hardwarePath)), healths.result),
        }));
    }
    for (const [device, read] of attributes) this.update(device, (lun) => withAttributes(lun, read));
    await Promise.all([
      this.pathValues(present("pathValues")),
      ...keysListed(list, "identifier").map((device) => this.identifier(device)),
    ]);
  }

  private async identifier(device: string): Promise<void> {
    const identifier = await readIdentifier(this.reader, expected(this.luns.get(device)));
    this.update(device, (lun) => ({ ...lun, identifier }));
  }

  private async pathValues(devices: string[]): Promise<void> {
    const known = await readPathValues(
      this.reader,
      devices.flatMap((device) => expected(this.luns.get(device)).paths),
    );
    for (const device of devices) this.update(device, (lun) => withPathValues(lun, known));
  }

  private update(device: string, change: (lun: Lun) => Lun): void {
    this.luns.set(device, change(expected(this.luns.get(device))));
  }

  private areMany(devices: string[]): boolean {
    return devices.length > Math.max(2, this.luns.size / LUNS_PER_CALL);
  }

  private async maps(devices: string[]): Promise<[string, MappedLun][]> {
    const ask = async (read: Read<MappedLun[]>): Promise<MappedLun[]> =>
      (await this.reader.attempt(read)).result;
    const bulk = new Map(
      (this.areMany(devices) ? await ask(reads.allPaths()) : []).map((map) => [map.subject, map]),
    );
    return Promise.all(
      devices.map(async (device) => [
        device,
        bulk.get(device) ?? expected((await ask(reads.paths(device)))[0]),
      ]),
    );
  }

  private async attributes(devices: string[]): Promise<[string, Attributes | undefined][]> {
    const blocks = this.areMany(devices) ? (await this.reader.attempt(reads.allLuns())).result : [];
    const bulk = new Map(
      blocks.map(({ subject, attributes }) => [
        attributes.get("device_file")?.current || subject,
        attributes,
      ]),
    );
    return Promise.all(
      devices.map(async (device) => {
        const block = bulk.get(device);
        const isWhole = block?.size === this.luns.get(device)?.attributes.size;
        return [
          device,
          block && isWhole ? block : attributesIn(await this.reader.attempt(reads.lun(device))),
        ];
      }),
    );
  }
}

function withPaths(lun: Lun, map: MappedLun, healths: Map<string, string>): Lun {
  expected(mapError(map) === undefined);
  const mapped = new Map(map.paths.map((path) => [path.address, path]));
  expected(mapped.size === lun.paths.length && wwidFrom(map.wwid ?? "") === lun.wwid);
  const paths = lun.paths.map((path) => ({
    ...path,
    ...pathFrom(path.address, expected(mapped.get(path.address)), expected(healths.get(path.address))),
  }));
  // A LUN has come back or gone, and nothing that was read of it holds.
  expected(lun.gone === isGone(lun.showsNoHardware, paths, !lun.unreadable));
  const idle = isIdle(map.paths, paths);
  // Paths that are all disabled cannot show that their LUN has been closed.
  return { ...lun, paths, open: paths.every(({ disabled }) => disabled) ? lun.open : !idle };
}

function withAttributes(lun: Lun, attributes: Attributes | undefined): Lun {
  if (lun.unreadable && !attributes) return lun;
  const isSame = (name: string): boolean =>
    attributes?.get(name)?.current === lun.attributes.get(name)?.current;
  expected(attributes?.size === lun.attributes.size && ["wwid", "vid", "pid", "firmware_rev"].every(isSame));
  const now = {
    ...lun,
    attributes: withFactsMarked(expected(attributes), "lun", lun.driver),
    open: isOpen(expected(attributes), !lun.open),
  };
  // Its weights matter from now on.
  expected(!mayBeWeighted(now) || lun.gone || lun.paths.every(wasRead));
  return now;
}

/** `earlier`, with what is listed as it is now. */
export async function reread(
  host: Host,
  needs: ReadRequest,
  earlier: Observed,
  list: ReadList,
): Promise<Observed> {
  const reader = new Reader(host);
  const partial = new PartialReading(reader, earlier);
  const readLuns = (): Promise<Lun[]> => partial.read(list).then(() => [...partial.luns.values()]);
  try {
    const [settings] = isListed(list, "settings")
      ? await readSettings(reader, needs, readLuns)
      : [earlier, await readLuns()];
    const endpoints = await readEndpoints(reader, { ...earlier, luns: partial.luns }, list);
    return { ...earlier, ...settings, luns: partial.luns, endpoints };
  } catch (error) {
    if (!(error instanceof UnexpectedReply)) throw error;
    return observe(host, needs, { identity: earlier.identity });
  }
}
