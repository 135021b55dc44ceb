import { describe, expect, test } from "vitest";
import { identifierIn } from "../../src/scsimgr/parse-identifier.js";
import { nonBlankLines } from "../../src/util/text.js";

const DEVICE = "/dev/rdisk/disk20";
const read = (reply) =>
  identifierIn(
    nonBlankLines(reply).map((line) => line.trim()),
    DEVICE,
  );

const WORDINGS = [
  "TEXT",
  '"TEXT"',
  "Device Identifier = TEXT",
  "Device Identifier: TEXT",
  "Device ID : TEXT",
  "devid=TEXT",
  "DEVICE: TEXT",
  "scsimgr: DEVICE: TEXT",
  "Device Identifier for DEVICE = TEXT",
  "Device Identifier for LUN : DEVICE = TEXT",
  "Device identifier of disk20: TEXT",
  "Device Identifier (LUN DEVICE): TEXT",
  "User-assigned identifier as stored = TEXT",
  "LUN DEVICE: Device Identifier = TEXT",
  "LUN DEVICE device identifier: 'TEXT'",
  'scsimgr: Device Identifier of LUN DEVICE is "TEXT"',
  "scsimgr: The device identifier of 'DEVICE' is TEXT.",
  "The device identifier for LUN DEVICE is: TEXT",
  "Device identifier of DEVICE is set to <TEXT>",
  "LUN DEVICE has device identifier TEXT",
  'LUN DEVICE has the identifier "TEXT".',
  "Identifier [TEXT] read from LUN DEVICE",
  "Device Identifier = TEXT (LENGTH bytes)",
  "Device identifier is TEXT for LUN DEVICE",
  "Device identifier: TEXT (LUN DEVICE)",
  "TEXT is the device identifier of DEVICE",
  "\n\tDEVICE IDENTIFIER FOR LUN : DEVICE\n\nTEXT\n",
  "DEVICE IDENTIFIER FOR LUN : DEVICE\n-----\nDevice Identifier = TEXT\nIdentifier length = 14",
  "STATUS INFORMATION FOR LUN : DEVICE\nWorld Wide Identifier (WWID) = 0x60\nDevice Identifier = TEXT",
  "Device identifier:\n  TEXT",
  "Device Identifier = TEXT\nscsimgr: get_devid completed successfully",
];
const WANTED = "Engineering 20";
const LOOKALIKES = [
  "Engineering 200",
  "Old Engineering 20",
  "Engineering 20 old",
  "was: Engineering 20",
  "x = Engineering 20",
  "this is Engineering 20",
  '"Engineering 20" (old)',
  "engineering 20",
  "Engineering 20 (512 bytes)",
];
const AWKWARD = [
  "Engineering department disk20",
  `it's a:b $(date) "x"`,
  "20",
  "failed disk",
  "Room 5, id 7",
  "Eng. Ltd.",
  "size=20G",
  "ERROR log",
];

describe.each(WORDINGS)("in the wording %j", (wording) => {
  const shown = (text) =>
    read(
      wording
        .replaceAll("DEVICE IDENT", "\0")
        .replaceAll("DEVICE", DEVICE)
        .replace("\0", "DEVICE IDENT")
        .replace("LENGTH", text.length)
        .replace("TEXT", () => text),
    );

  test("the text is found", () => {
    expect(shown(WANTED).texts?.[0]).toBe(WANTED);
    expect(AWKWARD.filter((text) => !shown(text).texts?.includes(text))).toEqual([]);
  });

  test("a text that contains the wanted one is not taken for it", () => {
    expect(LOOKALIKES.filter((text) => shown(text).texts?.includes(WANTED) ?? true)).toEqual([]);
  });
});

test.each([
  "",
  "Device Identifier =",
  `Device Identifier for ${DEVICE} = ""`,
  "Device Identifier = (none)",
  `LUN ${DEVICE} has no device identifier.`,
  `scsimgr: No device identifier is set for ${DEVICE}`,
  `The device identifier of ${DEVICE} is not set`,
  `The device identifier of ${DEVICE} is`,
  `LUN ${DEVICE} Device Identifier is not available`,
  `Device identifier of ${DEVICE} has not been set`,
  `DEVICE IDENTIFIER FOR LUN : ${DEVICE}`,
])("%j shows no text", (reply) => {
  expect(read(reply).texts?.[0]).toBe("");
});

test.each([
  [`scsimgr: ERROR: LUN ${DEVICE} does not support Device Identifier`, "unsupported"],
  [`LUN ${DEVICE} does not support Device Identifier`, "unsupported"],
  [`scsimgr: cannot open LUN ${DEVICE}`, "other"],
  [`scsimgr: Could not get the device identifier of ${DEVICE}: I/O error`, "other"],
  ["scsimgr: not today", "unclear"],
  ["one\ntwo", "unclear"],
])("%j shows none", (reply, refusal) => {
  expect(read(reply)).toEqual({ refusal });
});

test("where the wording has named the device, a second mention is part of the text", () => {
  const text = `${WANTED} for ${DEVICE}`;
  expect(read(`Device Identifier for ${DEVICE} = ${text}`).texts).not.toContain(WANTED);
});

test.each(["TEXT", `${DEVICE}: TEXT`, `DEVICE IDENTIFIER FOR LUN : ${DEVICE}\nTEXT`])(
  "in %j, a text may look like a label",
  (wording) => {
    for (const text of ["asset id", "Asset id 4711", "ID: 20", "no id"])
      expect(read(wording.replace("TEXT", text)).texts).toEqual([text]);
  },
);
