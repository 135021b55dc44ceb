// An apply reads and sends little, and is no less careful for it.
import { expect, test } from "vitest";
import { openLun } from "../../src/sim/events.js";
import { mayWrite } from "../../src/sim/programs.js";
import { coded, failsWithCode } from "../support/expect.js";
import { disk, sampleHost, tune } from "../support/in-memory.js";
import { liveHost, movableClock } from "../support/live.js";
import { FABRIC_B } from "../support/staleness.js";

const SMALL =
  "version: 1\nglobal: { saved: { leg_mpath_enable: false } }\npaths: [{ match: { hba: 0/4/1/0, lun: { device: disk1 } }, state: disabled }]";
const callsOf = (host, text) => host.calls.filter((argv) => argv.join(" ") === text).length;

test("a small change reads all LUNs once, and its other reads do not grow with them", async () => {
  const counts = [];
  for (const disks of [20, 200]) {
    const { host, space } = await liveHost(sampleHost({}, disks), SMALL);
    expect((await space.run("apply", "--yes")).status).toBe(0);
    expect([callsOf(host, "scsimgr get_attr all_lun"), callsOf(host, "scsimgr lun_map")]).toEqual([1, 1]);
    counts.push(host.calls.length);
  }
  expect(counts[1]).toBe(counts[0]);
});

test.each(["usual", "silent", "other"])(
  "disables go in batches once their reply (%s) is proven",
  async (successWording) => {
    const { space } = await liveHost(sampleHost({ successWording }, 31), FABRIC_B);
    expect((await space.run("apply", "--yes", "--journal", "j")).status).toBe(0);
    const batches = space.read("j").match(/(.*"type":"intent".*\n)+/g);
    expect(batches.map((batch) => batch.trim().split("\n").length)).toEqual([1, 1, 1, 3, 6, 12, 24, 16]);
  },
);

test("a success in new words stops its batch, is read back, and the rest follows", async () => {
  const { host, space } = await liveHost(sampleHost(), FABRIC_B);
  host.intercept = (argv, run) =>
    mayWrite(argv) && host.writes.length === 8 ? { ...run(), stdout: "warning: * is a mirror\n" } : run();
  expect([(await space.run("apply", "--yes")).status, host.writes.length]).toEqual([0, 18]);
  expect(host.calls[host.calls.indexOf(host.writes[7]) + 1]).toEqual(["ioscan", "-P", "health"]);
});

test("the host ends a batch when the reading grows old by its own clock", async () => {
  const { host, space } = await liveHost(sampleHost(), FABRIC_B);
  const wait = movableClock(host);
  host.intercept = (argv, run) => {
    if (mayWrite(argv) && host.writes.length === 8) {
      wait(31);
      for (const index of [0, 2]) host.state.luns[5].paths[index].condition = "failed";
    }
    return run();
  };
  const { errors } = await space.json("apply", "--yes");
  expect([errors, host.writes.length]).toMatchObject([
    [{ ...coded("risk-appeared", "step 9", "last-path"), objects: [disk(5)] }],
    8,
  ]);
});

test("a host that is slow to read still gets its disables, a few LUNs at a time", async () => {
  const { host, space } = await liveHost(sampleHost({}, 8), FABRIC_B);
  const wait = movableClock(space, host);
  host.intercept = (argv, run) => (argv.includes("health") && wait(40), run());
  expect([(await space.run("apply", "--yes")).status, host.writes.length]).toEqual([0, 18]);
});

test.each([
  [
    "a replaced disk",
    (state) => (state.luns[1].wwid = "0x1111111111111111"),
    coded("stale-plan", "0x1111111111111111"),
  ],
  [
    "a path that has moved",
    (state) => state.luns[2].paths.push(state.luns[1].paths.pop()),
    coded("stale-plan", disk(2)),
  ],
  [
    "unauthenticated spares",
    (state) => [0, 2].forEach((index) => (state.luns[1].paths[index].condition = "unauthenticated")),
    coded("risk-appeared", "last-path"),
  ],
  [
    "a value that was taken back",
    (state) => tune(state, "save_attr -a leg_mpath_enable=true"),
    coded("step-ineffective"),
  ],
])("a partial read-back still finds %s", async (_name, change, error) => {
  const { host, space } = await liveHost(sampleHost({}, 100), SMALL);
  host.intercept = (argv, run) => {
    const output = run();
    if (mayWrite(argv)) change(host.state);
    return output;
  };
  expect([(await space.json("apply", "--yes")).errors, host.writes.length]).toMatchObject([[error], 1]);
});

test("a controller that is opened during the run is seen to be", async () => {
  const { host, space } = await liveHost(
    sampleHost({ lockdownPath: "hidden" }),
    `${FABRIC_B}aliases: { disk1: a }`,
  );
  host.intercept = (argv, run) => (mayWrite(argv) && openLun(host.state.luns.at(-1)), run());
  expect([(await space.json("apply", "--yes")).errors, host.writes.length]).toMatchObject([
    [{ ...coded("risk-appeared", "last-path"), objects: ["/dev/pt/pt0"] }],
    1,
  ]);
});

test("a LUN that no step names is read back if a new scope can move a value that the file gives it", async () => {
  const state = { ...sampleHost(), deletedScopes: { "/escsi/esdisk/0x0/HP      ": { esd_secs: "5" } } };
  const { space } = await liveHost(
    state,
    "version: 1\nscopes: [{ vendor: HP }]\nluns: [{ match: { device: disk1 }, runtime: { esd_secs: 30 } }]",
  );
  expect(await space.json("apply", "--yes")).toMatchObject(
    failsWithCode("not-converged", `set_attr -D ${disk(1)}`),
  );
});

test("a path that fails on a LUN which no step names is in the last lines", async () => {
  const { host, space } = await liveHost(sampleHost(), "version: 1\naliases: { disk1: a }");
  host.intercept = (argv, run) => (
    mayWrite(argv) && (host.state.luns[5].paths[0].condition = "failed"),
    run()
  );
  expect((await space.run("apply", "--yes")).stdout).toMatch(/carry no I\/O[^]*disk5/);
});
