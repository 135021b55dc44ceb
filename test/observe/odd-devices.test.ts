// One odd device never blocks or blinds the rest.
import { expect, test } from "vitest";
import { parse } from "yaml";
import { observe } from "../../src/observe/observe.js";
import { ALL_NEEDS } from "../../src/plan/needs.js";
import { importYaml } from "../../src/report/import/yaml.js";
import { unpresentLun } from "../../src/sim/hardware.js";
import { coded, including } from "../support/expect.js";
import {
  commandsOf,
  desiredOf,
  desiredOfFile,
  disk,
  editing,
  memoryHost,
  planOn,
  planOver,
  problemsFrom,
  runAll,
  sampleHost,
  tune,
} from "../support/in-memory.js";
import { fileAndHost, Workspace } from "../support/workspace.js";

const DEPTH = "luns: [{ match: { vendor: HP, product: OPEN-V }, saved: { max_q_depth: 16 } }]";
const LOSE_B = "paths: [{ match: { hba: 0/4/1/0 }, state: disabled }]";
const devicesOf = ({ operations }) => [...new Set(operations.map(({ object }) => object.device))];
const small = (change: (disk, controller, state) => unknown = () => undefined) => {
  const state = sampleHost({}, 2);
  change(state.luns[1], state.luns.at(-1), state);
  return state;
};

const importOf = async (state) =>
  importYaml([{ sudo: false, notes: [], observed: await observe(memoryHost(state), ALL_NEEDS) }], "single")
    .text;
const WWID = sampleHost().luns[1].wwid;

test.each([
  `aliases: { ${WWID}: a }`,
  `luns: [{ match: { wwid: ${WWID} }, saved: { max_q_depth: 4 } }]`,
  `paths: [{ match: { hba: 0/4/1/0, lun: { wwid: ${WWID} } }, state: disabled }]`,
])("a WWID that a controller shares means the disk: %s", async (yaml) => {
  expect(
    devicesOf(
      await planOn(
        small((_, controller) => (controller.wwid = WWID)),
        yaml,
      ),
    ),
  ).toEqual([disk(1)]);
});

test("import names that disk by its WWID, and the controller by its file", async () => {
  const state = tune(
    small((_, controller) => (controller.wwid = WWID)),
    `save_attr -D ${disk(1)} -a alias=a`,
    "save_attr -D /dev/pt/pt0 -a alias=b",
  );
  expect(await importOf(state)).toContain(`  "${WWID}": a  # disk1\n  /dev/pt/pt0: b\n`);
});

test.each([
  ["the stack", (_disk, _controller, state) => (state.global.facts = { retry_delay_enabled: "true" })],
  ["a driver", (_disk, _controller, state) => (state.drivers.estape.facts = { max_retries: "3" })],
  ["a controller", (_disk, controller) => (controller.values.facts = { max_q_depth: "1" })],
])("a name that is read-only on %s is no setting there", async (_name, change) => {
  const plan = await planOn(
    small(change),
    "luns: [{ match: { vendor: HP }, saved: { max_q_depth: 4, retry_delay_enabled: default } }]",
  );
  expect([plan.findings, devicesOf(plan)]).toEqual([[], [0, 1, 2].map(disk)]);
  expect(await importOf(small(change))).toMatch(/version: 1\n$/);
});

test("a file that an earlier import gave such a value still plans, and cannot change it", async () => {
  const state = small((_disk, _controller, host) => (host.global.facts = { retry_delay_enabled: "true" }));
  const declaring = (value) =>
    planOn(state, `global: { runtime: { unchecked: { retry_delay_enabled: ${value} } } }`);
  expect((await declaring(true)).operations).toEqual([]);
  expect((await problemsFrom(() => declaring(false)))[0]).toMatchObject(
    coded("unsupported", "retry_delay_enabled"),
  );
});

test.each([
  [
    "an unreadable controller of the disks' product",
    (_, controller) => Object.assign(controller, { product: "OPEN-V", unreadable: true }),
    [1, 2],
    { code: "passed-over", objects: ["/dev/pt/pt0"] },
  ],
  [
    "a disk that is gone",
    (lun) => unpresentLun(Object.assign(lun, { unreadable: true })),
    [2],
    coded("anomaly", "disk1", "NO_HW"),
  ],
  [
    "a disk that ioscan does not list",
    (lun) => (lun.unlisted = true),
    [2, 1],
    coded("anomaly", "disk1", "not listed"),
  ],
  [
    "a path that lun_map lacks",
    (lun) => (lun.paths[0].missingFrom = ["lun_map"]),
    [1, 2],
    coded("anomaly", "disk1", "only some"),
  ],
  [
    "a path that has no health",
    (lun) => (lun.paths[0].missingFrom = ["health"]),
    [1, 2],
    coded("anomaly", "disk1", "only some"),
  ],
])("the others are planned beside %s, with a warning", async (_name, change, disks, warning) => {
  const plan = await planOn(small(change), `${DEPTH}\nprune: true`);
  expect([devicesOf(plan), plan.warningDetails]).toEqual([disks.map(disk), including(warning)]);
});

test.each([
  [
    "an unclaimed device",
    "-m lun",
    (text) =>
      text.replace(
        "\ndisk       1",
        "\nunknown  -1  64000/0xfa00/0x99  UNCLAIMED  UNKNOWN  HP  X\n  0/9/9/9.0x1.0x0$&",
      ),
  ],
  ["a row without a health", "-m lun", (text) => text.replace(/(esctl +)CLAIMED(.*)online/, "$1NO_HW$2")],
  [
    "a count of paths that is out of date",
    "lun_map",
    (text) => text.replace("paths     = 1", "paths     = 2"),
  ],
  [
    "a block that breaks off inside an attribute",
    "get_attr",
    (text) =>
      text.replace(
        /(tape0_BEST\n\nname = state\ncurrent = UNOPEN\n)[^]*?(?= +SCSI ATTR|$)/,
        "$1scsimgr: I/O error\n",
      ),
  ],
  [
    "a device that shows no vendor",
    "get_attr",
    (text) => text.replace(/(pt0\n[^]*?)name = vid\n.*\n.*\n.*\n/, "$1"),
  ],
])("they are planned beside %s", async (_name, word, edit) => {
  expect(devicesOf(await planOver(editing(small(), word, edit), desiredOf(DEPTH)))).toEqual([1, 2].map(disk));
});

test("an HBA is disabled beside leftovers, with no risk", async () => {
  const state = small((lun, controller) => {
    unpresentLun(lun);
    controller.paths[1].missingFrom = ["lun_map", "health"];
  });
  const space = fileAndHost(LOSE_B, state);
  expect(await space.json("apply", "--yes")).toMatchObject({
    status: 0,
    warnings: including({ code: "passed-over" }),
    hosts: [{ result: { outcome: "changed", steps: { length: 3 } } }],
  });
  expect((await space.run("drift")).status).toBe(0);
});

test.each([
  [
    "a disk that it must change, and cannot read",
    (lun) => (lun.unreadable = true),
    DEPTH,
    ["attributes", "disk1"],
  ],
  [
    "a disk that it names, and that is gone",
    (lun) => unpresentLun(Object.assign(lun, { unreadable: true })),
    "aliases: { disk1: a }",
    ["disk1", "NO_HW"],
  ],
  [
    "a live path whose disable would not show",
    (lun) => (lun.paths[1].missingFrom = ["health"]),
    LOSE_B,
    ["health", "disk1"],
  ],
])("a plan fails over %s, and does not say to try again", async (_name, change, yaml, facts) => {
  const [problem] = await problemsFrom(() => planOn(small(change), yaml));
  expect(problem).toMatchObject({
    ...coded("unreadable", ...facts),
    hint: expect.not.stringMatching(/try again/i),
  });
});

test.each(["-m lun", "-P health", "lun_map"])(
  "a reply to %s that ends half way stays an error",
  async (word) => {
    const half = (text) => text.slice(0, text.indexOf("\n", text.length * 0.5) + 1);
    const host = editing(sampleHost(), word, half);
    expect((await problemsFrom(() => planOver(host, desiredOf(""))))[0].code).toBe("truncated-reply");
  },
);

const HAND_NAMED = [
  "/dev/pt/pt9",
  "/dev/pt/db01_system",
  "/dev/rcdisk/disk2",
  "/dev/rdisk/disk77",
  disk(1),
  `${disk(1)}_p2`,
];

test.each([...HAND_NAMED, "disk1", "64000/0xFA00/0x4"])(
  "a LUN with files of any name is disk1, and %s names it",
  async (name) => {
    expect(
      devicesOf(
        await planOn(
          small((lun) => (lun.files = HAND_NAMED)),
          `aliases: { ${name}: a }`,
        ),
      ),
    ).toEqual([disk(1)]);
  },
);

test("a cluster file that the host lacks is not taken for the disk of its number", async () => {
  expect((await problemsFrom(() => planOn(small(), "aliases: { /dev/cdisk/disk1: a }")))[0]).toMatchObject(
    coded("not-found", "/dev/cdisk/disk1"),
  );
});

test("one that has lost its own files is still who its class and instance say", async () => {
  const state = small((lun, _, host) => {
    lun.files = [];
    host.luns[2].files = [disk(1), disk(2)];
  });
  expect(commandsOf(await planOn(state, "aliases: { disk1: a }"))).toEqual([
    "save_attr -H 64000/0xfa00/0x4 -a alias=a",
  ]);
});

test.each(["path: 0/0/2/0.0.0x0.0x0", "hba: 0/0/2/0.0", "hba: 0/0/2/0", "target_port: 0/0/2/0.0.0x0"])(
  "an HBA with a dot: %s",
  async (match) => {
    const state = small((lun) => (lun.paths[0].address = "0/0/2/0.0.0x0.0x0"));
    const plan = await planOn(state, `paths: [{ match: { ${match} }, state: disabled }]`);
    expect(commandsOf(plan)).toEqual(["-f disable -H 0/0/2/0.0.0x0.0x0"]);
    runAll(state, plan);
    expect(await importOf(state)).toContain("- 0/0/2/0.0.0x0.0x0");
  },
);

test.each([
  ["driver: estape", "", ["/dev/rtape/tape0_BEST"]],
  ["alias: redo-*", "", [disk(1), disk(2)]],
  ["alias: redo-*", "aliases: { disk1: data, disk3: redo-c }", [disk(2), disk(3)]],
  ["alias: redo-*", "aliases: { disk3: redo-c }\nprune: true", [disk(3)]],
  ["alias: ['redo-[!a]', 'x(?)']", "aliases: { disk3: x(1), disk4: x1 }", [disk(2), disk(3)]],
  ["alias: '*'", "", [disk(1), disk(2)]],
])("match: { %s } %s", async (match, more, devices) => {
  const state = tune(
    sampleHost(),
    `save_attr -D ${disk(1)} -a alias=redo-a`,
    `save_attr -D ${disk(2)} -a alias=redo-b`,
  );
  const { operations } = await planOn(
    state,
    `luns: [{ match: { ${match} }, runtime: { leg_mpath_enable: false } }]\n${more}`,
  );
  expect(devicesOf({ operations: operations.filter(({ verb }) => verb === "set_attr") })).toEqual(devices);
});

test("an alias that no LUN has is a finding, and an entry cannot both match and give one", async () => {
  expect(
    (await planOn(small(), "luns: [{ match: { alias: redo }, state: enabled }]")).findings,
  ).toMatchObject([{ code: "no-match" }]);
  expect(
    (await problemsFrom(() => desiredOf("luns: [{ match: { alias: a }, saved: { alias: b } }]")))[0],
  ).toMatchObject(coded("invalid-file", "alias", "give"));
});

const DIGITS = WWID.slice(2);

test.each([
  `naa.${DIGITS}`,
  `NAA.${DIGITS.toUpperCase()}`,
  `wwn-0x${DIGITS}`,
  ...["-", ":", " "].map((mark) => DIGITS.replace(/.{4}(?!$)/g, `$&${mark}`)),
])("the WWID %s", async (text) => {
  for (const yaml of [
    `aliases: { "${text}": a }`,
    `luns: [{ match: { wwid: "${text}" }, saved: { alias: a } }]`,
  ])
    expect(devicesOf(await planOn(small(), yaml))).toEqual([disk(1)]);
});

test.each([
  ["version:\u00a01\ntarget: sim:a\nprune: true\n", 1, 9, /no-break space/],
  ["version: 1\nluns:\n  -\u202fmatch: { device: disk1 }\n    state: enabled\n", 3, 4, /no-break space/],
  ["version: 1\nprune\uff1atrue\ntarget: sim:a\n", 2, 6, /full-width colon/],
  ["version: 1\nprune:\u3000true\ntarget: sim:a\n", 2, 7, /unusual or invisible blank/],
])("a lookalike in %j is named at its place", async (text, line, column, what) => {
  expect(await problemsFrom(() => desiredOfFile(text))).toMatchObject([
    { ...coded("invalid-file", what), source: { line, column } },
  ]);
});

test("an editor keeps a second WWID apart from the starter file's", async () => {
  const space = new Workspace();
  await space.run("init");
  const copied = space.read("scsicfg.yaml").replace(/(.*)01("?): oradata-01\n/, "$&$102$2: oradata-02\n");
  expect(Object.keys(parse(copied).aliases)).toHaveLength(2);
});
