// A weight of 0 takes a path out of use under weighted_rr.
import { expect, test } from "vitest";
import { mayWrite, runProgram } from "../../src/sim/programs.js";
import { coded, failsWithCode, including } from "../support/expect.js";
import {
  desiredOf,
  disk,
  lunGetsIo,
  memoryHost,
  planOn,
  planOver,
  sampleHost,
  tune,
  valuesOf,
  weigh,
  weighted,
} from "../support/in-memory.js";
import { liveHost } from "../support/live.js";
import { REFUSAL } from "../support/watched-host.js";
import { fileAndHost } from "../support/workspace.js";

const FABRIC_A = [0, 2];
const FABRIC_B_OFF = "paths: [{ match: { hba: 0/4/1/0 }, state: disabled }]";
const hostWith = (weights) => weighted(weigh(sampleHost(), 1, weights), 1);
const risky = ({ operations }) => operations.filter(({ risks }) => risks.length > 0);
const ON_SCOPE = "scopes: [{ vendor: HP, product: OPEN-V, saved: { load_bal_policy: weighted_rr } }]";
const zeroOn = (hba) =>
  `paths: [{ match: { hba: ${hba}, lun: { device: disk1 } }, saved: { wrr_path_weight: 0 } }]`;

test.each([
  ["a disable", () => hostWith([0, 1, 0, 1]), FABRIC_B_OFF, "disable"],
  ["a weight", () => hostWith([0, 1, 0, 1]), zeroOn("0/4/1/0"), "save_attr"],
  [
    "a LUN's policy",
    () => weigh(sampleHost(), 1, [0, 0, 0, 0]),
    "luns: [{ match: { device: disk1 }, runtime: { load_bal_policy: weighted_rr } }]",
    "set_attr",
  ],
  ["a scope's policy", () => weigh(sampleHost(), 1, [0, 0, 0, 0]), ON_SCOPE, "save_attr"],
  [
    "a reset to the inherited policy",
    () =>
      tune(
        weigh(sampleHost(), 1, [0, 0, 0, 0]),
        `save_attr -D ${disk(1)} -a load_bal_policy=round_robin`,
        "save_attr -N /escsi/esdisk -a load_bal_policy=weighted_rr",
      ),
    "luns: [{ match: { device: disk1 }, saved: { load_bal_policy: default } }]",
    "save_attr",
  ],
])("%s that leaves only weights of 0 is last-path", async (_name, makeHost, yaml, verb) => {
  const space = fileAndHost(yaml, makeHost());
  const plan = JSON.parse((await space.run("plan", "--format", "json", "--out", "plan.json")).stdout)
    .hosts[0];
  expect(risky(plan)).toMatchObject([{ verb, risks: ["last-path"] }]);
  expect(plan.findings).toContainEqual(
    expect.objectContaining({ code: "lun-unreachable", objects: [disk(1)] }),
  );
  expect(await space.json("apply", "--yes")).toMatchObject({
    status: 1,
    errors: [{ ...coded("risk-refused", "last-path"), objects: [disk(1)] }],
  });
  expect(space.host()).toEqual(makeHost());
  expect((await space.run("apply", "--plan", "plan.json", "--allow", "last-path")).status).toBe(0);
});

test.each([
  ["another policy ignores them", () => weigh(sampleHost(), 1, [0, 1, 0, 1]), FABRIC_B_OFF],
  [
    "the plan raises one first",
    () => hostWith([0, 1, 0, 1]),
    FABRIC_B_OFF.replace("}]", "}, { match: { hba: 0/2/1/0 }, runtime: { wrr_path_weight: 2 } }]"),
  ],
  [
    "the plan leaves the policy first",
    () => hostWith([0, 1, 0, 1]),
    `luns: [{ match: { device: disk1 }, saved: { load_bal_policy: default } }]\n${FABRIC_B_OFF}`,
  ],
  ["a path that stays has a weight", () => hostWith([0, 1, 1, 1]), FABRIC_B_OFF],
])("weights of 0 are no risk where %s", async (_name, makeHost, yaml) => {
  expect(await fileAndHost(yaml, makeHost()).json("apply", "--yes")).toMatchObject({
    status: 0,
    warnings: [],
  });
});

test("a weight that the host will not show is not relied on", async () => {
  const host = memoryHost(hostWith([1, 1, 1, 1]), (argv, output) =>
    /all_lpt|-H 0\/2\S+\.0x\w+\.0x/.test(argv.join(" ")) ? REFUSAL : output,
  );
  expect(risky(await planOver(host, desiredOf(FABRIC_B_OFF)))).toMatchObject([
    { object: { device: disk(1) } },
  ]);
});

test.each([
  ["a disable", () => hostWith([1, 1, 1, 1]), FABRIC_B_OFF, (state) => weigh(state, 1, [0, 1, 0, 1])],
  [
    "a weight",
    () => hostWith([1, 1, 1, 1]),
    zeroOn("0/4/1/0"),
    (state) => FABRIC_A.forEach((index) => (state.luns[1].paths[index].condition = "failed")),
  ],
  ["a policy", sampleHost, ON_SCOPE, (state) => weigh(state, 1, [0, 0, 0, 0])],
])("%s is judged again, before a saved plan and during a run", async (_name, makeHost, yaml, change) => {
  const { host, space } = await liveHost(
    makeHost(),
    `version: 1\nports: [{ match: { target_port: "0x50060e8006d7f900" }, saved: { tport_alias: a } }]\n${yaml}`,
  );
  await space.run("plan", "--out", "plan.json");
  const untouched = structuredClone(host.state);
  change(host.state);
  expect([(await space.json("apply", "--plan", "plan.json")).errors, host.writes]).toMatchObject([
    [coded("stale-plan", "last-path", "disk1")],
    [],
  ]);

  host.state = untouched;
  host.intercept = (argv, run) => (mayWrite(argv) && host.writes.length === 1 && change(host.state), run());
  expect((await space.json("apply", "--yes")).errors).toMatchObject([
    { ...coded("risk-appeared", "last-path"), objects: [disk(1)] },
  ]);
  expect(lunGetsIo(host.state, host.state.luns[1])).toBe(true);
});

test("a disabled path that shows no weight is enabled first, and weighted by the next apply", async () => {
  const state = sampleHost({ disabledPathRead: "refused" });
  const { address } = Object.assign(state.luns[1].paths[0], { disabled: true });
  const space = fileAndHost(
    `paths: [{ match: { path: ${address} }, state: enabled, saved: { wrr_path_weight: 3 } }]`,
    state,
  );
  expect(await space.json("apply", "--yes")).toMatchObject({
    status: 0,
    warnings: including({ ...coded("passed-over", "enabled"), objects: [address] }),
  });
  expect((await space.run("apply", "--yes")).status).toBe(0);
  expect(space.host().luns[1].paths[0]).toMatchObject({
    disabled: false,
    values: { saved: { wrr_path_weight: "3" } },
  });
});

test("a policy is not written on weights that did not stick", async () => {
  const yaml = `version: 1\n${ON_SCOPE}\npaths: [{ match: { lun: { product: OPEN-V } }, saved: { wrr_path_weight: 2 } }]`;
  const { host, space } = await liveHost(sampleHost({ builtInWeight: "0" }), yaml);
  host.intercept = (argv, run) =>
    argv.includes("wrr_path_weight=2") ? runProgram(structuredClone(host.state), argv) : run();
  expect(await space.json("apply", "--yes")).toMatchObject(failsWithCode("step-ineffective"));
  expect(host.writes.flat()).not.toContain("load_bal_policy=weighted_rr");
});

test("a rollback leaves a weight that has become the LUN's last", async () => {
  const yaml = `version: 1\npaths: [{ match: { hba: 0/2/1/0, lun: { device: disk1 } }, saved: { wrr_path_weight: 2 } }]\nglobal: { saved: { max_lunid: 9 } }`;
  const { host, space } = await liveHost(hostWith([0, 1, 0, 1]), yaml);
  host.intercept = (argv, run) => {
    if (!argv.includes("max_lunid=9")) return run();
    for (const index of [1, 3]) host.state.luns[1].paths[index].condition = "failed";
    return REFUSAL;
  };
  expect(await space.json("apply", "--yes", "--rollback")).toMatchObject({
    hosts: [{ result: { rollback: "failed" } }],
    errors: including({ code: "left-in-place", objects: [disk(1)] }),
  });
  expect(lunGetsIo(host.state, host.state.luns[1])).toBe(true);
});

test("a rollback does not put a scope back under weighted_rr over a LUN whose weights have become 0", async () => {
  const { host, space } = await liveHost(
    tune(sampleHost(), "save_attr -N /escsi/esdisk -a load_bal_policy=weighted_rr"),
    `version: 1
scopes: [{ driver: esdisk, saved: { load_bal_policy: round_robin } }]
global: { saved: { max_lunid: 9 } }
aliases: { disk2: a }`,
  );
  host.intercept = (argv, run) =>
    argv.includes("max_lunid=9") ? (weigh(host.state, 1, [0, 0, 0, 0]), REFUSAL) : run();
  expect(await space.json("apply", "--yes", "--rollback")).toMatchObject({
    hosts: [{ result: { rollback: "failed" } }],
    errors: including({ ...coded("left-in-place", "load_bal_policy"), objects: [disk(1)] }),
  });
  expect(valuesOf(host.state, ["-N", "/escsi/esdisk"], "load_bal_policy")).toMatch(/^round_robin/);
  expect([lunGetsIo(host.state, host.state.luns[1]), host.state.luns[2].values.saved]).toEqual([true, {}]);
});

test("what-if and the count of usable paths leave out a path of weight 0", async () => {
  const space = fileAndHost("", hostWith([0, 1, 0, 1]));
  const json = async (...args) => JSON.parse((await space.run(...args, "--format", "json")).stdout);
  expect((await json("what-if", "--hba", "0/4/1/0")).cutOff).toMatchObject([{ device: disk(1) }]);
  expect((await json("show", "luns")).rows[1]).toMatchObject({ usable_paths: 2, paths: 4, hbas: 1 });
});

test("saved weights of 0 under running ones are a warning about the next boot", async () => {
  const yaml = (saved) =>
    `paths: [{ match: { lun: { device: disk1 } }, saved: { wrr_path_weight: ${saved} }, runtime: { wrr_path_weight: 2 } }]`;
  const warnings = async (saved) => (await planOn(hostWith([1, 1, 1, 1]), yaml(saved))).warningDetails;
  expect([await warnings(0), await warnings(3)]).toMatchObject([
    [{ code: "no-io-at-boot", objects: [disk(1)] }],
    [],
  ]);
});
