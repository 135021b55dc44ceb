import type { ReplyParser } from "./parser.js";

export interface MappedPath {
  name: string;
  address?: string;
  transport?: string;
  state?: string;
  lastState?: string;
}

/** What `lun_map` prints about one LUN. */
export interface MappedLun {
  subject: string;
  wwid?: string;
  total?: number;
  paths: MappedPath[];
}

const LUN_HEADER = /^LUN\s+PATH\s+INFORMATION\s+FOR\s+LUN\s*:\s*(\S+)/;
const PATH_HEADER = /^LUN\s+path\s*:\s*(\S+)/;
/** A path exactly as published. Anything else goes line by line. */
const USUAL_PATH =
  /\n?LUN path : (\S+)\nClass += \w+\nInstance += \d+\nHardware path += (\S+)\nSCSI transport protocol += (\w+)\nState += (\S+)\nLast Open or Close state += (\S+)\n/y;
const PATH_FIELDS = new Map<string, keyof MappedPath>([
  ["Hardwarepath", "address"],
  ["SCSItransportprotocol", "transport"],
  ["State", "state"],
  ["LastOpenorClosestate", "lastState"],
]);
const UNUSED_FIELDS = new Set(["Class", "Instance"]);

export class LunMapParser implements ReplyParser<MappedLun[]> {
  private readonly luns: MappedLun[] = [];
  private path: MappedPath | undefined;

  take(line: string): boolean {
    const equals = line.indexOf("=");
    if (equals < 0) return this.takeHeader(line);
    const label = line.slice(0, equals).replace(/\s+/g, "");
    if (UNUSED_FIELDS.has(label)) return true;

    const value = line.slice(equals + 1).trim();
    const field = PATH_FIELDS.get(label);
    const lun = this.luns.at(-1);
    if (field && this.path && this.path[field] === undefined) this.path[field] = value;
    else if (lun && label === "TotalnumberofLUNpaths") lun.total ??= Number(value);
    else if (lun && label === "WorldWideIdentifier(WWID)") lun.wwid ??= value;
    else return false;
    return true;
  }

  takeUsual(text: string, position: number): number {
    let taken = (USUAL_PATH.lastIndex = position);
    for (let match = USUAL_PATH.exec(text); match; match = USUAL_PATH.exec(text)) {
      this.path = {
        name: match[1] ?? "",
        address: match[2],
        transport: match[3],
        state: match[4],
        lastState: match[5],
      };
      this.luns.at(-1)?.paths.push(this.path);
      taken = USUAL_PATH.lastIndex;
    }
    return taken;
  }

  finish(): MappedLun[] {
    return this.luns;
  }

  private takeHeader(line: string): boolean {
    const name = PATH_HEADER.exec(line)?.[1];
    if (name !== undefined) {
      this.path = { name, address: undefined, transport: undefined, state: undefined, lastState: undefined };
      this.luns.at(-1)?.paths.push(this.path);
      return true;
    }
    const subject = LUN_HEADER.exec(line)?.[1];
    if (subject === undefined) return false;
    this.luns.push({ subject, wwid: undefined, total: undefined, paths: [] });
    this.path = undefined;
    return true;
  }
}

/** A header with nothing under it is how a LUN that cannot be read may look. */
export function isBareHeader(lun: MappedLun): boolean {
  return lun.total === undefined && lun.wwid === undefined && lun.paths.length === 0;
}

export function isWholePath({ address, state, lastState }: MappedPath): boolean {
  return Boolean(address) && state !== undefined && lastState !== undefined;
}

/** What a LUN's map lacks. It completes "The reply ...". */
export function mapError({ subject, wwid, total, paths }: MappedLun): string | undefined {
  if (wwid === undefined || total === undefined) return `lacks the WWID or the number of paths of ${subject}`;
  if (total !== paths.length) return `counts ${total} paths for ${subject} and lists ${paths.length}`;
  const partial = paths.find((path) => !isWholePath(path));
  return partial && `lacks the hardware path or a state of ${partial.name}`;
}
