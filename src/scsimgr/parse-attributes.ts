import type { Reading } from "../model/values.js";
import { IncompleteReply, type ReplyParser } from "./parser.js";

/** What `get_attr` prints about one object. */
export interface AttributeBlock {
  /** The LUN or scope that the header names. */
  subject?: string;
  attributes: Map<string, Reading>;
}

const HEADER =
  /^(?:SCSI\s+GLOBAL\s+ATTRIBUTES|DRIVER\s+\S+\s+GLOBAL\s+ATTRIBUTES|SCSI\s+ATTRIBUTES\s+FOR\s[^:]*)\s*:\s*(.*)$/;
const FIELDS = ["name", "current", "default", "saved"] as const;
const FIELD = /^(name|current|default|saved)\s*=/;
const INQUIRY_TEXTS = new Set(["vid", "pid", "firmware_rev", "serial_number"]);
const PATH_VALUES = new Set(["preferred_path", "lpt_to_lockdown", "pref_tport"]);

function bareValue(name: string, printed: string): string {
  if (INQUIRY_TEXTS.has(name)) return (/^"(.*)"$/.exec(printed)?.[1] ?? printed).trimEnd();
  if (PATH_VALUES.has(name)) return printed.replace(/\s*\(\w+\)$/, "");
  return printed;
}

/** Reads the long form of `get_attr`, for one object or for all LUNs. */
export class AttributeParser implements ReplyParser<AttributeBlock[]> {
  private readonly blocks: AttributeBlock[] = [];
  private block: AttributeBlock | undefined;
  private readonly fields = ["", "", "", ""];
  private next = 0;
  private fault: string | undefined;
  /** Thousands of LUNs repeat the same names and readings, so they share one copy. */
  private readonly latest = new Map<string, { name: string; reading: Reading }>();

  take(line: string): boolean {
    const expected = FIELDS[this.next] ?? "name";
    const asUsual = line.startsWith(expected) && line.startsWith(" =", expected.length);
    const field = asUsual ? expected : FIELD.exec(line)?.[1];
    if (field === undefined) return this.takeHeader(line);
    if (field !== expected) {
      this.fault ??= `has a "${field}" line where "${expected}" should be, near attribute ${this.fields[0] ?? ""}`;
      return true;
    }
    this.fields[this.next++] = line.slice(line.indexOf("=") + 1).trim();
    if (this.next === FIELDS.length) this.addAttribute();
    return true;
  }

  finish(): AttributeBlock[] {
    this.requireWholeAttribute();
    if (this.fault !== undefined) throw new IncompleteReply(this.fault);
    return this.blocks;
  }

  private takeHeader(line: string): boolean {
    const header = HEADER.exec(line);
    if (!header) return false;
    this.requireWholeAttribute();
    this.startBlock(header[1]?.trimEnd() || undefined);
    return true;
  }

  private requireWholeAttribute(): void {
    if (this.next > 0) this.fault ??= `is cut short in attribute ${this.fields[0] ?? ""}`;
  }

  private startBlock(subject?: string): AttributeBlock {
    this.block = { subject, attributes: new Map() };
    this.blocks.push(this.block);
    return this.block;
  }

  private addAttribute(): void {
    this.next = 0;
    const name = this.fields[0] ?? "";
    const current = bareValue(name, this.fields[1] ?? "");
    const inherited = bareValue(name, this.fields[2] ?? "");
    const saved = bareValue(name, this.fields[3] ?? "");

    let known = this.latest.get(name);
    if (
      known?.reading.current !== current ||
      known.reading.default !== inherited ||
      known.reading.saved !== saved
    ) {
      known = { name: known?.name ?? name, reading: { current, default: inherited, saved } };
      this.latest.set(known.name, known);
    }
    // A name that comes again belongs to the next object, whose header was not understood.
    const block = this.block && !this.block.attributes.has(known.name) ? this.block : this.startBlock();
    block.attributes.set(known.name, known.reading);
  }
}
