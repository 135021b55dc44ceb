import { parseDevice } from "../model/identity.js";
import type { Lun, Path } from "../model/observed.js";
import type { Attributes } from "../model/values.js";
import { pathFrom, typeFrom, wwidFrom } from "../scsimgr/meanings.js";
import type { ListedLun } from "../scsimgr/parse-ioscan.js";
import { isBareHeader, requireWholeMap, type MappedLun, type MappedPath } from "../scsimgr/parse-lun-map.js";
import type { AttributeReply } from "./read-attributes.js";
import { checked, type Reply } from "./reader.js";

/** One LUN, as the replies about it come in. */
export interface Gathered {
  listed: ListedLun;
  device: string;
  map?: { wwid: string; paths: Path[] };
  attributes?: Attributes;
  /** From the bulk reply's last block, which may be cut short. */
  doubtful?: Attributes;
  unreadable?: string[];
}

export function identifiesItself(attributes: Attributes): boolean {
  return attributes.has("vid") && attributes.has("pid");
}

function lastName(attributes: Attributes | undefined): string | undefined {
  return attributes && [...attributes.keys()].at(-1);
}

/** The LUNs that ioscan lists. It sorts scsimgr's replies to them, and refuses replies that do not agree. */
export class Roll {
  readonly luns: Gathered[];
  /** By each name under which scsimgr may print a LUN. */
  private readonly byName = new Map<string, Gathered>();

  constructor(
    private readonly list: Reply<ListedLun[]>,
    private readonly health: Reply<Map<string, string>>,
  ) {
    if (list.result.length === 0) throw list.refuse("lists no LUN, not even a boot disk");
    this.luns = list.result.map((listed) => {
      const device = listed.files.find(
        (file) => !file.startsWith("/dev/disk/") && parseDevice(file) === file,
      );
      const lun = { listed, device: device ?? listed.hardwarePath };
      for (const name of [listed.hardwarePath, listed.class + listed.instance, ...listed.files])
        this.byName.set(name, lun);
      return lun;
    });
  }

  takeMaps(reply: Reply<MappedLun[]>): void {
    for (const map of reply.result.filter((candidate) => !isBareHeader(candidate))) {
      checked(reply, () => requireWholeMap(map));
      const lun = this.find(
        map.subject,
        this.byName.has(map.subject) ? undefined : this.ownerOf(map.paths[0]?.address),
      );
      lun.map = { wwid: map.wwid ?? "", paths: this.pathsOf(lun, map.paths) };
    }
  }

  takeAttributes(reply: AttributeReply): void {
    let last: Gathered | undefined;
    for (const { subject, attributes } of reply.result.filter((block) =>
      identifiesItself(block.attributes),
    )) {
      last = this.find(attributes.get("device_file")?.current, subject, attributes.get("hw_path")?.current);
      last.attributes = attributes;
    }
    if (!last) return;
    // A reply can end between two attributes. The last LUN is trusted only if it ends as one of its kind does.
    const { listed, attributes } = last;
    const ending = lastName(attributes);
    const endsAlike = (lun: Gathered): boolean =>
      lun.listed !== listed && lun.listed.driver === listed.driver && lastName(lun.attributes) === ending;
    if (!this.luns.some(endsAlike)) [last.attributes, last.doubtful] = [undefined, attributes];
  }

  assemble(): Lun[] {
    return this.luns.map((lun) => {
      const { listed, device, map, unreadable } = lun;
      const attributes = lun.attributes ?? new Map<string, never>();
      const fact = (name: string): string | undefined => attributes.get(name)?.current;
      return {
        device,
        driver: listed.driver,
        isDisk: listed.class === "disk",
        description: listed.description,
        wwid: wwidFrom(fact("wwid") || (map?.wwid ?? "")),
        type: typeFrom(fact("dev_type") ?? "", listed.driver),
        vendor: fact("vid"),
        product: fact("pid"),
        revision: fact("firmware_rev") || undefined,
        open: fact("state") !== "UNOPEN",
        disabled: listed.health === "disabled" || this.health.result.get(listed.hardwarePath) === "disabled",
        attributes,
        paths: map?.paths ?? this.pathsOf(lun, []),
        unreadable,
      };
    });
  }

  /** A LUN that scsimgr knows and ioscan did not list shows that the list is incomplete. */
  private find(...names: (string | undefined)[]): Gathered {
    const lun = this.byName.get(names.find((name) => this.byName.has(name ?? "")) ?? "");
    if (!lun)
      throw this.list.refuse(`is cut short, or out of date: it lacks ${names.find(Boolean) ?? "a LUN"}`);
    const agile = lun.device.startsWith("/dev/")
      ? undefined
      : names.find((name) => name && parseDevice(name) === name);
    if (agile !== undefined) throw this.list.refuse(`is cut short: it lacks the device file ${agile}`);
    return lun;
  }

  private ownerOf(address: string | undefined): string | undefined {
    return this.luns.find(({ listed }) => listed.paths.includes(address ?? ""))?.listed.hardwarePath;
  }

  private pathsOf({ listed }: Gathered, mapped: MappedPath[]): Path[] {
    const unmapped = listed.paths.filter((address) => !mapped.some((path) => path.address === address));
    const paths = [...mapped, ...unmapped.map((address) => ({ name: "", address }))].map((path) => {
      const address = path.address ?? "";
      const word = this.health.result.get(address);
      if (word === undefined)
        throw this.health.refuse(`is cut short, or out of date: it lacks lunpath ${address}`);
      return pathFrom(address, path, word);
    });
    return paths.sort((a, b) => (a.address < b.address ? -1 : 1));
  }
}
