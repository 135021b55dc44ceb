// Which LUN on which host may lose its I/O, in an apply and in its rollback.
import { expect, test } from "vitest";
import { getsIo } from "../../src/sim/devices.js";
import { mayWrite } from "../../src/sim/programs.js";
import { coded } from "../support/expect.js";
import { disk, sampleHost, tune, withPaths } from "../support/in-memory.js";
import { liveFleet, liveHost, movableClock } from "../support/live.js";
import { FABRIC_B, failFabricAOfDisk2 } from "../support/staleness.js";
import { REFUSAL } from "../support/watched-host.js";

const SWAP =
  "version: 1\npaths: [{ match: { hba: 0/2/1/0 }, state: enabled }, { match: { hba: 0/4/1/0 }, state: disabled }]";
const [FABRIC_A_PATHS, FABRIC_B_PATHS] = [
  [0, 2],
  [1, 3],
];

const DISK1_AT_STEP_3 = { ...coded("risk-appeared", "step 3", "last-path"), objects: [disk(1)] };

const disabledOf = (host, instance) => host.state.luns[instance].paths.map(({ disabled }) => disabled);
const deadOnceEnabled = () =>
  withPaths(sampleHost({}, 2), 1, FABRIC_A_PATHS, { disabled: true, condition: "failed" });

test("a mark on one host is no blanket permission on another", async () => {
  const marked = withPaths(sampleHost({}, 2), 2, FABRIC_A_PATHS, { condition: "failed" });
  const { hosts, space } = await liveFleet([marked, deadOnceEnabled()], SWAP);
  expect(await space.json("apply", "--yes", "--allow", "last-path")).toMatchObject({
    status: 1,
    hosts: [{ errors: [] }, { name: "db1", errors: [DISK1_AT_STEP_3] }],
  });
  expect([getsIo(hosts[0].state.luns[2]), getsIo(hosts[1].state.luns[1])]).toEqual([false, true]);
});

test("nor does it cover the LUN of the same name there", async () => {
  const marked = withPaths(sampleHost({}, 2), 1, FABRIC_A_PATHS, { condition: "failed" });
  const { hosts, space } = await liveFleet([marked, deadOnceEnabled()], SWAP);
  expect([
    (await space.run("apply", "--yes", "--allow", "last-path")).status,
    getsIo(hosts[1].state.luns[1]),
  ]).toEqual([1, true]);
});

test("with --yes and no mark on any host, --allow covers what turns up", async () => {
  const { hosts, space } = await liveFleet([sampleHost({}, 2), deadOnceEnabled()], SWAP);
  expect([
    (await space.run("apply", "--yes", "--allow", "last-path")).status,
    getsIo(hosts[1].state.luns[1]),
  ]).toEqual([0, false]);
});

test.each([
  ["a saved plan", ["--plan", "plan.json"]],
  ["an answer to the question", []],
])("%s is no blanket permission, even if no LUN is marked", async (_name, how) => {
  const { host, space } = await liveHost(deadOnceEnabled(), SWAP);
  expect((await space.run("plan", "--out", "plan.json")).stdout).not.toContain("last-path");
  space.answer = () => "yes";
  const { status, errors } = await space.callJson("apply", ...how, "--allow", "last-path");
  expect([status, errors, getsIo(host.state.luns[1])]).toMatchObject([1, [DISK1_AT_STEP_3], true]);
});

test.each([["--plan", "plan.json"], ["--yes"]])(
  "a rollback leaves the enables that have become a LUN's only paths, and says so (%s)",
  async (...how) => {
    const state = withPaths(sampleHost({}, 3), 2, FABRIC_B_PATHS, { disabled: true });
    withPaths(state, 3, FABRIC_B_PATHS, { disabled: true });
    const cutDisk1 = how[0] === "--plan" ? ", { match: { lun: { device: disk1 } }, state: disabled }" : "";
    const { host, space } = await liveHost(
      state,
      `version: 1\naliases: { disk1: a }\npaths: [{ match: { hba: 0/4/1/0 }, state: enabled }${cutDisk1}]`,
    );
    await space.run("plan", "--out", "plan.json");
    host.intercept = (argv, run) =>
      argv.includes("alias=a")
        ? withPaths(host.state, 2, FABRIC_A_PATHS, { condition: "failed" }) && REFUSAL
        : run();
    const { status, stdout, stderr } = await space.run(
      "apply",
      ...how,
      "--allow",
      "last-path",
      "--rollback",
      "--journal",
      "j",
    );
    expect([status, disabledOf(host, 2), disabledOf(host, 3)]).toEqual([
      1,
      [false, false, false, false],
      [false, true, false, true],
    ]);
    expect(stderr).toMatch(
      /left in place the enables of \S+disk2, which otherwise would be left with no usable path/,
    );
    expect(stdout).toMatch(/rollback did not finish[^]*To undo/);

    withPaths(host.state, 2, FABRIC_A_PATHS, { condition: "active" });
    expect([(await space.run("revert", "j", "--yes")).status, disabledOf(host, 2)]).toEqual([
      0,
      [false, true, false, true],
    ]);
  },
);

test("a rollback enables a LUN that its own run disabled, without --allow", async () => {
  const { host, space } = await liveHost(
    sampleHost(),
    "version: 1\nluns: [{ match: { device: [disk2, disk4] }, state: disabled }]",
  );
  host.intercept = (argv, run) => (argv.includes("disable") && argv.includes(disk(4)) ? REFUSAL : run());
  expect((await space.run("apply", "--yes", "--rollback")).stdout).toContain("Rolled back");
  expect(host.state.luns).toEqual(sampleHost().luns);
});

test.each([
  [false, true, "done"],
  [true, false, "failed"],
])(
  "a LUN that the run enabled, opened since: %s, is disabled again: %s",
  async (opened, disabled, rollback) => {
    const state = tune(sampleHost(), `-f disable -D ${disk(2)}`);
    const { host, space } = await liveHost(
      state,
      "version: 1\nluns: [{ match: { device: disk2 }, state: enabled, saved: { alias: a } }]",
    );
    host.intercept = (argv, run) =>
      argv.includes("alias=a") ? ((host.state.luns[2].open = opened), REFUSAL) : run();
    const { hosts } = await space.json("apply", "--yes", "--rollback", "--allow", "enable-lun");
    expect([host.state.luns[2].disabled, hosts[0].result.rollback]).toEqual([disabled, rollback]);
  },
);

test.each([
  ["before apply gets to use it", (argv) => argv.includes("all_lun"), "stale-plan"],
  ["during an earlier disable", mayWrite, "risk-appeared"],
])("a reading that grows old %s is taken again", async (_name, isTheMoment, code) => {
  const { host, space } = await liveHost(sampleHost({}, 2), FABRIC_B);
  const wait = movableClock(space, host);
  let waited = false;
  host.intercept = (argv, run) => {
    const output = run();
    if (!waited && (waited = isTheMoment(argv))) {
      wait(35);
      failFabricAOfDisk2(host.state);
    }
    return output;
  };
  const { status, errors } = await space.json("apply", "--yes");
  expect([status, errors, getsIo(host.state.luns[2])]).toMatchObject([
    1,
    [coded(code, "last-path", "disk2")],
    true,
  ]);
});
