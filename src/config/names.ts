// Names as people type them -> names as the host prints them, or the reason why not.
import { distance } from "fastest-levenshtein";
import { NATIVE_DRIVERS } from "../model/catalogue.js";
import type { LunKey, PathKey } from "../model/desired.js";
import { identifierError } from "../model/device-identifier.js";
import type { Message } from "../model/diagnostics.js";
import { parseDevice, parseHba, parseLunpath, parseTargetPort, parseWwid } from "../model/names/addresses.js";
import { deviceType, INQUIRY_WIDTHS, type InquiryField } from "../model/scope.js";
import { groupName } from "../model/use.js";
import { LONGEST_TEXT, parseNumber } from "../model/values.js";
import { oddCharacter } from "./typos.js";

export type NameKind =
  LunKey | PathKey | "alias" | "value" | "identifier" | "driver" | "type" | "attribute" | "host";
export type Parsed = string | Message;

const FOREIGN_DEVICES: [RegExp, string, string][] = [
  [
    /^(\/dev\/(r?dsk|rmt|rac|rscsi)\/|c\d+t\d+d\d+)/,
    "a legacy device file, which names one path",
    "`ioscan -m dsf $&` on the host shows the agile one, such as /dev/rdisk/disk4. Or use the WWID.",
  ],
  [/[, ]/, "more than one name", "Write a list: [disk1, disk2]."],
  [
    /^[a-z]+\d+-[a-z]*\d+$/,
    "not one LUN",
    "A range can stand only under `device`. It goes upwards, over 16,384 LUNs at most: disk1-3.",
  ],
  [
    /^disk\d+_p\d+$/,
    "a partition, and attributes belong to the whole disk",
    "Leave out the _p and its number.",
  ],
];

function device(text: string): Parsed {
  const foreign = FOREIGN_DEVICES.find(([pattern]) => pattern.test(text));
  // Whether the host lists such a file or hardware path shows only on the host.
  if (!foreign && /^\/dev\/./.test(text)) return parseDevice(text) ?? text;
  if (/^\d+(\/0x[0-9a-f]+){2}$/i.test(text)) return text.toLowerCase();
  const [
    ,
    what = "not an agile device file",
    hint = "Write /dev/rdisk/disk4, /dev/disk/disk4 or disk4; for other LUNs tape2, autoch4 or ctl2. Any other file needs its whole name.",
  ] = foreign ?? [];
  return parseDevice(text) ?? { summary: `${text} is ${what}`, hint: hint.replace("$&", () => text) };
}

function inquiry(field: InquiryField, padded: string): Parsed {
  const text = padded.trimEnd();
  const width = INQUIRY_WIDTHS[field];
  if (text.length <= width) return text;
  return {
    summary: `The ${field} "${text}" has ${text.length} characters, and a ${field} has at most ${width}`,
    hint: "Use what the device reports: `scsimgr ddr_name -D DEVICE rev` prints its vendor, product and revision.",
  };
}

function plainText(kind: string, text: string): Parsed {
  if (text === "") return { summary: `The ${kind} is empty`, hint: "Write `default` to remove it." };
  if (text !== text.trim())
    return {
      summary: `The ${kind} starts or ends with a blank, which cannot be read back`,
      hint: "Remove the blank.",
    };
  if (text.length <= LONGEST_TEXT) return text;
  return {
    summary: `The ${kind} is longer than the limit of ${LONGEST_TEXT} characters`,
    hint: "Shorten it; HP's other aliases stop at 64.",
  };
}

/** A third party's driver can have any name, so only one that is a letter away from HP's is refused. */
function misspeltDriver(text: string): Parsed | undefined {
  const meant = NATIVE_DRIVERS.find((driver) => distance(driver, text) === 1);
  return meant && { summary: `There is no driver ${text}`, hint: `Did you mean ${meant}?` };
}

export function parseName(kind: NameKind, text: string): Parsed {
  const odd = oddCharacter(text);
  if (odd) return { summary: `The ${kind} holds ${odd.what}`, hint: odd.fix };
  const not = (what: string, hint: string): Parsed => ({ summary: `"${text}" is not ${what}`, hint });
  switch (kind) {
    case "wwid":
      return (
        parseWwid(text) ??
        not("a WWID", "A WWID has 16 or 32 hex digits. `scsimgr get_attr -D DEVICE -a wwid` prints it.")
      );
    case "device":
      return device(text);
    case "vendor":
    case "product":
    case "revision":
      return inquiry(kind, text);
    case "path":
      return (
        parseLunpath(text) ??
        not("a lunpath", "Write HBA.target.lun, such as 0/4/1/0.0x50001fe150006e69.0x4001000000000000.")
      );
    case "hba":
      return (
        parseHba(text) ??
        not("an HBA", "Write its hardware path, such as 0/4/1/0: a lunpath without its last two parts.")
      );
    case "target_port":
      return (
        parseTargetPort(text) ?? not("a target port", "Write 0x50001fe150006e69 or 50:00:1f:e1:50:00:6e:69.")
      );
    case "serial":
      return text.trim() || not("a serial number", "`scsicfg show luns` lists each LUN's.");
    case "volume_group":
      return /^[^\s/]+$/.test(groupName(text))
        ? groupName(text)
        : not("a volume group", 'Write its name, such as vgora or /dev/vgora, or a glob such as "vg*".');
    case "alias":
    case "value":
      return plainText(kind, text);
    case "identifier": {
      const error = text === "" ? "is empty" : identifierError(text);
      if (error === undefined) return plainText(kind, text);
      return {
        summary: `The identifier ${error}`,
        hint: "Choose another text. To leave the device's identifier alone, remove the key.",
      };
    }
    case "driver":
      return misspeltDriver(text) ?? parseName("attribute", text);
    case "attribute":
      return /^[A-Za-z]\w*$/.test(text)
        ? text
        : not(
            "the name of an attribute or a driver",
            "Use letters, digits and underscores, as scsimgr prints it.",
          );
    case "type": {
      const type = parseNumber(text);
      return type !== undefined && type < 32
        ? deviceType(type)
        : not("a device type", "Write 0x0 (disk), 0x1 (tape), 0x5 (CD/DVD) or 0x8 (changer).");
    }
    case "fabric":
    case "host":
      return /^\w[\w.-]*$/.test(text)
        ? text
        : not(
            `a name for a ${kind === "host" ? "host or group" : kind}`,
            "Use letters, digits, dots, dashes and underscores.",
          );
  }
}
