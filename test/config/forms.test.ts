// Files as people type and save them give the same plan as a clean one.
import { expect, test } from "vitest";
import {
  commandsOf,
  desiredOf,
  desiredOfFile,
  memoryHost,
  planOn,
  planOver,
  sampleHost,
} from "../support/in-memory.js";
import { Workspace } from "../support/workspace.js";

const CLEAN = `version: 1
scopes:
  - vendor: HP
    product: OPEN-V
    saved: { max_q_depth: 16, load_bal_policy: round_robin, alua_enabled: true, retry_delay_enabled: false }
  - name: "/escsi/esdisk/0x0/HP      /MSA VOLUME      "
luns:
  - match: { device: /dev/rdisk/disk4 }
    saved: { esd_secs: 60 }
  - match: { wwid: 0x60060e8006d7f9000040d7f900000001 }
    saved: { esd_secs: 60 }
paths:
  - match: { target_port: 0x50060e8006d7f901 }
    state: disabled
`;
const utf16 = (text) => Buffer.from(text, "utf16le");
const swap = (from, to) => {
  expect(CLEAN).toContain(from);
  return CLEAN.replace(from, to);
};
const planFile = async (content) =>
  commandsOf(await planOver(memoryHost(sampleHost()), desiredOfFile(content)));

test.each([
  ["a byte-order mark", `\ufeff${CLEAN}`],
  ["UTF-16LE", utf16(`\ufeff${CLEAN}`)],
  ["UTF-16BE", utf16(`\ufeff${CLEAN}`).swap16()],
  ["UTF-16 without a mark", utf16(CLEAN)],
  ["Windows-1252 in comments", Buffer.from(`# Gr\xf6\xdfe \x96 \x93caf\xe9\x94 \x85\n${CLEAN}`, "latin1")],
  ["CRLF", CLEAN.replaceAll("\n", "\r\n")],
  ["document markers", `%YAML 1.2\n---\n${CLEAN}...\n`],
  ["a closing ---", `---\n${CLEAN}---\n`],
  [
    "anchors",
    swap("saved: { esd_secs: 60 }", "saved: &slow { esd_secs: 60 }").replace(
      "saved: { esd_secs: 60 }",
      "saved: *slow",
    ),
  ],
  [
    "merge keys",
    `x-base: &base { max_q_depth: 16, esd_secs: 1 }\n${CLEAN}`
      .replace("max_q_depth: 16, esd_secs: 1", "esd_secs: 60")
      .replaceAll("saved: { esd_secs: 60 }", "saved: { <<: *base }"),
  ],
  [
    "a key that overrides a merged one",
    swap("saved: { esd_secs: 60 }", "saved: { esd_secs: 60, <<: [{ esd_secs: 1 }] }"),
  ],
  [
    "empty sections",
    `${CLEAN}global:\n  saved:\ndrivers: {}\naliases: ~\ninclude: []\nhosts:\ngroups: null\n`,
  ],
  ...["TRUE", "yes", "on", "1", "True"].map((word) => [
    word,
    swap("alua_enabled: true", `alua_enabled: ${word}`),
  ]),
  ...["FALSE", "no", "off", "0", "Off"].map((word) => [
    word,
    swap("retry_delay_enabled: false", `retry_delay_enabled: ${word}`),
  ]),
  ["Round_robin", swap("round_robin", "Round_robin")],
  ...['"16"', "0x10", "016"].map((word) => [word, swap("max_q_depth: 16", `max_q_depth: ${word}`)]),
  ["an upper-case WWID", swap("0x60060e8006d7f9000040d7f9", "0X60060E8006D7F9000040D7F9")],
  ["a WWID without 0x", swap("0x60060e", "60060e")],
  ["a target port with colons", swap("0x50060e8006d7f901", "50:06:0E:80:06:d7:f9:01")],
  ...["disk4", "/dev/disk/disk4"].map((word) => [word, swap("/dev/rdisk/disk4", word)]),
  ["collapsed padding", swap("HP      /MSA VOLUME      ", "HP /MSA VOLUME ")],
  ["no padding", swap("HP      /MSA VOLUME      ", "HP/MSA VOLUME")],
  ["a padded vendor", swap("vendor: HP", 'vendor: "HP      "')],
])("%s", async (_name, content) => {
  const clean = await planFile(CLEAN);
  expect(clean).toHaveLength(12);
  expect(await planFile(content)).toEqual(clean);
});

test("the .yml ending, and standard input", async () => {
  const space = new Workspace({ "scsicfg.yml": CLEAN }).saveHost(sampleHost());
  space.env.SCSICFG_TARGET = "sim:host.json";
  const piped = await space.withCommandOnPath().shell("cat scsicfg.yml | scsicfg plan -f - --format json");
  for (const { stdout } of [await space.run("plan", "--format", "json"), piped]) {
    expect(commandsOf(JSON.parse(stdout).hosts[0])).toEqual(await planFile(CLEAN));
  }
});

test.each([
  ["HP /P2000G3 FC/iSCSI", { vendor: "HP", product: "P2000G3 FC/iSCSI" }],
  ["HP /P2000G3 FC/iSCSI/T2 ", { vendor: "HP", product: "P2000G3 FC/iSCSI", revision: "T2" }],
  ["HP      /P2000G3 FC/iSCSI/T250", { vendor: "HP", product: "P2000G3 FC/iSCSI", revision: "T250" }],
  ["HP /IR Volume /HP01", { vendor: "HP", product: "IR Volume", revision: "HP01" }],
  ["HP/OPEN-V/5001", { vendor: "HP", product: "OPEN-V", revision: "5001" }],
  ["HP 146 G/HUS153014VL3800 ", { vendor: "HP 146 G", product: "HUS153014VL3800" }],
  ["HP /AB/C ", { vendor: "HP", product: "AB/C" }],
  ["EMC /ABC /1", { vendor: "EMC", product: "ABC", revision: "1" }],
  ["COMPAQ ", { vendor: "COMPAQ" }],
])("the scope name ...%s", (name, parts) => {
  expect(desiredOf(`scopes: [{ name: "/escsi/esdisk/0x0/${name}" }]`)[0].scopes[0].parts).toEqual({
    driver: "esdisk",
    type: "0x0",
    ...parts,
  });
});

test("WWIDs, revisions, products and aliases are the text that was typed", async () => {
  const yaml = `scopes: [{ vendor: IBM, product: 03592E05, revision: 0110 }, { vendor: HP, product: 2.50, revision: 7.00 }]
aliases:
  0x60060e8006d7f9000040d7f900000001: 007
  0x60060e8006d7f9000040d7f900000002: null`;
  expect(commandsOf(await planOn(sampleHost(), yaml))).toEqual([
    "-f ddr_add -N '/escsi/esdisk/0x0/HP      /2.50            /7.00'",
    "-f ddr_add -N '/escsi/esdisk/0x0/IBM     /03592E05        /0110'",
    "save_attr -D /dev/rdisk/disk1 -a alias=007",
    "save_attr -D /dev/rdisk/disk2 -a alias=null",
  ]);
});
