// A closed disk is not a spare one, and a probe puts its identifier back exactly or leaves it alone.
import { describe, expect, test } from "vitest";
import { failsWith } from "../support/expect.js";
import { sampleHost, visibleState } from "../support/in-memory.js";
import { hostInMemory } from "../support/live.js";
import { PROBE, usedHost } from "../support/probing.js";
import { hostWithGroups, readsUse, SUDO_REFUSAL } from "../support/used.js";
import { fileAndHost, fleetOf, Workspace } from "../support/workspace.js";

describe("in a cluster", () => {
  const open = () => {
    const state = sampleHost({}, 2);
    state.luns[1].wwid = sampleHost().luns[2].wwid;
    state.luns[2].wwid = "0x5000c5000a11ce99";
    return state;
  };
  const PROBE_DB02 = ["probe", "-l", "db02", "--lun", "disk2", "--yes"];

  test.each([
    ["another host has it open", () => {}, /disk2 is open on db01, as .*disk1/],
    ["another host cannot be read", (space) => space.write("db01.json", ""), /db01 may have .*disk2 open/],
  ])("it is refused where %s", async (_name, change, words) => {
    const space = fleetOf("", { db01: open(), db02: sampleHost() });
    change(space);
    const before = space.read("db02.json");
    expect(await space.run(...PROBE_DB02)).toMatchObject({
      status: 1,
      stdout: "",
      stderr: expect.stringMatching(words),
    });
    expect(space.read("db02.json")).toBe(before);
  });

  test("it is refused where another host opens it while the question waits", async () => {
    const space = fleetOf("", { db01: sampleHost(), db02: sampleHost() });
    space.answer = () => (space.saveHost(open(), "db01.json"), "yes");
    expect(await space.call(...PROBE_DB02.slice(0, -1)).finished).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("open on db01"),
    });
  });

  test("it runs where the others have it closed, and says whom it has read", async () => {
    const space = fleetOf("", { db01: sampleHost(), db02: sampleHost() });
    expect(await space.run(...PROBE_DB02)).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("no other host of the file (db01)"),
    });
  });
});

test("the question names the disk, and a bare target sees no other host", async () => {
  const space = new Workspace().saveHost(usedHost());
  const questions = [];
  space.answer = (question) => (questions.push(question), "no");
  const { stdout } = await space.call("probe", "--target", "sim:host.json", "--lun", "disk2").finished;
  expect(questions).toEqual([
    expect.stringContaining(`disk2 (HP OPEN-V, WWID ${usedHost().luns[2].wwid}, alias idle)`),
  ]);
  expect(stdout).toContain("cannot see other hosts");
});

test("the report leads with what can be trusted, and keeps the open questions for --verbose", async () => {
  const report = async (...flags) =>
    (await fileAndHost("", usedHost()).run("probe", "--lun", "disk2", "--yes", ...flags)).stdout.split(
      "in no volume group.",
    )[1];
  expect(await report()).toMatch(/^\s*What can be trusted(?![^]*resetLeaves)/);
  expect(await report("--verbose")).toMatch(/^\s*What can be trusted[^]*Open questions\n +resetLeaves/);
});

describe.each(["labelled", "quoted", "sentence", "heading", "bare"])(
  "with %s identifiers",
  (identifierWording) => {
    const probed = async (identifier) => {
      const state = sampleHost({ identifierWording }, 2);
      state.luns[2].identifier = identifier;
      const { host, space } = hostInMemory(state, "version: 1");
      const { status } = await space.call("probe", "--lun", "disk2", "--yes").finished;
      return {
        status,
        identifier: host.state.luns[2].identifier,
        tried: host.writes.flat().includes("set_devid"),
      };
    };

    test.each([
      "[prod]",
      "none",
      "N/A",
      '"prod"',
      '""',
      "'a'",
      "<a>",
      "prod.",
      "prod ",
      " prod",
      "a (1 bytes)",
      "id = 4",
    ])("the text %j is the same afterwards", async (identifier) => {
      expect(await probed(identifier)).toMatchObject({ status: 0, identifier });
    });

    test.each(["Room 2", undefined])("the text %j is tried", async (identifier) => {
      expect(await probed(identifier)).toEqual({ status: 0, identifier, tried: true });
    });
  },
);

test.each([undefined, "spare"])(
  "revert restores a host whose probe was cut off with the disk disabled (identifier %s)",
  async (identifier) => {
    const state = usedHost();
    state.luns[2].identifier = identifier;
    const { host, space } = hostInMemory(structuredClone(state), "version: 1");
    let killed;
    host.intercept = (argv, run) => {
      if (argv.includes("enable") && argv.includes("-D"))
        killed ??= { state: structuredClone(host.state), journal: space.read("j") };
      return run();
    };
    await space.call(...PROBE).finished;
    host.state = killed.state;
    expect(host.state.luns[2].disabled).toBe(true);
    expect(
      (
        await space.call("revert", space.write("killed", killed.journal), "--yes", "--allow", "enable-lun")
          .finished
      ).status,
    ).toBe(0);
    expect([visibleState(host.state), host.state.luns[2].disabled]).toEqual([visibleState(state), false]);
  },
);

const probeOf = (lun, ...more) => ["probe", "--lun", lun, "--yes", ...more];

test.each([
  ["in an inactive group", (state) => state, /disk2 is in use \(vgpkg \(inactive\)\)/],
  [
    "an alternate boot disk",
    (state) => ((state.volumeGroups = []), (state.luns[2].boot = true), state),
    /disk2 is in use \(boot\)/,
  ],
])("a closed disk that is %s is refused", async (_, change, message) => {
  const { space, host } = hostInMemory(change(hostWithGroups()), "version: 1");
  expect(await space.run(...probeOf("disk2"))).toMatchObject(failsWith(message));
  expect(host.writes).toEqual([]);
});

test("so is one that is closed everywhere, and in a group of another host", async () => {
  const space = fleetOf("", { db01: sampleHost(), db02: hostWithGroups() });
  expect(await space.run(...probeOf("disk2", "--limit", "db01"))).toMatchObject(
    failsWith(/in use on db02, as .*disk2 \(vgpkg/),
  );
});

test("where sudo refuses the reads of use, the probe says so before it asks, and goes on", async () => {
  const { space, host } = hostInMemory(sampleHost(), "version: 1");
  host.intercept = (argv, run) => (readsUse(argv) ? SUDO_REFUSAL : run());
  expect(await space.run(...probeOf("disk2"))).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("The use of the disks is unknown"),
  });
  expect(host.calls.filter(readsUse)).toHaveLength(1);
});
