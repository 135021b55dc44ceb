import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { mayWrite, runProgram } from "../../src/sim/programs.js";
import { coded, failsWithCode } from "../support/expect.js";
import { disk, sampleHost, tune, visibleState } from "../support/in-memory.js";
import { liveHost } from "../support/live.js";
import { MIXED_FILE, mixedHost } from "../support/scenarios.js";
import { FABRIC_B, failFabricAOfDisk2 } from "../support/staleness.js";
import { onSim } from "../support/workspace.js";

const MANY = "version: 1\nluns: [{ match: { vendor: HP }, saved: { esd_secs: 60 } }]";
test("a risk that --allow does not name refuses the whole host", async () => {
  const space = onSim(mixedHost(), MIXED_FILE);
  const { status, errors } = await space.json("apply", "--yes", "--allow", "last-path,disable-open-lun");
  expect([status, space.host()]).toEqual([1, mixedHost()]);
  expect(errors).toMatchObject([
    { code: "risk-refused", objects: [disk(6)], hint: expect.stringContaining("--allow enable-lun") },
  ]);
});

test("without --yes or a terminal, nothing is changed", async () => {
  const space = onSim(sampleHost(), MANY);
  expect(await space.run("apply")).toMatchObject({ status: 1, stderr: expect.stringContaining("--yes") });
  expect(space.host()).toEqual(sampleHost());
});

test("the last-path rule is judged again after this run's enables", async () => {
  const state = sampleHost();
  for (const index of [0, 2])
    Object.assign(state.luns[1].paths[index], { disabled: true, condition: "failed" });
  const space = onSim(
    state,
    "version: 1\npaths: [{ match: { hba: 0/2/1/0 }, state: enabled }, { match: { hba: 0/4/1/0 }, state: disabled }]",
  );
  expect(await space.json("apply", "--yes")).toMatchObject({
    status: 1,
    errors: [{ ...coded("risk-appeared", "step 3", "last-path"), objects: [disk(1)] }],
  });
  expect(
    space
      .host()
      .luns.flatMap(({ paths }) => paths)
      .filter(({ disabled }) => disabled),
  ).toEqual([]);
  expect((await space.run("apply", "--yes", "--allow", "last-path")).status).toBe(0);
});

test.each(["stderr", "stdout"])(
  "the host's refusal of a critical path stops the disables (errors on %s)",
  async (errors) => {
    const space = onSim(
      sampleHost({ errors }),
      "version: 1\npaths: [{ match: { hba: [0/1/1/0, 0/4/1/0] }, state: disabled }]",
    );
    expect(await space.json("apply", "--yes", "--allow", "last-path")).toMatchObject({
      status: 1,
      errors: [
        {
          code: errors === "stdout" ? "step-ineffective" : "step-failed",
          quote: expect.arrayContaining([expect.stringContaining("Critical Resource Analysis")]),
        },
      ],
    });
    expect(space.host()).toEqual(sampleHost({ errors }));
  },
);

test("--allow for the LUNs that a plan marks does not cover one that turns up later", async () => {
  const yaml =
    "version: 1\naliases: { disk1: a }\npaths: [{ match: { hba: [0/4/1/0, 0/5/1/0] }, state: disabled }]";
  const { host, space } = await liveHost(sampleHost(), yaml);
  host.intercept = (argv, run) => (mayWrite(argv) && failFabricAOfDisk2(host.state), run());
  const { status, errors } = await space.json("apply", "--yes", "--allow", "last-path");
  expect([status, errors, host.writes.length]).toMatchObject([
    1,
    [{ code: "risk-appeared", objects: [disk(2)] }],
    1,
  ]);
});

test("a disable that reads as a failure is still undone", async () => {
  const { host, space } = await liveHost(sampleHost({ disabledPathState: "FAILED" }), FABRIC_B);
  host.intercept = (argv, run) =>
    argv[0] === "ioscan" ? { ...run(), stdout: run().stdout.replaceAll("disabled", "offline") } : run();
  expect((await space.run("apply", "--yes", "--rollback")).status).toBe(1);
  expect([host.writes.length, host.state.luns]).toEqual([2, sampleHost().luns]);
});

test("a LUN's value is not reset until its scope's is known to hold", async () => {
  const yaml = "version: 1\nscopes: [{ driver: esdisk, saved: { esd_secs: 9 } }]\nprune: true";
  const { host, space } = await liveHost(
    tune(sampleHost(), "save_attr -D /dev/rdisk/disk1 -a esd_secs=9"),
    yaml,
  );
  host.intercept = (argv, run) => (mayWrite(argv) ? runProgram(structuredClone(host.state), argv) : run());
  expect([(await space.run("apply", "--yes")).status, host.writes.length]).toEqual([1, 1]);
});

test("old values that come back with a new scope are pointed out", async () => {
  const state = { ...sampleHost(), deletedScopes: { "/escsi/esdisk/0x0/HP      ": { esd_secs: "5" } } };
  const { warnings, stderr } = await onSim(state, "version: 1\nscopes: [{ vendor: HP }]").json(
    "apply",
    "--yes",
  );
  expect(warnings).toMatchObject([coded("saved-value-left", "esd_secs", "5")]);
  expect(stderr).toContain(warnings[0].summary);
});

test("a value that did not stick shows wanted and got, and can be rolled back", async () => {
  const space = onSim(
    sampleHost({ longAlias: "truncated" }),
    `version: 1\naliases: { disk1: ${"a".repeat(70)} }`,
  );
  expect(await space.json("apply", "--yes", "--rollback")).toMatchObject(
    failsWithCode("step-ineffective", "a".repeat(70), "a".repeat(64)),
  );
  expect(visibleState(space.host())).toBe(visibleState(sampleHost()));
});

test("a step that is applied in part is said to be, and is rolled back", async () => {
  const state = tune(sampleHost({ aliasCharacters: "plain" }), "save_attr -D /dev/rdisk/disk1 -a esd_secs=5");
  const space = onSim(
    state,
    "version: 1\nluns: [{ match: { device: disk1 }, saved: { esd_secs: 6, alias: a+b } }]",
  );
  expect(await space.run("apply", "--yes", "--rollback")).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("changed something all the same"),
  });
  expect(space.host()).toEqual(state);
});

test("a simulated host has a lock too", async () => {
  const space = onSim(sampleHost(), MANY);
  space.write(`host.json.lock/${process.ppid}`, "this test");
  expect(await space.json("apply", "--yes", "--lock-timeout", "0")).toMatchObject(
    failsWithCode("locked", "this test"),
  );
  space.write(`host.json.lock/${process.ppid}`, "");
  expect((await space.run("apply", "--yes", "--lock-timeout", "0")).status).toBe(0);
});

test.each([
  ["scsicfg.yaml", /not a journal/],
  ["scsicfg.yaml/journal", /Cannot write the journal/],
])("no step is sent without a journal: %s", async (journal, message) => {
  const space = onSim(sampleHost(), MANY);
  expect(await space.run("apply", "--yes", "--journal", journal)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(message),
  });
  expect([space.host(), space.read("scsicfg.yaml")]).toEqual([
    sampleHost(),
    expect.stringMatching(/host.json$/),
  ]);
});

test.each([
  ["nothing", 0, 0, []],
  ["saved", 1, 2, [coded("step-ineffective", "16", "disk1", "8")]],
])(
  "a saved value that only the parent's running value hides, where a reset leaves %s",
  async (resetLeaves, applied, after, errors) => {
    const space = onSim(
      tune(
        sampleHost({ resetLeaves }),
        "set_attr -N /escsi/esdisk -a max_q_depth=16",
        "save_attr -D /dev/rdisk/disk1 -a max_q_depth=16",
      ),
      "version: 1\nluns: [{ match: { device: disk1 }, saved: { max_q_depth: default } }]",
    );
    expect((await space.run("drift")).stdout).toMatch(/not saved\n.*disk1: wanted default/);
    expect(await space.json("apply", "--yes")).toMatchObject({
      status: applied,
      errors,
      ...(applied === 0 && { warnings: [] }),
    });
    expect((await space.run("drift")).status).toBe(after);
  },
);

test("two applies in one process take turns, and each has a journal of its own", async () => {
  const space = onSim(sampleHost(), MANY);
  space.write("other.yaml", "version: 1\ntarget: sim:host.json\naliases: { disk1: a }");
  space.clock.now = () => 0;
  const applies = [[], [], ["-f", "other.yaml"]].map((file) => space.callJson("apply", "--yes", ...file));
  const outcomes = (await Promise.all(applies)).map(
    ({ hosts: [{ result }] }) => `${result.outcome} ${result.steps.length}`,
  );
  expect(outcomes.sort()).toEqual(["changed 1", "changed 7", "in-sync 0"]);
  expect(readdirSync(space.path(".scsicfg"))).toHaveLength(2);
});
