import { expect, test } from "vitest";
import { disk, sampleHost, tune } from "../support/in-memory.js";
import { liveHost } from "../support/live.js";
import { REFUSAL } from "../support/watched-host.js";
import { fileAndHost } from "../support/workspace.js";

function busyHost() {
  const state = tune(sampleHost(), `set_attr -D ${disk(4)} -a load_bal_policy=weighted_rr`);
  const [first, second] = state.luns[4].paths;
  first.counts = { "Queue full status": 1207, "Select Timeout status": 5, "IO Timeout status": 3 };
  second.condition = "failed";
  return state;
}

test("each path has its state, weight and counts, and no other LUN's are read", async () => {
  const { host, space } = await liveHost(busyHost(), "version: 1\naliases: { disk4: redo }");
  const { status, stdout } = await space.run("explain", "redo", "max_q_depth", "--stats");
  expect(status).toBe(0);
  expect(stdout).toMatch(
    /QUEUE FULL +TIME-OUTS\n +0\/2\S+ +active +1 +1207 +3\n +0\/2\S+ +standby +1 +0 +0\n +0\/4\S+ +failed/,
  );
  expect(stdout).toContain("a max_q_depth of 8 on each path");
  expect(host.calls.filter((argv) => argv.includes("get_stat"))).toHaveLength(4);
  host.calls.length = 0;
  expect((await space.run("explain", "redo")).stdout).not.toContain("QUEUE FULL");
  expect(host.calls.flat()).not.toContain("get_stat");
});

test("a count that the host does not show is not 0, and none at all is an error", async () => {
  const { host, space } = await liveHost(busyHost(), "version: 1");
  host.intercept = (_argv, run) => ({ ...run(), stdout: run().stdout.replace(/^IO Timeout.*\n/m, "") });
  expect(await space.run("explain", "disk4", "--stats")).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/1207 +\?\n/),
  });
  host.intercept = (argv, run) => (argv.includes("get_stat") ? REFUSAL : run());
  expect(await space.run("explain", "disk4", "--stats")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/no counts[^]*not today/),
  });
});

test("a snapshot is refused", async () => {
  const space = fileAndHost("", busyHost());
  await space.run("snapshot", "--out", "s");
  expect(await space.run("explain", "disk4", "--stats", "--target", "snapshot:s")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("needs a live host"),
  });
});
