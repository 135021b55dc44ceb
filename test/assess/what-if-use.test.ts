import { describe, expect, test } from "vitest";
import { failsWith } from "../support/expect.js";
import { disk, sampleHost, withPaths } from "../support/in-memory.js";
import { hostInMemory } from "../support/live.js";
import { FABRIC_B } from "../support/staleness.js";
import {
  FABRICS,
  hostWithGroups,
  readsUse,
  SUDO_REFUSAL,
  twelveHosts,
  withSlots,
  withStrayHba,
} from "../support/used.js";
import { fileAndHost, fleetOf } from "../support/workspace.js";

const whatIf = async (space, ...args) => {
  const { status, stdout } = await space.run("what-if", ...args, "--format", "json");
  return { status, ...JSON.parse(stdout) };
};

test.each(["text", "markdown"])(
  "in %s, it says what runs on each LUN, and which of its paths are dead already",
  async (format) => {
    const { status, stdout } = await twelveHosts().run("what-if", "--fabric", "B", "--format", format);
    expect(stdout).toMatch(
      /db02 disk3 \(redo-a\), disk1, vgora: \/u01, \/oradata[^]*already failed: 0\/2\/1\/0\.0x50060e8006d7f900/,
    );
    expect(stdout).not.toMatch(/unused|mirror/);
    expect(status).toBe(2);
  },
);

test("a fabric is found in any slot, and a host that lacks a named HBA is named", async () => {
  const db02 = withSlots(withPaths(hostWithGroups(), 1, [0, 2], { condition: "failed" }), {
    "0/4/1/0": "0/9/0/1",
  });
  const space = fleetOf(FABRICS, { db01: sampleHost(), db02 });
  expect(await whatIf(space, "--fabric", "B")).toMatchObject({
    cutOff: [{ host: "db02", device: disk(1), use: "vgora: /u01, /oradata", deadPaths: { length: 2 } }],
    lacking: [],
  });
  expect(await space.run("what-if", "--hba", "0/4/1/0")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("db02 has no HBA 0/4/1/0"),
  });
});

test("--hba HOST:PATH fails that host's HBA alone", async () => {
  const space = twelveHosts();
  expect((await whatIf(space, "--hba", "db02:0/4/1/0")).cutOff).toHaveLength(2);
  expect(await whatIf(space, "--hba", "db01:0/4/1/0")).toMatchObject({ status: 0, cutOff: [], lacking: [] });
});

test.each([
  ["--hba", "db13:0/4/1/0", /db13 is not among the hosts/],
  ["--hba", "db02:0/4/1/1", /no path through the HBA 0\/4\/1\/1 on db02/],
  ["--fabric", "C", /no fabric C\n.*A, B/],
])("%s %s never looks safe", async (option, name, message) => {
  expect(await twelveHosts().run("what-if", option, name)).toMatchObject({
    ...failsWith(message),
    stdout: "",
  });
});

test("array controllers are counted apart", async () => {
  const { stdout } = await fileAndHost(FABRICS, sampleHost()).run("what-if", "--fabric", "A,B");
  expect(stdout).toMatch(
    /^Without fabric A, fabric B, 8 LUNs \(4 open\) and 1 array controller on 1 host would lose/,
  );
});

test("it cannot be told for a LUN that would be left with an HBA of unknown fabric", async () => {
  const state = withStrayHba(withPaths(sampleHost(), 2, [0, 2], { condition: "failed" }));
  state.luns[2].paths.at(-1).condition = "active";
  expect(await whatIf(fileAndHost(FABRICS, state), "--fabric", "B")).toMatchObject({
    status: 1,
    cutOff: [],
    unknown: [{ device: disk(2) }],
  });
});

describe("plan, apply and drift read the use only where a LUN is at stake", () => {
  const DEPTH = "version: 1\nluns: [{ match: { device: disk2 }, saved: { max_q_depth: 4 } }]";
  const limping = () => withPaths(hostWithGroups(), 1, [0, 2], { condition: "failed" });

  test.each([[["plan"]], [["drift"]], [["apply", "--yes"]], [["import"]], [["doctor"]]])(
    "%j reads none on a healthy host",
    async (args) => {
      const { space, host } = hostInMemory(hostWithGroups(), DEPTH);
      await space.run(...args);
      expect([host.calls.length > 5, host.calls.filter(readsUse)]).toEqual([true, []]);
    },
  );

  test("apply reads it before the reading on which its steps rely", async () => {
    const { space, host } = hostInMemory(limping(), FABRIC_B);
    const { status, stdout } = await space.run("apply", "--yes", "--allow", "last-path");
    expect([status, stdout]).toEqual([0, expect.stringContaining("disk1, vgora: /u01, /oradata")]);
    const between = host.calls.slice(
      host.calls.findLastIndex(readsUse),
      host.calls.findIndex((argv) => argv.includes("disable")),
    );
    expect(between).toContainEqual(["ioscan", "-P", "health"]);
  });

  test.each([
    [["plan"], 0],
    [["drift"], 2],
    [["apply", "--yes", "--allow", "last-path"], 0],
  ])("%j goes on where sudo refuses, and says so once", async (args, status) => {
    const { space, host } = hostInMemory(limping(), FABRIC_B);
    host.intercept = (argv, run) => (readsUse(argv) ? SUDO_REFUSAL : run());
    const result = await space.run(...args);
    expect([
      result.status,
      (result.stdout + result.stderr).match(/use of the disks is unknown/g).length,
      host.calls.filter(readsUse).length,
    ]).toEqual([status, 1, 1]);
  });
});

test("explain gives the use", async () => {
  expect((await fileAndHost("", hostWithGroups()).run("explain", "redo-a")).stdout).toContain(
    "Use: vgora: /u01, /oradata",
  );
});

test("a host with an HBA of unknown fabric is not said to lack a fabric", async () => {
  const space = fileAndHost('fabrics: { A: "0x50060e8006d7f900", B: "0x5000000000000001" }', sampleHost());
  expect(await whatIf(space, "--fabric", "B")).toMatchObject({
    lacking: [],
    hosts: [{ warningDetails: [{ code: "unknown-fabric" }] }],
  });
});
