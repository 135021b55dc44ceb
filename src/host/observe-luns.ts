import { parseDevice } from "../model/identity.js";
import type { Lun, Path } from "../model/observed.js";
import type { Attributes } from "../model/values.js";
import { pathFrom, typeFrom, wwidFrom } from "../scsimgr/meanings.js";
import { HealthParser, LunListParser, type ListedLun } from "../scsimgr/parse-ioscan.js";
import { isBareHeader, LunMapParser, requireWholeMap, type MappedLun } from "../scsimgr/parse-lun-map.js";
import { reads } from "../scsimgr/reads.js";
import { attributesIn, readAttributes, type AttributeReply } from "./read-attributes.js";
import { checked, type Reader, type Reply } from "./reader.js";

/** One LUN, as the replies about it are gathered. */
interface Gathered {
  listed: ListedLun;
  device: string;
  map?: MappedLun;
  attributes?: Attributes;
  /** From the bulk reply's last block, which may be cut short. */
  doubtful?: Attributes;
  unreadable?: string[];
}

/** The LUNs that ioscan lists, by each name under which scsimgr may print them. */
class Roll {
  readonly luns: Gathered[];
  private readonly byName = new Map<string, Gathered>();

  constructor(private readonly reply: Reply<ListedLun[]>) {
    if (reply.result.length === 0) throw reply.refuse("lists no LUN, not even a boot disk");
    this.luns = reply.result.map((listed) => {
      const device = listed.files.find(
        (file) => !file.startsWith("/dev/disk/") && parseDevice(file) === file,
      );
      const lun = { listed, device: device ?? listed.hardwarePath };
      for (const name of [listed.hardwarePath, listed.class + listed.instance, ...listed.files])
        this.byName.set(name, lun);
      return lun;
    });
  }

  /** A LUN that scsimgr knows and ioscan did not list shows that the list is incomplete. */
  find(...names: (string | undefined)[]): Gathered {
    const lun = names.map((name) => this.byName.get(name ?? "")).find(Boolean);
    if (!lun)
      throw this.reply.refuse(`is cut short, or out of date: it lacks ${names.find(Boolean) ?? "a LUN"}`);
    if (lun.listed.files.length === 0 && names.some((name) => parseDevice(name ?? "") === name)) {
      throw this.reply.refuse(`is cut short: it lacks the device files of ${lun.device}`);
    }
    return lun;
  }

  /** The name of the LUN that a path leads to. */
  nameOfOwner(address: string | undefined): string | undefined {
    return this.luns.find(({ listed }) => listed.paths.includes(address ?? ""))?.listed.hardwarePath;
  }

  knows(name: string): boolean {
    return this.byName.has(name);
  }
}

function takeMaps(roll: Roll, reply: Reply<MappedLun[]>): void {
  for (const map of reply.result.filter((candidate) => !isBareHeader(candidate))) {
    checked(reply, () => requireWholeMap(map));
    roll.find(
      map.subject,
      roll.knows(map.subject) ? undefined : roll.nameOfOwner(map.paths[0]?.address),
    ).map = map;
  }
}

function identifiesItself(attributes: Attributes): boolean {
  return attributes.has("vid") && attributes.has("pid");
}

function lastName(attributes: Attributes | undefined): string | undefined {
  return attributes && [...attributes.keys()].at(-1);
}

function takeAttributes(roll: Roll, reply: AttributeReply): void {
  let last: Gathered | undefined;
  for (const { subject, attributes } of reply.result.filter((block) => identifiesItself(block.attributes))) {
    last = roll.find(attributes.get("device_file")?.current, subject, attributes.get("hw_path")?.current);
    last.attributes = attributes;
  }
  if (!last) return;
  // A reply can end between two attributes. The last LUN is trusted only if it ends as one of its kind does.
  const { listed, attributes } = last;
  const ending = lastName(attributes);
  const endsAlike = (lun: Gathered): boolean =>
    lun.listed !== listed && lun.listed.driver === listed.driver && lastName(lun.attributes) === ending;
  if (!roll.luns.some(endsAlike)) [last.attributes, last.doubtful] = [undefined, attributes];
}

async function readAlone(reader: Reader, roll: Roll, lun: Gathered): Promise<void> {
  const [attributeReply, mapReply] = await Promise.all([
    lun.attributes ? undefined : readAttributes(reader, reads.lun(lun.device)),
    lun.map ? undefined : reader.attempt(reads.paths(lun.device), new LunMapParser()),
  ]);
  if (attributeReply) {
    const attributes = attributesIn(attributeReply);
    if (attributes && !identifiesItself(attributes)) throw attributeReply.refuse("lacks vid or pid");
    if (attributes && attributes.size < (lun.doubtful?.size ?? 0))
      throw attributeReply.refuse("is cut short");
    if (attributes) lun.attributes = attributes;
    else lun.unreadable = attributeReply.quote;
  }
  if (mapReply) {
    takeMaps(roll, mapReply);
    // A LUN that answers nothing at all is reported; one that only lacks its paths means a bad reply.
    if (!lun.map && !lun.unreadable && lun.listed.paths.length > 0) throw mapReply.refuse("lists no paths");
  }
}

function pathsOf({ listed, map }: Gathered, health: Reply<Map<string, string>>): Path[] {
  const mapped = new Map((map?.paths ?? []).map((path) => [path.address ?? "", path]));
  return [...new Set([...listed.paths, ...mapped.keys()])].sort().map((address) => {
    const word = health.result.get(address);
    if (word === undefined) throw health.refuse(`is cut short, or out of date: it lacks lunpath ${address}`);
    return pathFrom(address, mapped.get(address) ?? { name: "" }, word);
  });
}

function assemble(lun: Gathered, health: Reply<Map<string, string>>): Lun {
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
    disabled: listed.health === "disabled" || health.result.get(listed.hardwarePath) === "disabled",
    attributes,
    paths: pathsOf(lun, health),
    unreadable,
  };
}

/** Reads every LUN in four bulk calls, which must agree, and then each LUN that they left out. */
export async function readLuns(reader: Reader): Promise<Lun[]> {
  const [list, health, maps, attributes] = await Promise.all([
    reader.require(reads.lunList, new LunListParser()),
    reader.require(reads.health, new HealthParser()),
    reader.attempt(reads.allPaths, new LunMapParser()),
    readAttributes(reader, reads.allLuns),
  ]);
  const roll = new Roll(list);
  takeMaps(roll, maps);
  takeAttributes(roll, attributes);
  await Promise.all(
    roll.luns.filter((lun) => !lun.attributes || !lun.map).map((lun) => readAlone(reader, roll, lun)),
  );
  if (roll.luns.every((lun) => lun.unreadable))
    throw attributes.refuse("holds no LUN, and none can be read by itself");
  return roll.luns.map((lun) => assemble(lun, health));
}
