import type { AttributeValues } from "../model/values.js";
import { badReply, cutShort, type Fault, IncompleteReply, type ReplyParser } from "./parser.js";

/** What `get_attr` prints about one object. */
export interface AttributeBlock {
  /** The LUN or scope that the header names. */
  subject?: string;
  attributes: Map<string, AttributeValues>;
  /** How it breaks off, or is out of order. */
  fault?: Fault;
}

const HEADER =
  /^(?:SCSI\s+GLOBAL\s+ATTRIBUTES|DRIVER\s+\S+\s+GLOBAL\s+ATTRIBUTES|SCSI\s+ATTRIBUTES\s+FOR\s[^:]*)\s*:\s*(.*)$/;
const FIELDS = ["name", "current", "default", "saved"] as const;
const FIELD = /^(name|current|default|saved)\s*=/;
const INQUIRY_TEXTS = new Set(["vid", "pid", "firmware_rev", "serial_number"]);
const PATH_VALUES = new Set(["preferred_path", "lpt_to_lockdown", "lpt_lockdown", "pref_tport"]);

function bareValue(name: string, printed: string): string {
  if (INQUIRY_TEXTS.has(name)) return (/^"(.*)"$/.exec(printed)?.[1] ?? printed).trimEnd();
  if (PATH_VALUES.has(name)) return printed.replace(/\s*\(\w+\)$/, "");
  return printed;
}

function valueIn(name: string, line: string): string {
  // Not trim(): an alias may start or end with a no-break space.
  return bareValue(name, /^[ \t]*(.*[^ \t\r])?/s.exec(line.slice(line.indexOf("=") + 1))?.[1] ?? "");
}

/** An attribute's four lines, and what they mean. */
interface Parsed {
  text: string;
  name: string;
  values: AttributeValues;
}

/** Reads the long form of `get_attr`, for one object or for all LUNs. */
export class AttributeParser implements ReplyParser<AttributeBlock[]> {
  private readonly blocks: AttributeBlock[] = [];
  private block: AttributeBlock | undefined;
  private readonly lines = ["", "", "", ""];
  private next = 0;
  /** The latest attribute at each place in a block. Thousands of LUNs repeat it, and then share its reading. */
  private readonly latest: Parsed[] = [];

  take(line: string): boolean {
    const field = FIELD.exec(line)?.[1];
    if (field === undefined) return this.takeHeader(line);
    if (field === FIELDS[this.next]) this.lines[this.next++] = line;
    else
      this.spoil(
        badReply(
          `has a "${field}" line where "${FIELDS[this.next] ?? ""}" should be, near attribute ${this.name}`,
        ),
      );
    if (this.next === FIELDS.length) this.addAttribute(this.parse());
    return true;
  }

  takeUsual(text: string, position: number): number {
    let taken = position;
    while (this.next === 0) {
      const start = text[taken] === "\n" ? taken + 1 : taken;
      const expected = this.latest[this.block?.attributes.size ?? 0];
      if (!expected || text.slice(start, start + expected.text.length) !== expected.text) break;
      this.addAttribute(expected);
      taken = start + expected.text.length;
    }
    return taken;
  }

  /** A block that breaks off before the next one, or with a complaint, is its object's trouble and is left out. */
  finish(complained = false): AttributeBlock[] {
    this.requireWholeAttribute();
    if (this.block?.fault !== undefined && !complained) throw new IncompleteReply(this.block.fault);
    return this.blocks.filter(({ fault }) => fault === undefined);
  }

  private get name(): string {
    return valueIn("", this.lines[0] ?? "");
  }

  private takeHeader(line: string): boolean {
    const header = HEADER.exec(line);
    if (!header) return false;
    this.requireWholeAttribute();
    this.startBlock(header[1]?.trimEnd() || undefined);
    return true;
  }

  private requireWholeAttribute(): void {
    if (this.next > 0) this.spoil(cutShort(` in attribute ${this.name}`));
    this.next = 0;
  }

  private spoil(fault: Fault): void {
    (this.block ?? this.startBlock()).fault ??= fault;
  }

  private startBlock(subject?: string): AttributeBlock {
    this.block = { subject, attributes: new Map() };
    this.blocks.push(this.block);
    return this.block;
  }

  private parse(): Parsed {
    const { name, lines } = this;
    const value = (field: number): string => valueIn(name, lines[field] ?? "");
    return {
      text: [...lines, ""].join("\n"),
      name,
      values: { current: value(1), default: value(2), saved: value(3) },
    };
  }

  private addAttribute(parsed: Parsed): void {
    this.next = 0;
    // A name that comes again belongs to the next object, whose header was not understood.
    const block = this.block && !this.block.attributes.has(parsed.name) ? this.block : this.startBlock();
    this.latest[block.attributes.size] = parsed;
    block.attributes.set(parsed.name, parsed.values);
  }
}

/** For a bulk reply whose gaps are asked for again, so that none of its faults is an error. */
export function lenientAttributeParser(): ReplyParser<AttributeBlock[]> {
  const parser = new AttributeParser();
  return { take: (line) => parser.take(line), finish: () => parser.finish(true) };
}
