// Every read-only command that scsicfg runs on a host.
import type { UseResults, UseSource } from "../model/use.js";
import { lunOption } from "../objects/lun.js";
import { AttributeParser, lenientAttributeParser } from "./parse-attributes.js";
import { CounterParser } from "./parse-counters.js";
import { LinesParser } from "./parse-identifier.js";
import { HealthParser, LunListParser } from "./parse-ioscan.js";
import { LunMapParser } from "./parse-lun-map.js";
import { lunScopeParser, ScopeNameParser } from "./parse-scopes.js";
import { WordParser } from "./parse-uname.js";
import {
  bootPathParser,
  legacyFileParser,
  lvmtabParser,
  mountParser,
  swapParser,
  vgdisplayParser,
  vxdiskParser,
} from "./parse-use.js";
import type { ReplyParser } from "./parser.js";

export const SUPPORTED_RELEASE = "B.11.31";

/** In a descriptor's words, these stand for the object that is read, and for the option that names a LUN. */
export const OBJECT = "$object";
export const LUN_OPTION = "$by";

export interface ReadDescriptor<Result> {
  words: string[];
  parser: () => ReplyParser<Result>;
  /** Such a command must be in examples/ci/sudoers. */
  needsRoot: boolean;
  /** When the collector script runs it. follow-ups.awk asks for a follow-up by its name in `reads`. */
  collected: "first" | "bulk" | "follow-up" | "last" | "never";
}

/** One call of a command. */
export interface Read<Result = unknown> extends Pick<ReadDescriptor<Result>, "parser"> {
  argv: string[];
}

type Described<Result> = ReadDescriptor<Result> & ((object?: string) => Read<Result>);

function describe<Result>(
  command: string,
  parser: ReadDescriptor<Result>["parser"],
  collected: ReadDescriptor<Result>["collected"],
  { needsRoot = true } = {},
): Described<Result> {
  const words = command.split(" ");
  const read = (object = ""): Read<Result> => ({
    argv: words.map((word) => (word === OBJECT ? object : word === LUN_OPTION ? lunOption(object) : word)),
    parser,
  });
  return Object.assign(read, { words, parser, needsRoot, collected });
}

const LUN = `${LUN_OPTION} ${OBJECT}`;
const ANY_USER = { needsRoot: false };
const word = (): WordParser => new WordParser();
const attributes = (): AttributeParser => new AttributeParser();
const lunMap = (): LunMapParser => new LunMapParser();

/** How many seconds a read of the disks' use may stay silent. Nobody has ruled out that one hangs on a dead disk. */
export const USE_TIMEOUT = 15;

/** In the order in which they are tried. Those that may touch a disk come late, since none is tried after one hangs. */
export const useReads: { [Source in UseSource]: Described<UseResults[Source]> } = {
  lvmtab: describe("strings /etc/lvmtab", lvmtabParser, "last"),
  lvmtabP: describe("strings /etc/lvmtab_p", lvmtabParser, "last"),
  mounts: describe("mount -v", mountParser, "last", ANY_USER),
  swap: describe("swapinfo -dt", swapParser, "last"),
  legacyFiles: describe("ioscan -m dsf", legacyFileParser, "last"),
  diskGroups: describe("vxdisk list", vxdiskParser, "last"),
  // With any argument, setboot writes.
  bootPaths: describe("setboot", bootPathParser, "last"),
  volumeGroups: describe("vgdisplay -v -F", vgdisplayParser, "last"),
};

export const reads = {
  ...useReads,
  release: describe("uname -r", word, "first", ANY_USER),
  nodeName: describe("uname -n", word, "first", ANY_USER),
  hostname: describe("hostname", word, "first", ANY_USER),
  global: describe("scsimgr get_attr", attributes, "bulk"),
  scopeList: describe("scsimgr ddr_list", () => new ScopeNameParser(), "bulk"),
  lunList: describe("ioscan -m lun", () => new LunListParser(), "bulk"),
  health: describe("ioscan -P health", () => new HealthParser(), "bulk"),
  allPaths: describe("scsimgr lun_map", lunMap, "bulk"),
  allLuns: describe("scsimgr get_attr all_lun", attributes, "bulk"),
  allLunpaths: describe("scsimgr get_attr all_lpt", lenientAttributeParser, "bulk"),
  driver: describe(`scsimgr get_attr -d ${OBJECT}`, attributes, "follow-up"),
  scope: describe(`scsimgr get_attr -N ${OBJECT}`, attributes, "follow-up"),
  lun: describe(`scsimgr get_attr ${LUN}`, attributes, "follow-up"),
  paths: describe(`scsimgr lun_map ${LUN}`, lunMap, "follow-up"),
  /** Of a lunpath or an endpoint. */
  path: describe(`scsimgr get_attr -H ${OBJECT}`, attributes, "follow-up"),
  identifier: describe(`scsimgr get_devid ${LUN}`, () => new LinesParser(), "follow-up"),
  scopeOf: describe(`scsimgr ddr_name ${LUN} rev`, lunScopeParser, "follow-up"),
  counters: describe(`scsimgr get_stat -H ${OBJECT}`, () => new CounterParser(), "never"),
  /** Whether `ps` shows a process as the lock needs it. */
  process: describe("env UNIX95=1 ps -p 1 -o pgid= -o args=", () => new LinesParser(), "never", ANY_USER),
};

/** One attribute of what a read is about. */
export function onlyAttribute<Result>(read: Read<Result>, name: string): Read<Result> {
  return { ...read, argv: [...read.argv, "-a", name] };
}
