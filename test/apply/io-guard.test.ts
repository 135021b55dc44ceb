// Each step is judged by its effect on a LUN's I/O, and what is unknown counts as a risk.
import { describe, expect, test } from "vitest";
import { NOT_RECORDED } from "../../src/host/host.js";
import { openLun } from "../../src/sim/events.js";
import { mayWrite } from "../../src/sim/programs.js";
import { coded, failsWithCode, including } from "../support/expect.js";
import {
  desiredOf,
  disk,
  lunGetsIo,
  memoryHost,
  OPEN_V,
  planOn,
  planOver,
  tune,
  twoPathHost,
  valuesOf,
  withPaths,
} from "../support/in-memory.js";
import { liveHost } from "../support/live.js";
import { REFUSAL } from "../support/watched-host.js";
import { fileAndHost } from "../support/workspace.js";

const [A, B] = ["0/2/1/0", "0/4/1/0"];
const ESDISK = "/escsi/esdisk";
const [PORT_A, PORT_B] = ["0x50060e8006d7f900", "0x50060e8006d7f901"];
const DISABLE_A = `paths: [{ match: { hba: ${A}, lun: { device: disk1 } }, state: disabled }]`;

const policy = (verb, scope) => `${verb}_attr -N '${scope}' -a load_bal_policy=weighted_rr`;
const ADD = `-f ddr_add -N '${OPEN_V}'`;
const failA = (state) => withPaths(state, 1, [0], { condition: "failed" });
const hasIo = (state) => !state.luns[1].disabled && lunGetsIo(state, state.luns[1]);
const risksOf = ({ operations }) => operations.flatMap(({ risks }) => risks);
const live = (state, yaml) => liveHost(state, `version: 1\n${yaml}`);

/** At the write that has this word, A fails and the host refuses. */
function failingAt(host, word) {
  host.intercept = (argv, run) =>
    mayWrite(argv) && argv.includes(word) ? (failA(host.state), REFUSAL) : run();
}

test("a revert that brings back a weighted_rr scope reads the weights", async () => {
  const { host, space } = await live(
    twoPathHost([1, 0], ADD, policy("save", OPEN_V)),
    "scopes: [{ vendor: HP, product: OPEN-V, state: absent }]",
  );
  await space.run("apply", "--yes", "--journal", "j");
  failA(host.state);
  expect(await space.json("revert", "j", "--yes")).toMatchObject(
    failsWithCode("risk-refused", "last-path", "disk1"),
  );
  expect(hasIo(host.state)).toBe(true);
});

describe("a rollback that holds back a scope's policy", () => {
  const file = (more = "") => `global: { saved: { max_lunid: 9 } }
scopes: [{ vendor: HP, product: OPEN-V, saved: { load_bal_policy: round_robin${more} } }]
luns: [{ match: { device: disk1 }, saved: { max_q_depth: 64 } }]`;
  const start = () => twoPathHost([1, 0], policy("save", ESDISK), `save_attr -N ${ESDISK} -a max_q_depth=32`);

  test.each(["", ", max_q_depth: 1"])("keeps the scope, names it, and undoes the rest%s", async (more) => {
    const { host, space } = await live(start(), file(more));
    failingAt(host, "max_lunid=9");
    expect(await space.json("apply", "--yes", "--rollback")).toMatchObject(
      failsWithCode("left-in-place", "OPEN-V", "load_bal_policy", "disk1"),
    );
    expect([hasIo(host.state), host.state.scopes[OPEN_V].saved]).toEqual([
      true,
      { load_bal_policy: "round_robin" },
    ]);
    expect(valuesOf(host.state, ["-D", disk(1)], "max_q_depth")).toBe("32/32/-");
  });

  test("plans anew when the path fails during the rollback", async () => {
    const { host, space } = await live(start(), file(", max_q_depth: 1"));
    tune(host.state, `save_attr -D ${disk(1)} -a max_q_depth=2`);
    host.intercept = (argv, run) => {
      if (argv.includes("max_q_depth=2")) failA(host.state);
      return argv.includes("max_lunid=9") ? REFUSAL : run();
    };
    expect(await space.json("apply", "--yes", "--rollback")).toMatchObject(
      failsWithCode("left-in-place", "OPEN-V"),
    );
    expect([hasIo(host.state), host.state.scopes[OPEN_V].saved]).toEqual([
      true,
      { load_bal_policy: "round_robin" },
    ]);
  });
});

test.each(["round_robin", "default"])(
  "a reset waits for the read-back that shows a hidden weighted_rr (the scope above gets %s)",
  async (value) => {
    const state = failA(
      twoPathHost(
        [1, 0],
        `save_attr -D ${disk(1)} -a load_bal_policy=round_robin`,
        policy("save", ESDISK),
        ADD,
        policy("set", OPEN_V),
      ),
    );
    const { host, space } = await live(
      state,
      `scopes: [{ driver: esdisk, saved: { load_bal_policy: ${value} } }]
luns: [{ match: { device: disk1 }, saved: { load_bal_policy: default } }]`,
    );
    expect(await space.json("apply", "--yes")).toMatchObject(failsWithCode("risk-appeared", "disk1"));
    expect([host.writes.length, hasIo(host.state)]).toEqual([1, true]);
  },
);

describe("a disk whose own attributes cannot be read", () => {
  const unreadable = (weights, ...tuning) => {
    const state = twoPathHost(weights, ...tuning);
    state.luns[1].unreadable = true;
    return state;
  };
  const WEIGH = "scopes: [{ vendor: HP, product: OPEN-V, saved: { load_bal_policy: weighted_rr } }]";

  test.each([
    ["a disable that leaves a weight of 0", [1, 0], DISABLE_A, ["last-path"]],
    ["a disable that leaves a weight of 1", [1, 1], DISABLE_A, []],
    [
      "a weight of 0 beside another",
      [1, 0],
      DISABLE_A.replace("state: disabled", "saved: { wrr_path_weight: 0 }"),
      ["last-path"],
    ],
    ["weighted_rr on its product's scope, with weights of 0", [0, 0], WEIGH, ["last-path"]],
    ["weighted_rr on its product's scope, with a weight of 1", [0, 1], WEIGH, []],
    ["weighted_rr on another product's scope", [0, 0], WEIGH.replace("OPEN-V", "OPEN-3"), []],
  ])("%s", async (_name, weights, yaml, risks) => {
    expect(risksOf(await planOn(unreadable(weights), yaml))).toEqual(risks);
  });

  test("blocks nothing if the paths that stay are good either way", async () => {
    expect(
      (await fileAndHost(DISABLE_A, unreadable([1, 1], policy("save", ESDISK))).run("apply", "--yes")).status,
    ).toBe(0);
  });
});

test("weights that a snapshot lacks are not taken for good", async () => {
  const lacking = memoryHost(twoPathHost([1, 1], policy("save", ESDISK)), (argv, output) =>
    /all_lpt|-H 0/.test(argv.join(" ")) ? { status: 1, stdout: "", stderr: NOT_RECORDED } : output,
  );
  const plan = await planOver(lacking, desiredOf(DISABLE_A));
  expect([risksOf(plan), plan.warningDetails]).toEqual([
    ["last-path"],
    including(coded("not-read", "disk1", "snapshot")),
  ]);
});

test.each([
  ["with a WWID", "0x5000c5000a11ce99"],
  ["without one", ""],
])("consent for a LUN %s does not pass to its replacement", async (_name, wwid) => {
  const state = twoPathHost([0, 0]);
  state.luns[1].wwid = wwid;
  const space = fileAndHost("scopes: [{ driver: esdisk, saved: { load_bal_policy: weighted_rr } }]", state);
  await space.run("plan", "--out", "plan.json");
  Object.assign(state.luns[1], { wwid: wwid.replace("99", "77"), serial: "NEW" });
  space.saveHost(state);
  expect(await space.json("apply", "--plan", "plan.json", "--allow", "last-path")).toMatchObject(
    failsWithCode("stale-plan", "disk1"),
  );
  expect(space.host()).toEqual(state);
});

describe("nothing takes a LUN's I/O ahead of its disable", () => {
  const DISABLE = "luns: [{ match: { device: disk1 }, state: disabled, identifier: old }]";
  const onPaths = (what) => `paths: [{ match: { lun: { device: disk1 } }, ${what} }]`;

  test.each([
    ["weights of 0", onPaths("saved: { wrr_path_weight: 0 }")],
    ["the disable of the path that has a weight", DISABLE_A],
    ["the disable of every path", onPaths("state: disabled")],
    [
      "caps of 0",
      `ports: [{ match: { target_port: ["${PORT_A}", "${PORT_B}"] }, saved: { tport_qdepth_enable: true } }]`,
    ],
  ])("%s", async (name, yaml) => {
    const start = () => twoPathHost([1, 0], `save_attr -D ${disk(1)} -a load_bal_policy=weighted_rr`);
    const { host, space } = await live(start(), `${DISABLE}\n${yaml}`);
    const allow = ["--allow", name === "caps of 0" ? "disable-open-lun,last-path" : "disable-open-lun"];
    host.intercept = (argv, run) => (argv.includes("disable") && argv.includes("-D") ? REFUSAL : run());
    expect(await space.json("apply", "--yes", ...allow)).toMatchObject(failsWithCode("step-failed"));
    expect([hasIo(host.state), host.state.ports?.[PORT_A]]).toEqual([true, undefined]);

    const willing = fileAndHost(`${DISABLE}\n${yaml}`, start());
    await willing.run("plan", "--out", "plan.json");
    expect((await willing.run("apply", "--plan", "plan.json", ...allow)).status).toBe(0);
    expect(willing.host().luns[1]).toMatchObject({ disabled: true, identifier: "old" });
  });

  test("also in a saved plan that has the disable last", async () => {
    const { host, space } = await live(
      twoPathHost([1, 1]),
      `luns: [{ match: { device: disk2 }, state: disabled }]\n${onPaths("state: disabled").replace("disk1", "disk2")}`,
    );
    const plan = JSON.parse((await space.run("plan", "--format", "json")).stdout);
    plan.hosts[0].operations.push(plan.hosts[0].operations.shift());
    expect((await space.run("apply", "--plan", space.write("old.json", JSON.stringify(plan)))).status).toBe(
      0,
    );
    expect(host.writes.map((argv) => argv[3])).toEqual(["-D", "-H", "-H"]);
  });
});

describe("a port's cap of 0 may mean no I/O", () => {
  const capping = (ports, values) =>
    `ports: [{ match: { target_port: ${JSON.stringify(ports)} }, saved: { ${values} } }]`;
  const ZERO = "tport_max_qdepth: 0, tport_qdepth_enable: true";
  const ON_B = `save_attr -H ${B}.${PORT_B} -a tport_qdepth_enable=true`;

  test.each([
    ["on every port", [], capping([PORT_A, PORT_B], ZERO), ["last-path"]],
    ["on one of two", [], capping([PORT_A], ZERO), []],
    [
      "the switch alone, over the built-in 0",
      [ON_B],
      capping([PORT_A], "tport_qdepth_enable: true"),
      ["last-path"],
    ],
    ["the cap alone, with the switch off", [ON_B], capping([PORT_A], "tport_max_qdepth: 0"), []],
    ["a cap above 0", [ON_B], capping([PORT_A], ZERO.replace("0", "64")), []],
    ["a disable that leaves only such a port", [ON_B], DISABLE_A, ["last-path"]],
  ])("%s", async (_name, tuning, yaml, risks) => {
    expect(risksOf(await planOn(twoPathHost([1, 1], ...tuning), yaml))).toEqual(risks);
  });
});

test("a policy that someone sets during the run is seen before a disable", async () => {
  const { host, space } = await live(twoPathHost([1, 0]), `aliases: { disk2: a }\n${DISABLE_A}`);
  host.intercept = (argv, run) => (
    argv.includes("alias=a") && tune(host.state, policy("set", ESDISK)),
    run()
  );
  expect(await space.json("apply", "--yes")).toMatchObject(failsWithCode("risk-appeared", "disk1"));
});

test("a step that was answered and never read back is not called done", async () => {
  const { host, space, dropConnection } = await live(twoPathHost([1, 1]), "aliases: { disk1: a }");
  host.intercept = (argv, run) => {
    if (mayWrite(argv))
      return { status: 0, stdout: "Value of attribute alias saved successfully\n", stderr: "" };
    if (host.writes.length > 0) dropConnection();
    return run();
  };
  const { stdout } = await space.run("apply", "--yes", "--journal", "j");
  expect(stdout).toMatch(/0 of 1 operation done, and 1 answered\.\n +Answered, but not read back:/);
  expect((await space.run("history", "j")).stdout).toContain("outcome: unconfirmed");
});

test.each([
  ["a new value", "scopes: [{ vendor: HP, product: OPEN-V, saved: { load_bal_policy: round_robin } }]"],
  ["the scope's deletion", "scopes: [{ vendor: HP, product: OPEN-V, state: absent }]"],
])("the last findings are of the host after %s has given a LUN its I/O back", async (_name, yaml) => {
  const { status, hosts } = await fileAndHost(yaml, twoPathHost([0, 0], ADD, policy("save", OPEN_V))).json(
    "apply",
    "--yes",
  );
  expect([status, hosts[0].findings.filter(({ code }) => code === "lun-unreachable")]).toEqual([0, []]);
});

test.each([
  [
    "an override under `enforce`",
    () => twoPathHost([1, 1], `set_attr -D ${disk(1)} -a max_q_depth=8`),
    "scopes: [{ driver: esdisk, enforce: true, saved: { max_q_depth: 16 } }]",
  ],
  [
    "the weight of a path that was disabled",
    () => ({
      ...withPaths(twoPathHost([1, 1]), 1, [0], { disabled: true }),
      switches: { disabledPathRead: "refused" },
    }),
    "paths: [{ match: { lun: { device: disk1 } }, state: enabled, saved: { wrr_path_weight: 3 } }]",
  ],
])("steps that held are not rolled back when %s comes into view", async (_name, makeHost, yaml) => {
  const space = fileAndHost(yaml, makeHost());
  const first = await space.json("apply", "--yes", "--rollback", "--fail-on", "lost-at-reboot");
  expect([first.errors, first.hosts[0].result.rollback]).toMatchObject([
    [{ code: "not-converged" }],
    undefined,
  ]);
  expect((await space.run("apply", "--yes", "--rollback")).status).toBe(0);
  expect((await space.run("drift")).status).toBe(0);
});

test.each([["--yes"], ["--plan=plan.json"]])(
  "apply %s writes nothing if a step needs a closed tape that is open",
  async (how) => {
    const state = twoPathHost([1, 1]);
    const tape = state.luns.find((lun) => lun.class === "tape");
    const space = fileAndHost(
      `aliases: { disk1: a }\nluns: [{ match: { device: tape0 }, saved: { lpt_to_lockdown: ${tape.paths[0].address} } }]`,
      state,
    );
    await space.run("plan", "--out", "plan.json");
    openLun(tape);
    expect(await space.saveHost(state).json("apply", how)).toMatchObject(
      failsWithCode("lun-open", "tape0_BEST"),
    );
    expect(space.host()).toEqual(state);
  },
);
