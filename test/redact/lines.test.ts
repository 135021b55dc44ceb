import { expect, test } from "vitest";
import { bytesOfText, textOfBytes } from "../../src/util/host-bytes.js";
import { attribute, frame, leftIn, redactor } from "./hosts.js";

const WWID = "600508b4000abc1200008000031a00f0";
const PORT = "50001fe150006e69";
const LUNPATH = `0/4/1/0.0x${PORT}.0x400f000000000000`;
const HOST = frame("uname -n", "hpuxprod") + frame("hostname", "hpuxprod01.corp.example.com");
const values = (text) => [...text.matchAll(/^current = (.*)$/gm)].map((match) => match[1]);
const lunWith = (name, ...all) =>
  frame("scsimgr get_attr all_lun", all.map((value) => attribute(name, value)).join(""));

test("a node name stays the start of its hostname, and two hosts stay two", () => {
  const one = redactor();
  const [first, second] = [HOST, HOST.replace("01", "02")].map((text) =>
    one.redact(text).text.match(/^\w.*/gm)!,
  );
  expect(first[1]).toMatch(new RegExp(`^${first[0]}\\d\\d\\.[a-z]{4}\\.[a-z]{7}\\.[a-z]{3}$`));
  expect(second[0]).toBe(first[0]);
  expect(second[1]).not.toBe(first[1]);
  expect(second[1].slice(10)).toBe(first[1].slice(10));
});

test("the replacements depend on the chance, and not on the secret", () => {
  const redacted = (seed, alias) => values(redactor(seed).redact(lunWith("alias", alias)).text);
  expect(redacted(1, "payroll")).toEqual(redacted(1, "finance"));
  expect(redacted(1, "payroll")).not.toEqual(redacted(2, "payroll"));
});

test("every spelling of a WWID gets the same digits, and an empty or all-zero one stays", () => {
  const colons = WWID.match(/../g)!.join(":");
  const { text } = redactor().redact(
    lunWith("wwid", `0x${WWID}`, "0x0000000000000000", "") +
      frame("x", "", `${WWID.toUpperCase()}, naa.${WWID}, ${colons}`),
  );
  const [wwid, ...blank] = values(text);
  const digits = wwid.slice(2);
  expect(digits).toMatch(new RegExp(`^(?!${WWID})[0-9a-f]{32}$`));
  expect(blank).toEqual(["0x0000000000000000", ""]);
  expect(text).toContain(`${digits.toUpperCase()}, naa.${digits}, ${digits.match(/../g).join(":")}`);
});

test("aliases stay different, also when their shape runs out or only their case differs", () => {
  const aliases = [..."0123456789", "data", "Data", "DATA", "é", "É", "\uf7e9", "\uf7ea"];
  const { text } = redactor().redact(lunWith("alias", ...aliases));
  expect(new Set([...aliases, ...values(text)]).size).toBe(2 * aliases.length);
  expect(textOfBytes(bytesOfText(text))).toBe(text);
});

test("a secret that is an ordinary word goes from its own place only, and a message that holds it is doubted", () => {
  const rest =
    lunWith("state", "online", "true", "1") + frame("scsimgr lun_map", "", "scsimgr: ERROR: disk is busy");
  const { text, doubts } = redactor().redact(
    frame("uname -n", "error") + lunWith("alias", "online", "true", "1", "disk") + rest,
  );
  expect(text.endsWith(rest)).toBe(true);
  expect(leftIn(values(text).slice(0, 4).join(), ["online", "true", "1", "disk"])).toEqual([]);
  expect(doubts).toEqual([expect.stringContaining("cannot vouch for 1 line")]);
});

test("a transcript with writes, paths and device identifiers", () => {
  const { text, doubts } = redactor().redact(
    HOST +
      frame(
        "scsimgr save_attr -D /dev/rdisk/disk1 -a alias=Pay roll -a max_q_depth=8",
        "Value of attribute alias saved successfully",
      ) +
      frame("scsimgr get_attr -D /dev/rdisk/disk1 -a alias", attribute("alias", "Pay roll")) +
      frame("scsimgr save_attr -D /dev/rdisk/disk1 -a alias=default") +
      frame(
        "scsimgr -f ddr_add -N /escsi/esdisk/0x0/HP      /ST39103FC2      ",
        "scsimgr: settable attribute scope '/escsi/esdisk/0x0/HP      /ST39103FC2      ' added successfully",
      ) +
      frame(`scsimgr -f disable -H ${LUNPATH}`, `LUN path ${LUNPATH} disabled successfully`) +
      frame(
        "scsimgr get_attr all_lpt",
        `SCSI ATTRIBUTES FOR LUN PATH : ${LUNPATH}\n${attribute("lunid", "0x400f000000000000 (LUN # 15, Flat Space Addressing)")}`,
      ) +
      frame(`scsimgr get_attr -H 0/4/1/0.0x${PORT}`, attribute("tport_alias", "eva-left")) +
      frame("scsimgr -f set_devid -D /dev/rdisk/disk1 Finance team") +
      frame("scsimgr get_devid -D /dev/rdisk/disk1", "Device Identifier for /dev/rdisk/disk1 = Finance team"),
  );
  expect(leftIn(text, ["Pay roll", PORT, "eva-left", "Finance", "team"])).toEqual([]);
  expect(doubts).toEqual([]);
  expect(text).toContain(`-a alias=${values(text)[0]} -a max_q_depth=8]`);
  expect(text).toContain("-a alias=default]");
  expect(text).toContain(`= ${/set_devid -D \S+ (.*)\]/.exec(text)![1]}\n`);
  expect(text.match(/ST39103FC2/g)).toHaveLength(2);
  expect(text.match(/0x400f0{12}/g)).toHaveLength(5);
  expect(new Set(text.match(/0\/4\/1\/0\.0x\w+/g)).size).toBe(1);
});

test.each([
  "Quarterly books",
  'The id is "Quarterly books"',
  "LUN /dev/rdisk/disk1 has Quarterly books",
  "Id: Quarterly books",
])("a device identifier in the wording %s", (reply) => {
  const { text } = redactor().redact(frame("scsimgr get_devid -D /dev/rdisk/disk1", reply));
  expect(leftIn(text, ["Quarterly", "books"])).toEqual([]);
});

test("lines of unknown form lose what is known or looks secret, and are reported by their place in the output", () => {
  const strange = [
    "Greetings from HPUXPROD01, at 10.20.30.40 and gate.other.org",
    "<lun nick=xPayrollx sn=LS255190000010080N0V>",
    'Unit serial number = "ABCDE"',
  ];
  const { text, doubts } = redactor().redact(
    `A banner\nof two lines\n${HOST}${frame("scsimgr lun_map", strange.join("\n"))}${lunWith("alias", "payroll")}`,
  );
  expect(
    leftIn(text, ["banner", "hpuxprod", "10.20.30.40", "gate.other", "payroll", "LS2551", "ABCDE"]),
  ).toEqual([]);
  const first = text.split("\n").findIndex((line) => line.startsWith("Greetings from")) + 1;
  expect(doubts).toEqual([
    expect.stringContaining(`Read lines ${first}-${first + 2} before`),
    "scsicfg left out 2 lines of text outside the replies.",
  ]);
});

test("a device file named by hand goes, and HP-UX's own stay", () => {
  const own = "/dev/disk/disk17_p1  /dev/rtape/tape1_BESTnb  /dev/rcdisk/disk5  /dev/pt/";
  const { text, doubts } = redactor().redact(frame("ioscan -m lun", `  ${own}otherhost3_system`));
  expect(text).toMatch(new RegExp(`${own}(?!otherhost)[a-z]{9}\\d_[a-z]{6}\n`));
  expect(doubts).toEqual([]);
});

test("a snapshot that was pasted with an indent", () => {
  const { text } = redactor().redact((HOST + lunWith("alias", "payroll")).replace(/^/gm, "  "));
  expect(text).toMatch(/^ {2}current = (?!payroll)[a-z]{7}$/m);
  expect(text).not.toContain("hpuxprod");
});

test.each(["a", " ", "0", "ab:", "1/", "a.", "=", '"', " -a x", "/dev/"])(
  "a very long line of %j is no trap",
  (unit) => {
    const long = `x${unit.repeat(100_000 / unit.length)}!`;
    const input = HOST + frame(long, long) + frame("scsimgr get_devid", long) + lunWith("alias", long);
    expect(redactor().redact(input).text).not.toContain("hpuxprod");
  },
);
