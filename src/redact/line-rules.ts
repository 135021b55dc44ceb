// Says what each part of a line is. The same rules serve to learn the secrets and to replace them.
import { catalogue } from "../model/catalogue.js";
import { RESET } from "../model/values.js";
import { callIn, frameWords, type Place } from "./frames.js";
import { HARDWARE_PATH, type Setting } from "./free-text.js";
import { isAboutUse, redactUseLine } from "./use-rules.js";
import { isReplyWord } from "./vocabulary.js";

/** What is done with each kind of part. Each gives the text that takes the part's place. */
export interface Treatment {
  host(text: string): string;
  /** An alias, a serial number or a device identifier. */
  name(text: string): string;
  hex(text: string): string;
  port(text: string): string;
  path(text: string): string;
  deviceFile(text: string): string;
  /** A vendor, product, revision or scope. */
  product(text: string): string;
  /** A word or number that says nothing, unless it is known as a secret. */
  harmless(text: string): string;
  free(text: string, setting: Setting): string;
}

const form = (source: string): RegExp => new RegExp(`^${source}$`, "s");
const SCOPE = String.raw`/escsi/\w{1,32}(?:/\w{1,4}(?:/.{0,31}?)?)?`;

const PLAIN_FRAME =
  /^(?:stderr|end|status \d{0,3}|snapshot \d{1,4} \d{4}-[\d:.TZ-]{0,20}(?: simulated)?(?: redacted)?)$/;
const FIELD = /^(name|current|default|saved)\s*=\s*/;
const FIELDS = ["name", "current", "default", "saved"];
const SNAKE_CASE = /^[a-z][a-z0-9]*_[a-z0-9_]+$/;
const NUMBER = /^(?:-?\d{1,11}(?:\.\d{1,3})?|0x[0-9a-f]{1,8})$/i;
/** What follows in the same line where a reply was cut short at a terminal. */
const PROMPT = /[#$@>]/;
const PRODUCT_ATTRIBUTE = /^(?:vid|pid|firmware_rev)$/;
const NAME_ATTRIBUTE = /(?:alias|serial(?:_n\w+)?|dev_?id|_name)$/;
const ID_ATTRIBUTE = /ww[pn]?n$|wwid$/;
const PATH = form(String.raw`${HARDWARE_PATH}(?:\s?\(lunpath\d{1,6}\))?`);
const WHOLE_SCOPE = form(`["']?${SCOPE}["']?`);

const FIXED_LINE = form(
  String.raw`(?:=+|LUN\s+path\s*:\s*lunpath\d{1,6}|(?:Instance|Total number of LUN paths)\s*=\s*\d{1,6}|[A-Z]\.\d\d\.\d\d|Persistent DSF\s+Legacy DSF\(s\)|` +
    String.raw`Class\s+I\s+(?:Lun\s+)?H/W Path\s+(?:health|Driver\s+S/W State\s+H/W Type\s+Health\s+Description))`,
);
const LABEL =
  /^(?:(?:Class|State|Last Open or Close state|SCSI transport protocol|Hardware path|(World Wide Identifier ?\(WWID\)))\s*=|(?:SCSI\s+ATTRIBUTES|LUN\s+PATH\s+INFORMATION)\s+FOR\s[A-Z ]{1,30}:)\s*/;
const HEALTH_ROW = form(String.raw`([a-z_]\w{0,31}\s+-?\d{1,6}\s+)(${HARDWARE_PATH})(\s+(?:[a-z]+|N/A))?`);
const LUN_ROW = form(
  String.raw`([a-z]{1,16}\s+-?\d{1,6}\s+\d{1,5}(?:/\w{1,8}){1,8}\s+(?:[a-z?]\w{0,15}\s+)?[A-Z_]{1,16}\s+[A-Z_]{1,16}(?:\s+(?:[a-z]{1,8}|N/A)(?!\S))?)(?:(\s+)(\S.{0,24}))?`,
);
/** A line of unknown form whose label gives it away. */
const TELLING_LABEL = /^[^=:]{0,60}(?:alias|serial(?:[ _]n\w+)?|(?:host|node) ?name)["']?\s{0,60}[=:]\s*/i;
/** No wording of `get_devid` is published, so this is where any wording would put the text. */
const DEVICE_ID = /^(?!.*(?:ERROR|not support))([^"=]*"|[^=]*=|.{0,200}?(?<!scsimgr|LUN ?):\s)(.*)$/s;
const ASKS_FOR_A_NAME = /^$|^(?:uname -n|hostname)$|_devid| -a (?:\w*alias|serial_number)\b/;

const isDeviceFiles = (text: string): boolean => text.split(/\s+/).every((word) => word.startsWith("/dev/"));

/** One walk through one text. */
export class LineRules {
  private attribute: string | undefined;
  private field = 0;
  private setting: Setting = "message";

  constructor(private readonly treat: Treatment) {}

  apply(line: string, place: Place, call: string): string {
    const core = line.trim();
    if (core === "") return line;
    const treated = place === "frame" ? this.frame(core, call) : this.reply(core, place, call);
    return treated === core ? line : line.replace(core, () => treated);
  }

  private frame(line: string, call: string): string {
    const words = frameWords(line);
    this.attribute = undefined;
    this.setting =
      isAboutUse(call) || (words !== "stderr" && ASKS_FOR_A_NAME.test(call)) ? "private" : "message";
    if (PLAIN_FRAME.test(words)) return line;
    const marker = line.slice(0, line.length - words.length);
    if (callIn(words) !== undefined) return `${marker}call [${this.command(call)}]`;
    // What is left of a command may hold the start of an alias.
    return marker + this.treat.free(words, "private");
  }

  private command(call: string): string {
    const [, setter, text = ""] = /^(.*?\bset_devid (?:-[A-Za-z] \S+ )*)(.*)$/s.exec(call) ?? [];
    if (setter !== undefined) return this.treat.free(setter, "command") + this.treat.name(text);

    const [head = "", ...attributes] = call.split(/ -a (?=\w+(?:=|$| -a ))/);
    const scopeAt = head.indexOf("/escsi/");
    const scope = scopeAt >= 0 && WHOLE_SCOPE.test(head.slice(scopeAt)) ? head.slice(scopeAt) : "";
    const treated = attributes.map((each) => {
      const [, name = "", value] = /^(\w+)(?:=(.*))?$/s.exec(each) ?? [];
      if (value === undefined) return this.attributeName(each);
      return `${this.attributeName(name)}=${value === RESET ? value : this.value(name, value)}`;
    });
    const start = this.treat.free(head.slice(0, head.length - scope.length), "command");
    return [start + this.product(scope), ...treated].join(" -a ");
  }

  private reply(line: string, place: Place, call: string): string {
    const { treat } = this;
    if (place === "stdout" && (call === "uname -n" || call === "hostname") && /^\S{1,255}$/.test(line))
      return treat.host(line);
    if (place === "stdout" && call.includes("get_devid")) {
      const [, label, text = ""] = DEVICE_ID.exec(line) ?? [];
      return label === undefined
        ? treat.free(line, "private")
        : treat.free(label, "private") + treat.name(text);
    }

    if (isAboutUse(call))
      return (place === "stdout" ? redactUseLine(line, call, treat) : undefined) ?? this.unknown(line);
    const field = FIELD.exec(line);
    if (field) return field[0] + this.fieldValue(FIELDS.indexOf(field[1] ?? ""), line.slice(field[0].length));
    const label = LABEL.exec(line);
    if (label)
      return label[0] + this.value(label[1] === undefined ? "" : "wwid", line.slice(label[0].length));
    if (FIXED_LINE.test(line)) return line;
    if (PATH.test(line) && line.includes("/")) return treat.path(line);
    if (isDeviceFiles(line)) return treat.deviceFile(line);
    if (WHOLE_SCOPE.test(line)) return this.product(line);
    return this.row(line) ?? this.unknown(line);
  }

  private row(line: string): string | undefined {
    const [, start = "", path, health = ""] = HEALTH_ROW.exec(line) ?? [];
    if (path !== undefined && (health.endsWith("N/A") || health === "" || isReplyWord(health.trim())))
      return start.replace(/^\w+/, (kind) => this.word(kind)) + this.treat.path(path) + health;
    const [, columns, gap = "", description = ""] = LUN_ROW.exec(line) ?? [];
    return columns && columns + gap + this.product(description);
  }

  private unknown(line: string): string {
    const label = TELLING_LABEL.exec(line)?.[0];
    if (label === undefined) return this.treat.free(line, this.setting);
    return this.treat.free(label, "message") + this.treat.name(line.slice(label.length));
  }

  private fieldValue(field: number, value: string): string {
    const inOrder = field === this.field + 1;
    this.field = field;
    if (field === 0) return this.attributeName((this.attribute = value));
    if (!inOrder) this.attribute = undefined;
    // A value that has lost its name may be an alias.
    return this.attribute === undefined
      ? this.treat.free(value, "private")
      : this.value(this.attribute, value);
  }

  private product(text: string): string {
    return PROMPT.test(text) ? this.treat.free(text, "message") : this.treat.product(text);
  }

  private word(word: string): string {
    return isReplyWord(word) ? word : this.treat.harmless(word);
  }

  private attributeName(name: string): string {
    return isReplyWord(name) || SNAKE_CASE.test(name) ? this.word(name) : this.treat.free(name, "message");
  }

  private value(attribute: string, value: string): string {
    const { treat } = this;
    if (value === "") return value;
    if (NAME_ATTRIBUTE.test(attribute)) return treat.name(value);
    if (ID_ATTRIBUTE.test(attribute))
      return /^(?:0x)?[0-9a-f:-]*$/i.test(value) ? treat.hex(value) : treat.free(value, "private");
    if (PRODUCT_ATTRIBUTE.test(attribute) && /^"?.{0,16}"?$/s.test(value)) return this.product(value);
    if (attribute === "lunid" && /^0x[0-9a-f]{1,16}(?: \(LUN # \d+, [A-Za-z ]+ Addressing\))?$/.test(value))
      return value;
    if (attribute === "pref_tport" && /^0x[0-9a-f]+$/i.test(value)) return treat.port(value);
    if (NUMBER.test(value)) return catalogue.has(attribute) ? value : treat.harmless(value);
    if (isReplyWord(value)) return value;
    // Without a slash it may be an IP address.
    if (PATH.test(value) && value.includes("/")) return treat.path(value);
    if (isDeviceFiles(value)) return treat.deviceFile(value);
    return WHOLE_SCOPE.test(value) ? this.product(value) : treat.free(value, "message");
  }
}
