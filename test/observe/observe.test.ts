import fc from "fast-check";
import { expect, test } from "vitest";
import { Failure } from "../../src/model/diagnostics.js";
import { BASIC_NEEDS } from "../../src/model/needs.js";
import { observe } from "../../src/observe/observe.js";
import { ALL_NEEDS } from "../../src/plan/needs.js";
import { runProgram } from "../../src/sim/programs.js";
import { coded } from "../support/expect.js";
import {
  commandsOf,
  desiredOf,
  desiredOfFile,
  disk,
  editing,
  memoryHost,
  OPEN_V,
  planOn,
  planOver,
  problemsFrom,
  sampleHost,
  tune,
} from "../support/in-memory.js";
import { SEEDED } from "../support/random.js";
import { breakOffDisk, MIXED_FILE, mixedHost } from "../support/scenarios.js";

test.each([{}, { inquiryAttributes: "absent" }])(
  "the number of calls does not grow with the LUNs (%o)",
  async (switches) => {
    const hosts = [8, 80].map((disks) => memoryHost(sampleHost(switches, disks)));
    for (const host of hosts) await planOver(host, desiredOfFile(MIXED_FILE));
    expect(hosts[1].calls).toEqual(hosts[0].calls);
  },
);

test.each(["skips", "stops"])("a LUN that the bulk reply %s is read by itself", async (bulkRead) => {
  const host = memoryHost(sampleHost({ bulkRead }));
  expect(await observe(host, ALL_NEEDS)).toEqual(await observe(memoryHost(sampleHost()), ALL_NEEDS));
  expect(host.calls).toContainEqual(["scsimgr", "get_attr", "-D", disk(2)]);
});

test("a LUN that cannot be read at all is an error only where the plan needs it", async () => {
  const state = sampleHost();
  state.luns[4].unreadable = true;
  expect(
    (await planOn(state, "luns: [{ match: { vendor: HP }, saved: { esd_secs: 1 } }]")).warningDetails[0],
  ).toMatchObject({ code: "anomaly", objects: [disk(4)] });
  for (const yaml of [
    "aliases: { disk4: a }",
    "luns: [{ match: { vendor: NETAPP }, saved: { esd_secs: 1 } }]",
  ]) {
    expect(await problemsFrom(() => planOn(state, yaml))).toMatchObject([
      { code: "unreadable", quote: [expect.stringContaining("cannot get the attributes")] },
    ]);
  }
});

test.each(["quoted", "bare", "bare-trimmed", "quoted-trimmed"])(
  "a scope without padding is told from its padded twin in a %s list",
  async (scopeList) => {
    const host = (...scopes) =>
      tune(
        sampleHost({ scopeList, unpaddedScope: "registered" }),
        ...scopes.map((scope) => `-f ddr_add -N '${scope}'`),
      );
    const yaml = "prune: true\nscopes: [{ vendor: HP, product: OPEN-V }]";
    const removal = `-f ddr_del -N '${OPEN_V.trimEnd()}'`;
    expect(commandsOf(await planOn(host(OPEN_V.trimEnd()), yaml))).toEqual([
      `-f ddr_add -N '${OPEN_V}'`,
      removal,
    ]);
    expect(commandsOf(await planOn(host(OPEN_V.trimEnd(), OPEN_V), yaml))).toEqual([removal]);
    expect(commandsOf(await planOn(host("/escsi/esdisk/0x0/HP/OPEN-V", OPEN_V), yaml))).toEqual([
      "-f ddr_del -N /escsi/esdisk/0x0/HP/OPEN-V",
    ]);
  },
);

test.each([0, 2])("the block of disk%i breaks off in the middle of the bulk reply", async (instance) => {
  const desired = desiredOf("luns: [{ match: { vendor: HP }, saved: { esd_secs: 1 } }]");
  const breaking = (word) =>
    planOver(
      editing(sampleHost(), word, (text) => breakOffDisk(text, instance)),
      desired,
    );
  expect(await breaking("all_lun")).toEqual(await planOver(memoryHost(sampleHost()), desired));
  expect((await problemsFrom(() => breaking("get_attr")))[0]).toMatchObject(
    coded("unreadable", disk(instance)),
  );
});

test("a product with fewer attributes is not taken for a broken block, even among stray lines", async () => {
  const lacking = (text) =>
    `NOTE: new release\n${text.replace(/(disk0\n[^]*?)name = alua_enabled\n.*\n.*\n.*\n/, "$1")}`;
  const host = editing(sampleHost(), "get_attr", lacking);
  const plan = await planOver(
    host,
    desiredOf("luns: [{ match: { vendor: HP }, saved: { alua_enabled: no } }]"),
  );
  expect([plan.operations.length, plan.warnings]).toEqual([6, []]);
});

test("a third-party driver's LUN goes by its own device file", async () => {
  const rename = (text) =>
    text.replaceAll("/dev/rtape/tape0_BEST", "/dev/rmt/0m").replace("estape  CLAIMED", "atdd  CLAIMED");
  expect(
    (await observe(editing(sampleHost(), " ", rename), BASIC_NEEDS)).luns.get("/dev/rmt/0m"),
  ).toMatchObject({ driver: "atdd" });
});

test("a message in place of ddr_list's heading is no empty list", async () => {
  const host = editing(mixedHost(), "ddr_list", () => "scsimgr: Device busy\n");
  expect((await problemsFrom(() => observe(host, BASIC_NEEDS)))[0].code).toBe("bad-reply");
});

test("partitions and cluster files are not the LUN's device", async () => {
  const host = editing(sampleHost(), "-m lun", (text) =>
    text.replace("/dev/disk/disk1 ", "/dev/rcdisk/disk5 /dev/rdisk/disk1_p2 /dev/disk/disk1 "),
  );
  expect([...(await observe(host, BASIC_NEEDS)).luns.keys()].slice(0, 3)).toEqual([0, 1, 2].map(disk));
});

test("another release is refused before any scsimgr is run", async () => {
  const host = memoryHost({ ...sampleHost(), release: "B.11.23" });
  expect((await problemsFrom(() => observe(host, BASIC_NEEDS)))[0]).toMatchObject(
    coded("unsupported", "B.11.23", "B.11.31"),
  );
  expect(host.calls.map(([program]) => program)).toEqual(["uname", "uname", "hostname"]);
});

test.each(["ddr_list", "-m lun", "-P health", "lun_map", "get_attr -N", "get_attr -d", "get_attr"])(
  "an error with status 0 from %s is quoted",
  async (word) => {
    const host = editing(mixedHost(), word, () => "scsimgr: The ioctl call failed with return value of 22\n");
    expect((await problemsFrom(() => planOver(host, desiredOf(""))))[0].quote.join()).toContain(
      "ioctl call failed",
    );
  },
);

const STRAYS = [
  "",
  "NOTE: see the manual",
  "Colour = blue",
  "  *** 11i v3 ***",
  "name is not a field",
  "vxvm: 12 volumes",
];
const respace = fc.constantFrom(
  (text) => text.replace(/^[ \t]+/gm, "\t").replace(/\n+/g, "\n"),
  (text) => text.replace(/ *= ?/g, "=").replaceAll("LUN :", "LUN:"),
  (text) => text.replace(/(?<!\/escsi.*) +/g, " "),
  (text) => text.replaceAll("\n", "\r\n"),
  (text) => text.replace(/(?<!\/escsi.*)\n/g, "  \n"),
);
const addStrays = fc
  .array(fc.tuple(fc.nat(), fc.constantFrom(...STRAYS)), { minLength: 1 })
  .map((strays) => (text) => {
    const lines = text.split("\n");
    for (const [place, stray] of strays) lines.splice(place % lines.length, 0, stray);
    return lines.join("\n");
  });

test("respaced replies and stray lines give the right state", async () => {
  const expected = await planOver(memoryHost(mixedHost()), desiredOfFile(MIXED_FILE));
  await fc.assert(
    fc.asyncProperty(fc.oneof(respace, addStrays), async (edit) => {
      expect(await planOver(editing(mixedHost(), " ", edit), desiredOfFile(MIXED_FILE))).toEqual(expected);
    }),
    SEEDED,
  );
});

test("replies may arrive in pieces of any size", async () => {
  const expected = await observe(memoryHost(mixedHost()), ALL_NEEDS);
  for (const size of [1, 7, 64, 1000]) {
    const host = memoryHost(mixedHost());
    const inPieces = (onText) => (text) =>
      text.match(new RegExp(`[^]{1,${size}}`, "g"))?.forEach((piece) => onText(piece));
    expect(
      await observe({ ...host, read: (argv, onText) => host.read(argv, inPieces(onText)) }, ALL_NEEDS),
    ).toEqual(expected);
  }
});

test("a reply that is cut short gives the right plan or an error", async () => {
  const desired = desiredOfFile(`${MIXED_FILE}prune: true\n`);
  const state = tune(
    mixedHost(),
    "save_attr -D /dev/pt/pt0 -a alias=last",
    "save_attr -a max_lpt_scan=1",
    "save_attr -d estape -a st_ats_enable=1",
  );
  const whole = memoryHost(state);
  const expected = commandsOf(await planOver(whole, desired));
  const calls = whole.calls.filter(([program]) => !program.endsWith("name")).map((argv) => argv.join(" "));
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...calls), fc.nat(), fc.boolean(), async (call, place, atLineEnd) => {
      const cut = (text) =>
        text.slice(0, atLineEnd ? text.lastIndexOf("\n", place % text.length) + 1 : place % text.length);
      const host = memoryHost(state, (argv, output) =>
        argv.join(" ") === call ? { ...output, stdout: cut(output.stdout) } : output,
      );
      const outcome = await planOver(host, desired).then(commandsOf, (error) => error);
      if (outcome instanceof Failure) return;
      // No end of ddr_list is published, so a list that stops after its heading cannot be told from an empty one.
      fc.pre(!(call.includes("ddr_list") && cut(runProgram(state, call.split(" ")).stdout).endsWith("\n")));
      expect(outcome).toEqual(expected);
    }),
    { ...SEEDED, numRuns: SEEDED.numRuns * 3 },
  );
});
