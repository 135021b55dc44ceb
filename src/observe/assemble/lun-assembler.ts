import { DRIVER_OF_CLASS } from "../../model/catalogue.js";
import { classOfDeviceFile, ownDeviceFile, parseDevice } from "../../model/names/addresses.js";
import type { Lun, Path } from "../../model/observed.js";
import { type Attributes, withFactsMarked } from "../../model/values.js";
import {
  isGone,
  isIdle,
  isLunDisabled,
  isOpen,
  pathFrom,
  typeFrom,
  wwidFrom,
} from "../../scsimgr/meanings.js";
import type { ListedLun } from "../../scsimgr/parse-ioscan.js";
import {
  isBareHeader,
  isWholePath,
  mapError,
  type MappedLun,
  type MappedPath,
} from "../../scsimgr/parse-lun-map.js";
import { badReply, cutShort } from "../../scsimgr/parser.js";
import { groupBy } from "../../util/grouping.js";
import type { Reply } from "../reader.js";
import type { AttributeReply } from "../reads/attributes.js";
import { requireWholeEnd, requireWholeHealth, requireWholeList } from "../truncation/lists.js";

/** One LUN, as the replies about it come in. */
export interface Gathered {
  listed: ListedLun;
  device: string;
  map?: { wwid: string; paths: Path[]; idle: boolean };
  attributes?: Attributes;
  /** How many attributes its block in the bulk reply had, if that may be cut short, and how many others have. */
  doubted?: { size: number; fullSize: number };
  unreadable?: string[];
  anomaly?: string;
}

export function identifiesItself(attributes: Attributes): boolean {
  return attributes.has("vid") && attributes.has("pid");
}

/** The file of its class and instance; else another file, such as a third-party driver's; else the hardware path. */
function chooseDevice({ class: kind, instance, files, hardwarePath }: ListedLun): string {
  const own = ownDeviceFile(kind, instance);
  if (own !== undefined && files.includes(own)) return own;
  // A name such as pt9 that is not its own would pass for another LUN's.
  const willDo = (file: string): boolean =>
    /^\/dev\/(?!r?c?disk\/)[\w./-]+$/.test(file) && !parseDevice(file);
  return files.find(willDo) ?? hardwarePath;
}

/** What can be said of a LUN that only scsimgr knows. */
function unlistedLun(name: string): ListedLun {
  const kind = classOfDeviceFile(name) ?? "unknown";
  return {
    class: kind,
    instance: /(\d+)\D*$/.exec(name)?.[1] ?? "",
    hardwarePath: name,
    driver: DRIVER_OF_CLASS.get(kind) ?? "",
    softwareState: "",
    health: "",
    description: "",
    paths: [],
    files: [name],
  };
}

function lastName(attributes: Attributes): string | undefined {
  return [...attributes.keys()].at(-1);
}

/** The LUNs that ioscan lists. It sorts scsimgr's replies to them, and notes where they disagree. */
export class LunAssembler {
  readonly luns: Gathered[] = [];
  /** By each name under which scsimgr may print a LUN. */
  private readonly byName = new Map<string, Gathered>();

  constructor(
    private readonly list: Reply<ListedLun[]>,
    private readonly health: Reply<Map<string, string>>,
  ) {
    if (list.result.length === 0) throw list.refuse(badReply("lists no LUN, not even a boot disk"));
    for (const listed of list.result) this.add(listed);
  }

  takeMaps(reply: Reply<MappedLun[]>): void {
    const maps = reply.result.filter((candidate) => !isBareHeader(candidate));
    const found = maps.map((map) => ({
      map,
      known: this.byName.get(map.subject) ?? this.ownerOf(map.paths[0]?.address),
    }));
    requireWholeList(
      this.list,
      found.map(({ map, known }) => [map.subject, !known]),
    );
    for (const { map, known } of found) {
      const lun = known ?? this.adopt(map.subject);
      this.requireWholeRow(lun, map.subject);
      if (map === reply.result.at(-1)) requireWholeEnd(reply, map, lun.listed);
      if (mapError(map) !== undefined)
        lun.anomaly = "has fewer paths in lun_map, or less of them, than it counts";
      const mapped = map.paths.filter(isWholePath);
      const paths = this.pathsOf(lun, mapped);
      lun.map = { wwid: map.wwid ?? "", paths, idle: isIdle(mapped, paths) };
    }
  }

  takeAttributes(reply: AttributeReply): void {
    const blocks = reply.result.filter((block) => identifiesItself(block.attributes));
    const taken = blocks.map(({ subject, attributes }) => {
      const names = [
        attributes.get("hw_path")?.current,
        attributes.get("device_file")?.current,
        subject,
      ].flatMap((name) => name || []);
      const lun =
        names.map((name) => this.byName.get(name)).find(Boolean) ?? this.adopt(names[1] ?? names[0] ?? "");
      lun.attributes = attributes;
      // Products may differ in their attributes, but after a complaint that is no safe explanation.
      const product = reply.quiet
        ? `${attributes.get("vid")?.current ?? ""}/${attributes.get("pid")?.current ?? ""}`
        : "";
      return { lun, attributes, kind: `${lun.listed.driver}/${product}` };
    });
    // A block can end between two attributes. It is trusted if no other of its kind is longer; the last one,
    // only if it also ends as another does.
    const last = taken.at(-1);
    const endsAlike = taken.some(
      (other) =>
        other !== last &&
        other.lun.listed.driver === last?.lun.listed.driver &&
        lastName(other.attributes) === lastName(last.attributes),
    );
    for (const alike of groupBy(taken, ({ kind }) => kind).values()) {
      const fullSize = alike.reduce((most, { attributes }) => Math.max(most, attributes.size), 0);
      for (const block of alike.filter(
        (each) => each.attributes.size < fullSize || (each === last && !endsAlike),
      )) {
        block.lun.attributes = undefined;
        block.lun.doubted = { size: block.attributes.size, fullSize };
      }
    }
  }

  assemble(): Lun[] {
    const luns = this.luns
      .filter(({ listed }) => listed.softwareState !== "UNCLAIMED")
      .map((lun): Lun => {
        const { listed, device, map, unreadable } = lun;
        const attributes = withFactsMarked(lun.attributes ?? new Map<string, never>(), "lun", listed.driver);
        const paths = map?.paths ?? this.pathsOf(lun, []);
        const showsNoHardware = listed.softwareState === "NO_HW";
        const gone = isGone(showsNoHardware, paths, !unreadable);
        const halfListed = paths.some(({ health, name }) => health === "" || name === "");
        const fact = (name: string): string | undefined => attributes.get(name)?.current;
        return {
          device,
          hardwarePath: listed.hardwarePath,
          driver: listed.driver,
          ownFile: ownDeviceFile(listed.class, listed.instance),
          files: listed.files,
          class: listed.class,
          showsNoHardware,
          gone,
          isDisk: listed.class === "disk",
          description: listed.description,
          wwid: wwidFrom(fact("wwid") || (map?.wwid ?? "")),
          type: typeFrom(fact("dev_type") ?? "", listed.driver),
          vendor: fact("vid"),
          product: fact("pid"),
          revision: fact("firmware_rev") || undefined,
          open: isOpen(attributes, map?.idle ?? gone),
          disabled: isLunDisabled(listed, this.health.result),
          attributes,
          paths,
          unreadable,
          anomaly:
            lun.anomaly ??
            (halfListed && !gone && !unreadable
              ? "has paths that only some of the host's lists show, which count as not usable"
              : undefined),
        };
      });
    requireWholeHealth(this.health, luns);
    return luns;
  }

  private add(listed: ListedLun): Gathered {
    const lun = { listed, device: chooseDevice(listed) };
    const own = ownDeviceFile(listed.class, listed.instance);
    if (own !== undefined && !this.byName.has(own)) this.byName.set(own, lun);
    for (const name of [listed.hardwarePath, listed.class + listed.instance, ...listed.files])
      this.byName.set(name, lun);
    this.luns.push(lun);
    return lun;
  }

  private adopt(name: string): Gathered {
    if (!/^(\/dev\/[\w./-]+|\d[\w/]*)$/.test(name))
      throw this.list.refuse(badReply(`lacks the LUN that scsimgr calls "${name}"`));
    return Object.assign(this.add(unlistedLun(name)), {
      anomaly: "is known to scsimgr, and not listed by ioscan",
    });
  }

  /** The list's last row may have lost its files to a cut. */
  private requireWholeRow({ listed }: Gathered, subject: string): void {
    const isLast = listed === this.list.result.at(-1);
    if (
      isLast &&
      listed.files.length === 0 &&
      listed.softwareState === "CLAIMED" &&
      parseDevice(subject) === subject
    )
      throw this.list.refuse(cutShort(`: it lacks the device file ${subject}`));
  }

  private ownerOf(address: string | undefined): Gathered | undefined {
    return this.luns.find(({ listed }) => listed.paths.includes(address ?? ""));
  }

  private pathsOf({ listed }: Gathered, mapped: MappedPath[]): Path[] {
    const paths = mapped.map((path) => this.pathAt(path.address ?? "", path));
    for (const address of listed.paths) {
      if (!paths.some((path) => path.address === address)) paths.push(this.pathAt(address, { name: "" }));
    }
    return paths.sort((a, b) => (a.address < b.address ? -1 : 1));
  }

  private pathAt(address: string, mapped: MappedPath): Path {
    return pathFrom(address, mapped, this.health.result.get(address) ?? "");
  }
}
