import type { SimLun, SimPath, SimState } from "../../generated/sim-host.js";
import { type Request, requestedLun } from "../command-line.js";
import {
  adapterPath,
  deviceFile,
  findPath,
  lockedPath,
  portId,
  Refusal,
  targetPath,
  virtualPath,
} from "../devices.js";
import {
  currentValue,
  driverHolder,
  endpointHolder,
  globalHolder,
  type Holder,
  inheritedValue,
  lunHolder,
  pathHolder,
  scopeHolder,
} from "../values.js";

export interface Addressed {
  header: string;
  holder: Holder;
  /** Read-only attributes. */
  facts: [string, string][];
}

/** Which object a bulk read fails on when its switch says so. */
const SHY_INDEX = 2;
const TYPE_NAMES = new Map([
  [0, "Direct_Access"],
  [1, "Sequential_Access"],
]);

function lunFacts({ switches }: SimState, lun: SimLun): [string, string][] {
  const inquiry = (text: string, width: number): string =>
    switches.inquiryText === "bare" ? text : `"${text.padEnd(width)}"`;
  const facts: [string, string][] = [
    ["state", lun.open ? "ONLINE" : "UNOPEN"],
    ["device_file", deviceFile(lun).startsWith("/dev/") ? deviceFile(lun) : ""],
    ["hw_path", virtualPath(lun)],
    ["wwid", lun.wwid],
    ["serial_number", inquiry(lun.serial, 0)],
    ["vid", inquiry(lun.vendor, 8)],
    ["pid", inquiry(lun.product, 16)],
    ["total_path_cnt", String(lun.paths.length)],
  ];
  if (switches.inquiryAttributes !== "absent") {
    facts.push(["firmware_rev", inquiry(lun.revision, 4)], ["dev_type", TYPE_NAMES.get(lun.type) ?? "Other"]);
  }
  if (lun.driver === "esdisk") facts.push(["capacity", "209715200"], ["block_size", "512"]);
  else facts.push(["load_bal_policy", "path_lockdown"]);
  if (lun.class !== "disk" && switches.lockdownPath !== "hidden")
    facts.push(["lpt_lockdown", (!lun.hidesLock && lockedPath(lun)?.address) || ""]);
  return facts;
}

function addressLun(state: SimState, lun: SimLun): Addressed {
  if (lun.unreadable) throw new Refusal(`cannot get the attributes of LUN ${deviceFile(lun)}`);
  return {
    header: `SCSI ATTRIBUTES FOR LUN : ${deviceFile(lun)}`,
    holder: lunHolder(state, lun),
    facts: lunFacts(state, lun),
  };
}

function addressPath(state: SimState, path: SimPath, name = path.address): Addressed {
  return {
    header: `SCSI ATTRIBUTES FOR LUN PATH : ${name}`,
    holder: pathHolder(state, path),
    facts: [["lunid", path.address.slice(path.address.lastIndexOf(".") + 1)]],
  };
}

function addressPort(state: SimState, path: SimPath): Addressed {
  const headers = {
    usual: `SCSI ATTRIBUTES FOR TARGET PATH : ${targetPath(path)}`,
    other: `Target port behind ${targetPath(path)}`,
    none: "",
  };
  return {
    header: headers[state.switches.portHeader ?? "usual"],
    holder: endpointHolder(state, "ports", portId(path)),
    facts: [["hw_path", targetPath(path)]],
  };
}

const isMute = ({ switches }: SimState, path: SimPath): boolean =>
  path.disabled && switches.disabledPathRead === "refused";

/** A lunpath, a target path or an HBA. */
function addressAt(state: SimState, place: string): Addressed | undefined {
  const found = findPath(state, place);
  if (found && isMute(state, found.path)) throw new Refusal(`LUN path ${place} is disabled`);
  if (found) return addressPath(state, found.path);
  const paths = state.luns.flatMap((lun) => lun.paths).filter((path) => path.address.startsWith(place));
  const behind = paths.find((path) => targetPath(path) === place);
  if (behind) return addressPort(state, behind);
  if (!paths.some((path) => adapterPath(path) === place)) return undefined;
  return {
    header: `SCSI ATTRIBUTES FOR CONTROLLER : ${place}`,
    holder: endpointHolder(state, "hbas", place),
    facts: [["hw_path", place]],
  };
}

/** The object that an attribute command is about. */
export function address(state: SimState, request: Request): Addressed {
  const place = request.options.get("H");
  const path = place === undefined ? undefined : addressAt(state, place);
  if (path) return path;
  const lun = requestedLun(state, request);
  if (lun) return addressLun(state, lun);
  const scope = request.options.get("N");
  if (scope !== undefined) {
    const store = Object.hasOwn(state.scopes, scope) ? state.scopes[scope] : undefined;
    if (!store) throw new Refusal(`settable attribute scope '${scope}' is not registered`);
    return {
      header: `SCSI ATTRIBUTES FOR DDR ENTRY : ${scope}`,
      holder: scopeHolder(state, scope, store),
      facts: [],
    };
  }
  const driver = request.options.get("d");
  if (driver === undefined)
    return { header: "SCSI GLOBAL ATTRIBUTES:", holder: globalHolder(state), facts: [] };
  const store = Object.hasOwn(state.drivers, driver) ? state.drivers[driver] : undefined;
  if (!store) throw new Refusal(`driver ${driver} has no global attributes`);
  return {
    header: `DRIVER ${driver} GLOBAL ATTRIBUTES:`,
    holder: driverHolder(state, store),
    facts: [["version", "0.1"]],
  };
}

type Row = [name: string, current: string, inherited: string, saved: string];

function rowsOf({ holder, facts }: Addressed): Row[] {
  const rows = [...new Map([...facts, ...Object.entries(holder.store.facts ?? {})])]
    .filter(([name]) => !holder.settable.has(name))
    .map(([name, value]): Row => [name, value, "", ""]);
  for (const [name, { kind }] of holder.settable) {
    const row: Row = [
      name,
      currentValue(holder, name),
      inheritedValue(holder, name),
      holder.store.saved[name] ?? "",
    ];
    const named = (value: string): string => {
      const path = holder.lun?.paths.find((candidate) => candidate.address === value);
      return path ? `${value}(lunpath${path.instance})` : value;
    };
    rows.push(kind === "lunpath" ? [name, named(row[1]), row[2], named(row[3])] : row);
  }
  return rows;
}

function show(object: Addressed, { attributes, parsable, keywords }: Request): string {
  const all = rowsOf(object);
  const asked = attributes.map((name): Row => {
    const row = all.find(([candidate]) => candidate === name);
    if (!row && keywords.length === 0) throw new Refusal(`attribute ${name} is not known`);
    return row ?? [name, "", "", ""];
  });
  const rows = attributes.length > 0 ? asked : all;
  if (parsable) return `${rows.map(([, current]) => current).join(":")}\n`;
  let text = `\n        ${object.header}\n\n`;
  for (const [name, current, inherited, saved] of rows) {
    text += `name = ${name}\ncurrent =${current && ` ${current}`}\ndefault =${inherited && ` ${inherited}`}\nsaved =${saved && ` ${saved}`}\n\n`;
  }
  return text;
}

function getAllPaths(state: SimState, request: Request, print: (text: string) => void): void {
  const { bulkPathRead } = state.switches;
  if (bulkPathRead === "refused") throw new Refusal("the keyword all_lpt is not valid for get_attr");
  const one = requestedLun(state, request);
  for (const [index, path] of (one ? [one] : state.luns).flatMap(({ paths }) => paths).entries()) {
    if (bulkPathRead === "stops" && index === SHY_INDEX)
      throw new Refusal(`cannot get the attributes of LUN path ${path.address}`);
    const name = bulkPathRead === "by-name" ? `lunpath${path.instance}` : path.address;
    if (!isMute(state, path)) print(show(addressPath(state, path, name), request));
  }
}

export function getAttr(state: SimState, request: Request, print: (text: string) => void): void {
  if (request.keywords.includes("all_lpt")) return getAllPaths(state, request, print);
  if (!request.keywords.includes("all_lun")) return print(show(address(state, request), request));
  const { bulkRead = "complete" } = state.switches;
  for (const [index, lun] of state.luns.entries()) {
    const fails = lun.unreadable || (bulkRead !== "complete" && index === SHY_INDEX);
    if (fails && bulkRead === "stops")
      throw new Refusal(`cannot get the attributes of LUN ${deviceFile(lun)}`);
    if (!fails) print(show(addressLun(state, lun), request));
  }
}
