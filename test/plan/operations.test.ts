import { describe, expect, test } from "vitest";
import { coded } from "../support/expect.js";
import { commandsOf, disk, OPEN_V, planOn, problemsFrom, sampleHost, tune } from "../support/in-memory.js";
import { MIXED_FILE, mixedHost, OLD_SCOPE } from "../support/scenarios.js";

const D1 = "-D /dev/rdisk/disk1";
const onDisk1 = (entry) => `luns: [{ match: { device: disk1 }, ${entry} }]`;
const MOVE = "\nscopes: [{ driver: esdisk, saved: { max_q_depth: 16 } }]";
const MOVED = "save_attr -N /escsi/esdisk -a max_q_depth=16";

test("the six phases make before they break", async () => {
  const state = mixedHost();
  const [first, second, , fourth] = state.luns[1].paths.map((path) => path.address);
  expect(commandsOf(await planOn(state, MIXED_FILE.replace("version: 1\n", "")))).toEqual([
    `enable -H ${first}`,
    "enable -D /dev/rdisk/disk6",
    `-f ddr_add -N '${OPEN_V}'`,
    "set_attr -D /dev/rdisk/disk3 -a max_q_depth=4",
    `save_attr -N '${OPEN_V}' -a max_q_depth=16 -a load_bal_policy=least_cmd_load`,
    "save_attr -a escsi_maxphys=256",
    `save_attr -N '${OLD_SCOPE}' -a esd_secs=default`,
    "save_attr -D /dev/rdisk/disk3 -a esd_secs=default",
    `-f ddr_del -N '${OLD_SCOPE}'`,
    `-f disable -H ${second}`,
    `-f disable -H ${fourth}`,
    "-f disable -D /dev/rdisk/disk8",
  ]);
});

test.each([
  [
    "a right but unsaved value is saved",
    [`set_attr ${D1} -a esd_secs=60`],
    onDisk1("saved: { esd_secs: 60 }"),
    [`save_attr ${D1} -a esd_secs=60`],
  ],
  [
    "a value equal to the inherited one is still saved",
    [],
    onDisk1("saved: { esd_secs: 30 }"),
    [`save_attr ${D1} -a esd_secs=30`],
  ],
  [
    "runtime wins over saved",
    [],
    onDisk1("saved: { esd_secs: 10 }, runtime: { esd_secs: 30 }"),
    [`save_attr ${D1} -a esd_secs=10`, `set_attr ${D1} -a esd_secs=30`],
  ],
  [
    "runtime leaves a saved value alone",
    [`save_attr ${D1} -a esd_secs=10`],
    onDisk1("runtime: { esd_secs: 300 }"),
    [`set_attr ${D1} -a esd_secs=300`],
  ],
  ["an inherited runtime value needs nothing", [], onDisk1("runtime: { max_q_depth: 8 }"), []],
  [
    "... unless the plan moves the parent",
    [],
    onDisk1("runtime: { max_q_depth: 8 }") + MOVE,
    [`set_attr ${D1} -a max_q_depth=8`, MOVED],
  ],
  [
    "an override needs nothing when the parent moves",
    [`set_attr ${D1} -a max_q_depth=4`],
    onDisk1("runtime: { max_q_depth: 4 }") + MOVE,
    [MOVED],
  ],
  [
    "a reset is done when saved equals the inherited value",
    [`save_attr ${D1} -a max_q_depth=8`],
    onDisk1("saved: { max_q_depth: default }"),
    [],
  ],
  [
    "... unless the plan moves the parent",
    [`save_attr ${D1} -a max_q_depth=8`],
    onDisk1("saved: { max_q_depth: default }") + MOVE,
    [MOVED, `save_attr ${D1} -a max_q_depth=default`],
  ],
  [
    "... or the parent only runs that value, and a boot gives it another",
    ["set_attr -N /escsi/esdisk -a max_q_depth=16", `save_attr ${D1} -a max_q_depth=16`],
    `${onDisk1("saved: { max_q_depth: default }")}\nscopes: [{ driver: esdisk, runtime: { max_q_depth: 16 } }]`,
    [`save_attr ${D1} -a max_q_depth=default`],
  ],
  [
    "... or the plan moves only what the parent saves",
    [MOVED, `save_attr ${D1} -a max_q_depth=16`],
    "prune: true\nscopes: [{ driver: esdisk, saved: { max_q_depth: 4 }, runtime: { max_q_depth: 16 } }]",
    [
      "save_attr -N /escsi/esdisk -a max_q_depth=4",
      "set_attr -N /escsi/esdisk -a max_q_depth=16",
      `save_attr ${D1} -a max_q_depth=default`,
    ],
  ],
  [
    "a reset removes an override",
    [`set_attr ${D1} -a esd_secs=5`],
    onDisk1("saved: { esd_secs: default }"),
    [`save_attr ${D1} -a esd_secs=default`],
  ],
  [
    "later entries win, attribute by attribute",
    [],
    "luns:\n- { match: { device: disk1 }, saved: { esd_secs: 1, max_retries: 2 } }\n- { match: { device: disk1 }, saved: { esd_secs: 3 } }",
    [`save_attr ${D1} -a esd_secs=3 -a max_retries=2`],
  ],
  [
    "what the file does not name is left alone",
    [`save_attr ${D1} -a esd_secs=5 -a alias=x`, `-f ddr_add -N '${OPEN_V}'`],
    "",
    [],
  ],
  [
    "prune resets catalogued values and deletes scopes, and enables nothing",
    [
      `save_attr ${D1} -a alias=x -a sim_extra_secs=1`,
      `-f ddr_add -N '${OPEN_V}'`,
      "-f disable -D /dev/rdisk/disk2",
    ],
    "prune: true",
    [`save_attr ${D1} -a alias=default`, `-f ddr_del -N '${OPEN_V}'`],
  ],
  [
    "an optional entry may match nothing",
    [],
    "luns: [{ match: { device: disk99 }, optional: true, saved: { esd_secs: 1 } }]",
    [],
  ],
  [
    "two aliases can be swapped",
    [`save_attr ${D1} -a alias=a`, "save_attr -D /dev/rdisk/disk2 -a alias=b"],
    "aliases: { disk1: b, disk2: a }",
    [`save_attr ${D1} -a alias=b`, "save_attr -D /dev/rdisk/disk2 -a alias=a"],
  ],
])("%s", async (_name, tuning, yaml, commands) => {
  expect(commandsOf(await planOn(tune(sampleHost(), ...tuning), yaml))).toEqual(commands);
});

test("an attribute that needs a reboot is done once it is saved", async () => {
  const state = sampleHost();
  state.global.saved.hwp_alias_enable = "true";
  const plan = await planOn(state, "global: { saved: { hwp_alias_enable: true } }");
  expect(plan).toMatchObject({ operations: [], findings: [{ code: "lost-at-reboot" }] });
});

test("a vendor match passes over the tape and the controller, which cannot take the value", async () => {
  const { operations } = await planOn(
    sampleHost(),
    "luns: [{ match: { vendor: HP }, saved: { load_bal_policy: least_cmd_load } }]",
  );
  expect(operations.map(({ object }) => object.device)).toEqual([0, 1, 2, 3, 5, 6, 7].map(disk));
});

test("an HBA is not a prefix of another", async () => {
  const state = sampleHost({}, 1);
  state.luns[1].paths[3].address = "0/4/1/0/4/0.0x50.0x1";
  const { operations } = await planOn(
    state,
    "paths: [{ match: { hba: 0/4/1/0, lun: { device: disk1 } }, state: disabled }]",
  );
  expect(operations.map(({ object }) => object.path)).toEqual([state.luns[1].paths[1].address]);
});

test("each operation names its line and the LUNs that it reaches", async () => {
  const state = tune(
    sampleHost(),
    `save_attr ${D1} -a max_q_depth=2`,
    "save_attr -D /dev/rdisk/disk2 -a max_q_depth=2",
  );
  const yaml =
    "scopes:\n- vendor: HP\n  product: OPEN-V\n  saved: { max_q_depth: 16 }\nluns: [{ match: { device: disk2 }, saved: { max_q_depth: default } }]\nglobal: { saved: { leg_mpath_enable: no } }";
  const [, scope, global, reset] = (await planOn(state, yaml)).operations;
  expect(scope).toMatchObject({
    source: { line: 5, column: 12 },
    luns: [3, 5, 6, 7].map(disk),
    changes: [{ reach: { now: 4, keepOwn: 1 } }],
  });
  expect(global).toMatchObject({ luns: [], changes: [{ reach: { now: 0, atNextOpen: 11 } }] });
  expect(reset).toMatchObject({
    luns: [disk(2)],
    changes: [{ before: { current: "2" }, after: { current: "16", saved: "" } }],
  });
});

describe("risks", () => {
  const FABRIC_B = "paths: [{ match: { hba: 0/4/1/0, lun: { device: disk1 } }, state: disabled }]";
  const risksOf = async (state, yaml) => (await planOn(state, yaml)).operations.flatMap(({ risks }) => risks);
  const withSpares = (spare, open = true) => {
    const state = sampleHost();
    state.luns[1].open = open;
    for (const index of [0, 2]) Object.assign(state.luns[1].paths[index], spare);
    return state;
  };

  test.each([
    [{ condition: "standby" }, []],
    [{ condition: "failed" }, ["last-path"]],
    [{ condition: "unauthenticated" }, ["last-path"]],
    [{ disabled: true }, ["last-path"]],
  ])("with spare paths %o, open or closed", async (spare, risks) => {
    expect(await risksOf(withSpares(spare), FABRIC_B)).toEqual(risks);
    expect(await risksOf(withSpares(spare, false), FABRIC_B)).toEqual(risks);
  });

  test("a path that the plan enables is a spare", async () => {
    expect(
      await risksOf(
        withSpares({ disabled: true }),
        FABRIC_B.replace("[", "[{ match: { hba: 0/2/1/0 }, state: enabled }, "),
      ),
    ).toEqual([]);
  });

  test("a LUN that is itself to be disabled needs no path, but must be closed", async () => {
    const yaml = `${FABRIC_B}\n${onDisk1("state: disabled")}`;
    expect(await risksOf(withSpares({ condition: "failed" }, false), yaml)).toEqual([]);
    expect(await risksOf(withSpares({ condition: "failed" }), yaml)).toEqual(["disable-open-lun"]);
  });

  const LOSE_FABRIC_B = "paths: [{ match: { hba: 0/4/1/0 }, state: disabled }]";

  test.each([
    ["closed", { open: false }, {}, []],
    ["locked to a path that stays", {}, {}, []],
    ["locked to a path that goes", { lockedTo: "0/4/1/0.0x50060e8006d7f901.0x0" }, {}, ["901"]],
    ["locked to a path that is not shown", {}, { lockdownPath: "hidden" }, ["901", "903"]],
    ["open and unreadable", { unreadable: true }, {}, ["901", "903"]],
    ["closed and unreadable", { unreadable: true, open: false }, {}, []],
  ])("a controller that is %s", async (_name, facts, switches, ports) => {
    const state = sampleHost(switches);
    Object.assign(state.luns.at(-1), { open: true }, facts);
    const { operations, warningDetails } = await planOn(state, LOSE_FABRIC_B);
    const risky = operations.filter(({ risks }) => risks.includes("last-path"));
    expect(risky.map(({ object }) => object.path)).toEqual(
      ports.map((port) => `0/4/1/0.0x50060e8006d7f${port}.0x0`),
    );
    expect(warningDetails.filter(({ code }) => code === "path-caveat")).toMatchObject(
      ports.length > 0 ? [{ ...coded("path-caveat", "locked"), objects: ["/dev/pt/pt0"] }] : [],
    );
  });

  test.each([
    [[`set_attr ${D1} -a leg_mpath_enable=false`], "", ["leg_mpath_enable"]],
    [["set_attr -D /dev/rdisk/disk2 -a leg_mpath_enable=false"], "", []],
    [[`set_attr ${D1} -a load_bal_policy=preferred_path -a preferred_path=lunpath2`], "", ["preferred path"]],
    [[`set_attr ${D1} -a load_bal_policy=preferred_path -a preferred_path=lunpath1`], "", []],
    [
      [],
      onDisk1("saved: { load_bal_policy: pref_tport, pref_tport: 0x50060e8006d7f901 }"),
      ["preferred target port"],
    ],
  ])("what a disable warns of, after %j %s", async (tuning, yaml, causes) => {
    const plan = await planOn(tune(sampleHost(), ...tuning), `${LOSE_FABRIC_B}\n${yaml}`);
    expect(plan.warningDetails).toMatchObject(
      causes.map((cause) => ({ ...coded("path-caveat", cause), objects: [disk(1)] })),
    );
  });

  test("enabling a LUN", async () => {
    expect(await risksOf(tune(sampleHost(), `-f disable ${D1}`), onDisk1("state: enabled"))).toEqual([
      "enable-lun",
    ]);
  });
});

test.each([
  [
    "luns: [{ match: { wwid: 0x60060e8006d7f9000040d7f900000f01 } }]",
    {
      ...coded("not-found", "0x60060e8006d7f9000040d7f900000f01"),
      hint: expect.stringContaining("optional: true"),
    },
  ],
  ["luns: [{ match: { device: [disk1, disk99] } }]", coded("not-found", disk(99))],
  ["luns: [{ match: { device: disk1, vendor: NETAPP } }]", coded("not-found", "all keys")],
  [
    "paths: [{ match: { hba: 0/4/1 }, state: disabled }]",
    { ...coded("not-found", "HBA 0/4/1"), hint: expect.stringContaining("0/4/1/0") },
  ],
  ["paths: [{ match: { target_port: 0x99 }, state: disabled }]", coded("not-found", "target port", "0x99")],
  [
    "luns: [{ match: { device: tape0 }, saved: { max_q_depth: 4 } }]",
    coded("unsupported", "tape0_BEST", "max_q_depth"),
  ],
  ["luns: [{ match: { device: tape0 }, state: disabled }]", coded("unsupported", "tape0_BEST", "disk")],
  [
    onDisk1("saved: { unchecked: { sim_extra_sec: 1 } }"),
    { code: "unsupported", hint: expect.stringMatching(/sim_extra_secs\?/) },
  ],
  [
    "luns: [{ match: { vendor: HP }, saved: { unchecked: { nonesuch: 1 } } }]",
    coded("unsupported", "nonesuch"),
  ],
  [onDisk1("saved: { preferred_path: lunpath30 }"), coded("not-found", "lunpath30", disk(1))],
  [
    "aliases: { disk1: a, 0x60060e8006d7f9000040d7f900000001: b }",
    coded("name-clash", "disk1", '"a"', '"b"'),
  ],
  [
    "aliases: { disk2: a, 0x60060e8006d7f9000040d7f900000001: a }",
    coded("name-clash", '"a"', "disk1", "disk2"),
  ],
  [onDisk1("runtime: { alias: taken }"), coded("name-clash", '"taken"', "disk7")],
  ["luns: [{ match: { vendor: NETAPP }, runtime: { alias: a } }]", coded("name-clash", '"a"', "disk4")],
  ["aliases: { disk2: taken }", coded("name-clash", '"taken"', "disk7")],
])("%s does not fit the host", async (yaml, error) => {
  const state = tune(sampleHost(), "save_attr -D /dev/rdisk/disk7 -a alias=taken");
  const [problem] = await problemsFrom(() => planOn(state, yaml));
  expect(problem).toMatchObject(error);
  expect(problem.source).toMatchObject({ line: 2 });
});
