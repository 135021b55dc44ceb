import { expect, test } from "vitest";
import { including } from "../support/expect.js";
import { disk, sampleHost, tune, withPaths } from "../support/in-memory.js";
import { hostWithGroups } from "../support/used.js";
import { fileAndHost, fleetOf } from "../support/workspace.js";

test("a value that is hidden from the moment the plan writes it is the plan's doing", async () => {
  const state = tune(sampleHost(), `save_attr -D ${disk(2)} -a max_q_depth=2`);
  const space = fileAndHost("scopes: [{ driver: esdisk, saved: { max_q_depth: 16 } }]", state);
  expect((await space.json("plan")).hosts[0].findings).toEqual(
    including({ code: "shadowed", effect: "causes" }),
  );
  await space.run("apply", "--yes");
  expect((await space.json("plan")).hosts[0].findings).toEqual(
    including({ code: "shadowed", effect: "keeps" }),
  );
});

test("a plan that gives a LUN its I/O back says so", async () => {
  const space = fileAndHost(
    "paths: [{ match: { hba: 0/4/1/0 }, state: enabled }]",
    withPaths(hostWithGroups(), 1, [0, 1, 2, 3], { disabled: true }),
  );
  expect((await space.run("plan")).stdout).toMatch(
    /it fixes lun-unreachable[^]*this plan fixes it.*\n +db01 disk1, vgora/,
  );
});

const findingsOfPlan = async (yaml, state) => (await fileAndHost(yaml, state).json("plan")).hosts[0].findings;
const disabling = (...paths) =>
  `paths: [{ match: { path: [${paths.map(({ address }) => address).join(", ")}] }, state: disabled }]`;

test("a value that was hidden before stays old news when the plan changes it", async () => {
  const state = tune(
    sampleHost(),
    `save_attr -D ${disk(2)} -a max_q_depth=2`,
    "save_attr -N /escsi/esdisk -a max_q_depth=32",
  );
  expect(await findingsOfPlan("scopes: [{ driver: esdisk, saved: { max_q_depth: 16 } }]", state)).toEqual(
    including({ code: "shadowed", effect: "keeps" }),
  );
});

test("leaving a LUN with a failed path only standby ones is news", async () => {
  const state = withPaths(sampleHost(), 4, [0], { condition: "failed" });
  const { stdout } = await fileAndHost(disabling(state.luns[4].paths[1]), state).run("plan");
  expect(stdout).toMatch(/^.*it worsens path-unhealthy[^]*only standby paths/);
});

test("enabling a LUN whose paths have failed keeps the advice about its paths", async () => {
  const state = withPaths(sampleHost(), 2, [0, 1, 2, 3], { condition: "failed" });
  state.luns[2].disabled = true;
  expect(await findingsOfPlan("luns: [{ match: { device: disk2 }, state: enabled }]", state)).toEqual(
    including({
      code: "lun-unreachable",
      effect: "causes",
      hint: expect.stringContaining("Check the links"),
    }),
  );
});

test("hosts that disagree by a value which the plan writes are news", async () => {
  const space = fleetOf(
    "checks: { same_on_shared_luns: max_q_depth }",
    { db01: tune(sampleHost(), `save_attr -D ${disk(1)} -a max_q_depth=9`), db02: sampleHost() },
    { db01: "luns: [{ match: { device: disk1 }, saved: { max_q_depth: 1 } }]" },
  );
  const [{ findings, mended }] = (await space.json("plan")).hosts;
  expect([findings, mended]).toEqual([including({ code: "hosts-disagree", effect: "causes" }), undefined]);
});

test("an HBA is not lost because the plan disables the paths that work", async () => {
  const state = withPaths(sampleHost({}, 1), 1, [1, 3], { condition: "failed" });
  const working = state.luns.at(-1).paths.filter(({ address }) => address.startsWith("0/4/1/0"));
  expect((await findingsOfPlan(disabling(...working), state)).map(({ code, lost }) => [code, lost])).toEqual(
    Array(2).fill(["path-unhealthy", undefined]),
  );
});
