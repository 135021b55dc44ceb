// A LUN that was read as NO_HW can be back, and in use, when its path is disabled.
import { expect, test } from "vitest";
import { unpresentLun } from "../../src/sim/hardware.js";
import { mayWrite } from "../../src/sim/programs.js";
import { coded, including } from "../support/expect.js";
import { disk, sampleHost, tune } from "../support/in-memory.js";
import { liveHost } from "../support/live.js";
import { REFUSAL } from "../support/watched-host.js";

const { address } = sampleHost().luns[2].paths[1];
const wanting = (state) => `version: 1
paths: [{ match: { path: "${address}" }, state: ${state} }]
luns: [{ match: { device: disk1 }, saved: { max_q_depth: 4 } }]`;

function comeBackOverOnePath(lun) {
  Object.assign(lun, { gone: false, open: true });
  lun.paths[1].condition = "active";
}

test("a saved plan is stale once a LUN whose path it disables is gone", async () => {
  const { host, space } = await liveHost(sampleHost(), wanting("disabled"));
  await space.run("plan", "--out", "plan.json");
  unpresentLun(host.state.luns[2]);
  const { errors } = await space.json("apply", "--plan", "plan.json");
  expect([errors, host.writes]).toMatchObject([[coded("stale-plan", "last-path", "disk2")], []]);
});

test.each([["apply --yes"], ["plan --format sh"]])(
  "%s refuses a named path of a gone LUN",
  async (command) => {
    const { host, space } = await liveHost(sampleHost(), wanting("disabled"));
    unpresentLun(host.state.luns[2]);
    const { stderr } = await space.run(...command.split(" "));
    expect([stderr, host.writes]).toEqual([expect.stringContaining("--allow last-path"), []]);
  },
);

test("a rollback leaves its only path to a LUN that went and came back", async () => {
  const state = tune(sampleHost(), `-f disable -H ${address}`);
  const { host, space } = await liveHost(state, wanting("enabled"));
  const lun = host.state.luns[2];
  host.intercept = (argv, run) => {
    if (!mayWrite(argv) || argv.includes("enable")) return run();
    if (argv.includes("max_q_depth=4")) return (run(), unpresentLun(lun), REFUSAL);
    comeBackOverOnePath(lun);
    return run();
  };
  const {
    hosts: [{ errors, result, findings }],
  } = await space.json("apply", "--yes", "--rollback");
  expect([errors, lun.paths[1].disabled]).toEqual([
    including({ code: "left-in-place", objects: [disk(2)] }),
    false,
  ]);
  expect([result.rollback, JSON.stringify(findings)]).toEqual([
    "failed",
    expect.not.stringContaining("NO_HW"),
  ]);
});
