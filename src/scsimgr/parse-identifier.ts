// Finds the text in a reply of get_devid, whose wording is not published. These forms are understood, with or
// without `scsimgr:` before them, and the text may be quoted or in brackets:
//
//   Device identifier of DEVICE = text       also with a colon, "is", or nothing between label and text
//   DEVICE: text
//   text is the device identifier of DEVICE
//   text                                     alone, or on a line of its own under a heading
//
// A label ends at its first separator, so a text that merely ends like another is never taken for it.
import { shortDeviceName } from "../model/names/addresses.js";
import type { ReplyParser } from "./parser.js";

const ID = String.raw`\b(?:identifier|devid|id)\b`;
const LABEL_WORD = String.raw`(?:(?:for|of|on|in|from|by|to)(?: the| this)?|lun|device|disk|value|string|text|stored|read|reported|returned|assigned|current(?:ly)?|\(devid\))`;
/** A mere "id", as in "Asset id 4711", is likelier to be part of a text. */
const SURE_LABEL = /dev|identifier|\blun\b|disk\d/i;
const PREFIX = /^(?:(?:scsimgr|get_devid|info|note):\s*)+/i;
const COMPLAINT =
  /\b(?:error|fail(?:ed|ure)?|cannot|could not|denied|unable|invalid|no such|not (?:a|found|valid|allowed|permitted|simulated)|usage)\b/i;
const UNSUPPORTED = /\b(?:not support(?:ed)?|unsupported)\b/i;
const OTHER_FIELD = /^[^=:]*(?:wwid|world wide|length|size|\btype\b)[^=:]*(?:\s[=:]|[=:](?:\s|$))/i;
const NOTHING =
  /^[(<[]?(?:none|null|empty|blank|un(?:set|defined|assigned|available)|n\/a|-|(?:has |is )?not (?:been |yet |currently )?(?:set|defined|assigned|available|present|configured|programmed|specified))[)>\]]?\.?$/i;
const WRAPPED = /^(?:"(.*)"|'(.*)'|\[(.*)\]|<(.*)>)\.?$/s;

interface Line {
  /** What stands around the text. */
  wording: string;
  /** The text, from the most to the least that may be taken off it. Empty for a heading. */
  texts: string[];
  isLabelled: boolean;
}

class Forms {
  private readonly label: RegExp;
  private readonly unseparated: RegExp;
  private readonly labelLast: RegExp;
  private readonly deviceFirst: RegExp;
  private readonly heading: RegExp;
  private readonly deviceLast: RegExp;
  private readonly device: RegExp;

  constructor(device: string) {
    const [whole, short] = [device, shortDeviceName(device)].map((name) => name.replace(/[.]/g, "\\."));
    const named = String.raw`\(?(?:(?:the )?(?:lun|device|disk)\s*:?\s*)?["']?(?:${whole})\b["')]?`;
    const lun = String.raw`(?:${named}|(?:(?:for|of|on) (?:lun )?|lun )(?:${short})\b)`;
    const start = String.raw`^(?:(?:${lun}|${short})\s*:\s*)?[^=:"]*?${ID}`;
    const words = String.raw`(?:\s+(?:${lun}|${LABEL_WORD}))*?`;
    const separator = String.raw`\s*[=:](?!\s*${named}\s*$)|\s*-+>|\s+(?:is(?: currently)?(?: set to)?|set to|reads)(?::|(?=\s|$))|\s+-(?=\s)|\s+(?!${named})(?=["'[<])|[\s.]*$`;
    const form = (source: string): RegExp => new RegExp(source, "is");
    this.label = form(String.raw`${start}(?:${words}(?:${separator})|(?<!\bhas .*)[^=:"]*?\s=)`);
    this.unseparated = form(String.raw`${start}(?:\s+(?:for|of|on)\s+${named})?(?=\s)`);
    this.labelLast = form(String.raw`\s+is the (?:\w+ )?${ID}${words}\.?$`);
    this.deviceFirst = form(String.raw`^(?:${lun}|${short})\s*[=:]`);
    this.heading = form(String.raw`^(?:[-=_*]{3,}|[^=]*?${named}\s*:?)$`);
    this.deviceLast = form(
      String.raw`\s+(?:(?:(?:was|read|stored|found) )*(?:for|of|on|from) ${named}|\([^()]*(?:${whole})\))\.?$`,
    );
    this.device = form(lun);
  }

  read(printed: string): Line {
    const line = printed.replace(PREFIX, "");
    const [last, label] = [this.labelLast.exec(line), this.label.exec(line) ?? this.unseparated.exec(line)];
    if (last && (!label || label[0].length > last.index))
      return { wording: last[0], texts: unwrapped(line.slice(0, last.index), false), isLabelled: true };
    const start = (label ?? this.deviceFirst.exec(line))?.[0];
    if (start === undefined) {
      const isMessage = PREFIX.test(printed) && !WRAPPED.test(line);
      if (isMessage || this.heading.test(line)) return { wording: line, texts: [], isLabelled: false };
      return { wording: "", texts: unwrapped(line, false), isLabelled: false };
    }
    // Where the wording has no label, the text may itself look like one.
    const whole = line.replace(this.deviceFirst, "").trim();
    const isMessage = PREFIX.test(printed) && whole === line;
    if (label && !isMessage && !SURE_LABEL.test(start.replace(this.deviceFirst, "")))
      return { wording: "", texts: unwrapped(whole, false), isLabelled: false };
    const rest = line.slice(start.length).trim();
    if (label && /\b(?:no|not)\b/i.test(start)) return { wording: line, texts: [""], isLabelled: true };
    // No wording names the device twice, so a second mention belongs to the text.
    const own = this.device.test(start) ? rest : rest.replace(this.deviceLast, "");
    const texts = rest === "" ? [] : [...new Set([...unwrapped(own, !/[=:]$/.test(start)), rest, whole])];
    return { wording: start, texts, isLabelled: label !== null };
  }
}

/** A length after the text is wording only if it is the text's. */
function withoutLength(text: string): string {
  const [, own = text, length] = /^(.*?)\s+\((\d+) (?:bytes|characters)\)\.?$/is.exec(text) ?? [];
  // It may leave out quotes, or count a closing zero.
  return Math.abs(Number(length) - own.length) <= 2 ? own : text;
}

function unwrapped(text: string, isInSentence: boolean): string[] {
  const own = withoutLength(text);
  const inner = WRAPPED.exec(own)?.slice(1).join("").trim();
  if (NOTHING.test(own)) return ["", text];
  return [...new Set([inner ?? (isInSentence ? own.replace(/\.$/, "") : own), own, text])];
}

export function soundsLikeRefusal(wording: string): boolean {
  return COMPLAINT.test(wording) || UNSUPPORTED.test(wording);
}

export type IdentifierReply = { texts: string[] } | { refusal: "unsupported" | "other" | "unclear" };

/** `lines` are those of the reply that are not blank. */
export function identifierIn(lines: string[], device: string): IdentifierReply {
  const forms = new Forms(device);
  const read = lines
    .filter((line) => lines.length === 1 || !OTHER_FIELD.test(line))
    .map((line) => forms.read(line));
  const wording = read.map((line) => line.wording).join("\n");
  if (UNSUPPORTED.test(wording) || lines.some((line) => /does not support Device Identifier/i.test(line)))
    return { refusal: "unsupported" };
  if (COMPLAINT.test(wording) || lines.some((line) => /^(?:scsimgr: *ERROR\b|ERROR *:)/.test(line)))
    return { refusal: "other" };

  const withText = read.filter(({ texts }) => texts.length > 0);
  const labelled = withText.filter(({ isLabelled }) => isLabelled);
  const [only, ...others] = labelled.length > 0 ? labelled : withText;
  if (only) return others.length === 0 ? { texts: only.texts } : { refusal: "unclear" };
  // A label with nothing after it, or no output, is how a device without a text may answer.
  return lines.length === 0 || read.some(({ isLabelled }) => isLabelled)
    ? { texts: [""] }
    : { refusal: "unclear" };
}

/** Whether a reply's raw lines have more blanks around the text than a wording would. */
export function mayBePadded(text: string, lines: string[]): boolean {
  const line = lines.findLast((each) => each.includes(text)) ?? "";
  const at = line.lastIndexOf(text);
  if (text === "") return /[ \t]{2}$|"\s+"/.test(line);
  return /(^|[\s"])\s$/.test(line.slice(0, at)) || /^\s+["'.]?\s*$/.test(line.slice(at + text.length));
}

/** Keeps a reply's lines as they are. */
export class LinesParser implements ReplyParser<string[]> {
  private readonly lines: string[] = [];

  take(line: string): boolean {
    this.lines.push(line.replace(/[ \t]+$/, ""));
    return true;
  }

  finish(): string[] {
    return this.lines;
  }
}
