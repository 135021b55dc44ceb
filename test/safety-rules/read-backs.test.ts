// What an apply reads between its writes. A write is known to hold before anything relies on it, and a step that may
// take I/O is judged on a new reading of all that decides it.
import { expect, test } from "vitest";
import { mayWrite, runProgram } from "../../src/sim/programs.js";
import { coded } from "../support/expect.js";
import { disk, sampleHost, tune, weighted, withPaths } from "../support/in-memory.js";
import { hostInMemory, movableClock } from "../support/live.js";
import { FABRIC_B } from "../support/staleness.js";
import { REFUSAL } from "../support/watched-host.js";

const host = () => sampleHost({}, 8);
const [A0, B1] = host().luns[1].paths.map(({ address }) => address);
const PORT = "0x50060e8006d7f900";
const ALIAS = "aliases: { disk2: a }";
const on = (device, what) => `{ match: { device: ${device} }, ${what} }`;
const onPath = (path, what) => `{ match: { path: ${path} }, ${what} }`;
const DISABLE_B1 = `paths: [${onPath(B1, "state: disabled")}]`;

/** The kind of thing that a read is about. */
function topicOf(argv) {
  const text = argv.join(" ");
  const device = /(disk|pt)\d+$/.exec(text)?.[0] ?? "all";
  if (text.includes("health")) return "health";
  if (argv[0] === "ioscan") return "states";
  if (text.includes("lun_map")) return `paths:${device}`;
  if (text.includes("get_devid")) return `identifier:${device}`;
  if (/-D|all_lun/.test(text)) return `values:${device}`;
  if (text.includes("-H")) return /\.0x\w+\.0x/.test(text) ? "weights" : "ports";
  return text.includes("all_lpt") ? "weights" : "settings";
}

/** From the first write on: each write's verb, and in brackets what is read before the next. */
async function trace(state, yaml, ...flags) {
  const live = hostInMemory(state, `version: 1\n${yaml}`);
  expect(await live.space.call("apply", "--yes", ...flags).finished).toMatchObject({ status: 0 });
  const calls = live.host.calls.slice(live.host.calls.findIndex(mayWrite));
  const parts = [];
  for (const argv of calls) {
    if (mayWrite(argv)) parts.push(argv.find((word) => word !== "scsimgr" && word !== "-f"));
    else if (parts.at(-1) instanceof Set) parts.at(-1).add(topicOf(argv));
    else parts.push(new Set([topicOf(argv)]));
  }
  return parts.map((part) => (part instanceof Set ? `[${[...part].sort().join(" ")}]` : part)).join(" ");
}

test.each([
  ["a LUN's value", host, ALIAS, "save_attr [health values:disk2]"],
  ["a global value", host, "global: { saved: { max_lunid: 9 } }", "save_attr [health settings]"],
  [
    "a port's value",
    host,
    `ports: [{ match: { target_port: "${PORT}" }, saved: { tport_alias: a } }]`,
    "save_attr [health ports]",
  ],
  [
    "an identifier",
    host,
    `luns: [${on("disk2", "identifier: a")}]`,
    "set_devid [health identifier:disk2 values:disk2]",
  ],
  ["a disable alone", host, DISABLE_B1, "disable [health paths:disk1]"],
  [
    "a disable after a value",
    host,
    `${ALIAS}\n${DISABLE_B1}`,
    "save_attr [health paths:disk1 values:disk1 values:disk2] disable [health paths:disk1 values:disk2]",
  ],
  [
    "a disable under weighted_rr",
    () => weighted(host(), 1),
    `${ALIAS}\n${DISABLE_B1}`,
    "save_attr [health paths:disk1 values:disk1 values:disk2 weights] disable [health paths:disk1 values:disk2]",
  ],
  [
    "a disable on a LUN without a WWID",
    () => ((state) => ((state.luns[1].wwid = ""), state))(host()),
    DISABLE_B1,
    "disable [health paths:disk1 values:disk1]",
  ],
  [
    "a disable on a disabled LUN",
    () => tune(host(), `-f disable -D ${disk(1)}`),
    DISABLE_B1,
    "disable [health paths:disk1 states]",
  ],
  [
    "a disable on a controller",
    host,
    `${ALIAS}\npaths: [${onPath("0/4/1/0.0x50060e8006d7f901.0x0", "state: disabled")}]`,
    "save_attr [health paths:pt0 values:disk2 values:pt0] disable [health paths:pt0 values:disk2 values:pt0]",
  ],
  [
    "a LUN's disable",
    host,
    `aliases: { disk1: a }\nluns: [${on("disk2", "state: disabled")}]`,
    "save_attr [health paths:disk2 states values:disk1 values:disk2] disable [health paths:disk2 states values:disk1]",
  ],
  [
    "a LUN's disable after its identifier and another LUN's path",
    host,
    `luns: [${on("disk2", "identifier: a, state: disabled")}]\n${DISABLE_B1}`,
    "set_devid [health identifier:disk2 paths:disk1 paths:disk2 states values:disk1 values:disk2] disable [health paths:disk1 paths:disk2 states values:disk2] disable [health identifier:disk2 paths:disk1 paths:disk2 states values:disk2]",
  ],
  [
    "an enable, a new scope and a value, then a reset",
    () => tune(host(), `-f disable -H ${B1}`, `save_attr -D ${disk(2)} -a esd_secs=9`),
    `paths: [${onPath(B1, "state: enabled")}]\nscopes: [{ vendor: NETAPP, saved: { esd_secs: 5 } }]\nluns: [${on("disk2", "saved: { esd_secs: default }")}]`,
    "enable ddr_add save_attr [health paths:disk1 settings] save_attr [health paths:disk1 settings values:disk2]",
  ],
  [
    "a weight that rises, one that falls to 0, and a value",
    () => weighted(host(), 1),
    `paths: [${onPath(A0, "saved: { wrr_path_weight: 2 }")}, ${onPath(B1, "saved: { wrr_path_weight: 0 }")}]\n${ALIAS}`,
    "save_attr [health paths:disk1 values:disk1 values:disk2 weights] save_attr [health paths:disk1 values:disk1 weights] save_attr [health paths:disk1 values:disk1 values:disk2 weights]",
  ],
  [
    "a value, a scope's weighted_rr and a wider value",
    host,
    `${ALIAS}\nscopes: [{ vendor: NETAPP, saved: { load_bal_policy: weighted_rr } }]\nglobal: { saved: { max_lunid: 9 } }`,
    "ddr_add save_attr [health paths:disk4 paths:disk8 settings values:all weights] save_attr save_attr [health paths:disk4 paths:disk8 settings values:all weights]",
  ],
  [
    "a policy that takes no I/O",
    host,
    `luns: [${on("disk1", "saved: { alias: a }")}, ${on("disk2", "saved: { load_bal_policy: least_cmd_load }")}]`,
    "save_attr save_attr [health values:disk1 values:disk2]",
  ],
])("the reads around %s", async (_name, makeHost, yaml, expected) => {
  expect(await trace(makeHost(), yaml)).toBe(expected);
});

test("--fail-on reads the whole host at the end", async () => {
  expect(await trace(host(), ALIAS, "--fail-on", "path-unhealthy")).toContain("values:all");
});

test("a host that is read slowly gets at most 8 disables on one reading", async () => {
  const live = hostInMemory(sampleHost({}, 12), FABRIC_B);
  const wait = movableClock(live.space, live.host);
  live.host.intercept = (argv, run) => (argv.includes("health") && wait(40), run());
  expect((await live.space.call("apply", "--yes").finished).status).toBe(0);
  const runs = live.host.calls
    .map((argv) => (mayWrite(argv) ? "w" : " "))
    .join("")
    .match(/w+/g);
  // The first two runs of writes prove the reply, for an open LUN and for a closed one.
  expect(runs.map(({ length }) => length)).toEqual([1, 2, 8, 8, 7]);
});

test("a host whose clock finds every reading old gets no disable, after a few tries", async () => {
  const live = hostInMemory(host(), `version: 1\n${DISABLE_B1}`);
  live.host.time = NaN;
  expect(await live.space.callJson("apply", "--yes")).toMatchObject({
    status: 1,
    errors: [{ ...coded("old-reading", "step 1", "30 s"), hint: expect.stringContaining("`date`") }],
  });
  expect([live.host.writes, live.host.calls.filter((argv) => argv.includes("health")).length]).toEqual([
    [],
    5,
  ]);
});

test("a write that takes no I/O does not depend on the clock", async () => {
  const live = hostInMemory(host(), `version: 1\n${ALIAS}`);
  live.host.time = NaN;
  expect((await live.space.call("apply", "--yes").finished).status).toBe(0);
});

test("readings that grow old now and then do not add up to a broken clock", async () => {
  const live = hostInMemory(host(), FABRIC_B);
  live.host.intercept = (argv, run) => (mayWrite(argv) && (live.host.time += 31), run());
  expect([(await live.space.call("apply", "--yes").finished).status, live.host.writes.length]).toEqual([
    0, 18,
  ]);
});

test("a disable is not sent to a disk that was replaced during the run", async () => {
  const live = hostInMemory(host(), `version: 1\n${ALIAS}\n${DISABLE_B1}`);
  live.host.intercept = (argv, run) => (
    mayWrite(argv) && (live.host.state.luns[1].wwid = "0x1111111111111111"),
    run()
  );
  expect(await live.space.callJson("apply", "--yes")).toMatchObject({
    status: 1,
    errors: [{ ...coded("stale-plan", "step 2", B1, "0x1111111111111111"), hint: expect.any(String) }],
  });
  expect(live.host.writes).toHaveLength(1);
});

test("a path that the run has enabled is not hoped to work a second time", async () => {
  const state = withPaths(host(), 1, [0, 2], { disabled: true });
  const live = hostInMemory(
    state,
    `version: 1\npaths: [{ match: { hba: 0/2/1/0 }, state: enabled }, { match: { hba: 0/4/1/0 }, state: disabled }]`,
  );
  live.host.intercept = (argv, run) => {
    if (argv.includes("enable")) withPaths(live.host.state, 1, [0, 2], { condition: "failed" });
    return run();
  };
  expect(await live.space.callJson("apply", "--yes")).toMatchObject({
    status: 1,
    errors: [
      { ...coded("risk-appeared", "step 3", "last-path"), objects: [disk(1)], hint: expect.any(String) },
    ],
  });
});

test.each([
  [
    "is refused",
    () => REFUSAL,
    { outcome: "failed", effect: "none" },
    {
      ...coded("step-failed", "status 1"),
      quote: ["scsimgr: ERROR: not today"],
      hint: expect.stringContaining("not repeated"),
    },
  ],
  [
    "is not confirmed",
    () => ({ status: 0, stdout: "", stderr: "" }),
    { outcome: "failed" },
    { ...coded("step-failed", "confirm"), quote: ["(no output)"] },
  ],
  [
    "lacks a privilege",
    () => ({ status: 1, stdout: "", stderr: "scsimgr: Permission denied" }),
    { outcome: "failed" },
    { ...coded("no-privilege", "status 1"), hint: expect.stringContaining("root") },
  ],
  [
    "does not stick",
    (state, argv) => runProgram(structuredClone(state), argv),
    { outcome: "ineffective", got: { alias: { current: "" } } },
    {
      ...coded("step-ineffective", "alias of", "wanted a", "esd_secs"),
      hint: expect.stringContaining("limit"),
    },
  ],
])("a step that %s is recorded and explained", async (_name, reply, result, error) => {
  const live = hostInMemory(host(), `version: 1\nluns: [${on("disk2", "saved: { alias: a, esd_secs: 9 }")}]`);
  live.host.intercept = (argv, run) => (mayWrite(argv) ? reply(live.host.state, argv) : run());
  expect((await live.space.callJson("apply", "--yes")).hosts[0]).toMatchObject({
    status: "error",
    result: { outcome: "failed", steps: [result] },
    errors: [error],
  });
});

test.each([
  [true, "changes", "done"],
  [false, "error", "failed"],
])(
  "a disable has no published reply, and goes by its read-back: sticks %s",
  async (sticks, status, outcome) => {
    const live = hostInMemory(host(), `version: 1\n${DISABLE_B1}`);
    live.host.intercept = (argv, run) =>
      sticks ? run() : runProgram(structuredClone(live.host.state), argv);
    const { stdout } = await live.space.call("apply", "--yes", "--format", "json").finished;
    expect(JSON.parse(stdout).hosts[0]).toMatchObject({ status, result: { steps: [{ outcome }] } });
  },
);
