// What a revert or a rollback restores, what it leaves alone, and what it notes as undone.
import { expect, test } from "vitest";
import { readJournal } from "../../src/apply/journal/read.js";
import { planRevert, requireNoConflict } from "../../src/plan/revert/revert.js";
import { mayWrite } from "../../src/sim/programs.js";
import { coded } from "../support/expect.js";
import {
  commandsOf,
  disk,
  planOn,
  problemsFrom,
  readWhole,
  runAll,
  sampleHost,
  tune,
  tuning,
  withPaths,
} from "../support/in-memory.js";
import { hostInMemory } from "../support/live.js";
import { REFUSAL } from "../support/watched-host.js";

const host = () => sampleHost({}, 2);
const [D1, D2] = [1, 2].map((instance) => `-D ${disk(instance)}`);
const PATH = host().luns[1].paths[1].address;
const VENDOR = "/escsi/esdisk/0x0/HP      ";
const N = `-N '${VENDOR}'`;
const disk1 = (what) => `luns: [{ match: { device: disk1 }, ${what} }]`;
const DEPTH = disk1("saved: { max_q_depth: 4 }");
const SCOPE = "scopes: [{ vendor: HP, saved: { max_q_depth: 4 } }]";
const DISABLE = `paths: [{ match: { path: ${PATH} }, state: disabled }]`;
const nothing = () => undefined;
const parentRuns = (depth) => `set_attr -N /escsi/esdisk -a max_q_depth=${depth}`;
const resetOn = (object) => `save_attr ${object} -a max_q_depth=default`;
const replace = (state) => (state.luns[1].wwid = "0x1111111111111111");

/** Applies the file, changes the host, and plans the revert from steps that each have `facts`. */
async function revertAfter(prepare, yaml, change, facts = {}) {
  const state = host();
  prepare(state);
  const plan = await planOn(state, yaml);
  runAll(state, plan);
  change(state);
  const steps = plan.operations.map((operation, index) => ({
    number: index + 1,
    operation,
    result: { outcome: "done" },
    ...(typeof facts === "function" ? facts(index + 1) : facts),
  }));
  return planRevert(steps, await readWhole(state));
}

test.each([
  ["nothing has changed", nothing, DEPTH, nothing, [resetOn(D1)]],
  ["it is undone by hand", nothing, DEPTH, tuning(resetOn(D1)), []],
  ["it is undone by hand, and the parent has moved", nothing, DEPTH, tuning(resetOn(D1), parentRuns(2)), []],
  [
    "a reset by hand has left the inherited value saved",
    (state) => (state.switches.resetLeaves = "saved"),
    DEPTH,
    tuning(resetOn(D1)),
    [resetOn(D1)],
  ],
  [
    "the apply's reset left a saved value, and the parent has moved",
    (state) => (tune(state, `save_attr ${D1} -a max_q_depth=2`).switches.resetLeaves = "saved"),
    disk1("saved: { max_q_depth: default }"),
    tuning(parentRuns(3)),
    [`save_attr ${D1} -a max_q_depth=2`],
  ],
  [
    "a revert stopped between the saved and the running value",
    tuning(`save_attr ${D1} -a max_q_depth=2`, `set_attr ${D1} -a max_q_depth=3`),
    DEPTH,
    tuning(`save_attr ${D1} -a max_q_depth=2`),
    [`set_attr ${D1} -a max_q_depth=3`],
  ],
  [
    "a revert stopped between a reset and the running value",
    tuning(`set_attr ${D1} -a max_q_depth=3`),
    disk1("saved: { max_q_depth: 4 }, runtime: { max_q_depth: 3 }"),
    tuning(resetOn(D1)),
    [`set_attr ${D1} -a max_q_depth=3`],
  ],
  ["the new scope is deleted by hand", nothing, SCOPE, tuning(`-f ddr_del ${N}`), []],
  [
    "the new scope's parent has moved",
    nothing,
    SCOPE,
    tuning("set_attr -N /escsi/esdisk -a esd_secs=5"),
    [resetOn(N), `-f ddr_del ${N}`],
  ],
  [
    "a scope was deleted",
    tuning(`-f ddr_add ${N}`, `save_attr ${N} -a max_q_depth=2`),
    "scopes: [{ vendor: HP, state: absent }]",
    nothing,
    [`-f ddr_add ${N}`, `save_attr ${N} -a max_q_depth=2`],
  ],
])("a revert has no conflict where %s", async (_name, prepare, yaml, change, commands) => {
  const revert = await revertAfter(prepare, yaml, change);
  expect([commandsOf(revert), revert.warnings]).toEqual([commands, []]);
  expect(revert.operations.filter(({ reason }) => reason !== "revert")).toEqual([]);
});

const left = (now, was) => `max_q_depth of ${disk(1)} is now ${now}, and the apply left it at ${was}`;

test.each([
  [
    nothing,
    DEPTH,
    tuning(`save_attr ${D1} -a max_q_depth=5`, `set_attr ${D1} -a max_q_depth=4`),
    left("4 (saved as 5)", "4"),
  ],
  [
    tuning(`save_attr ${D1} -a max_q_depth=2`),
    DEPTH,
    tuning(resetOn(D1), `set_attr ${D1} -a max_q_depth=4`),
    left("4 (not saved)", "4"),
  ],
  [
    tuning(`save_attr ${D1} -a max_q_depth=2`),
    DEPTH,
    tuning(`save_attr ${D1} -a max_q_depth=8`, `set_attr ${D1} -a max_q_depth=4`),
    left("4 (saved as 8)", "4"),
  ],
  [
    tuning(`save_attr ${D1} -a max_q_depth=2`),
    disk1("saved: { max_q_depth: default }"),
    tuning(`save_attr ${D1} -a max_q_depth=5`, `set_attr ${D1} -a max_q_depth=8`),
    left("8 (saved as 5)", "8 (not saved)"),
  ],
  [
    tuning(`save_attr ${D1} -a max_q_depth=8`),
    DEPTH,
    tuning(parentRuns(3), `set_attr ${D1} -a max_q_depth=3`),
    left("3 (saved as 4)", "4"),
  ],
  [
    tuning(`set_attr ${D1} -a max_q_depth=2`),
    disk1("runtime: { max_q_depth: 4 }"),
    tuning(resetOn(D1)),
    left("8 (not saved)", "4 (not saved)"),
  ],
  [
    nothing,
    disk1("saved: { max_q_depth: 4 }, runtime: { max_q_depth: 6 }"),
    tuning(`set_attr ${D1} -a max_q_depth=5`),
    left("5 (saved as 4)", "6 (saved as 4)"),
  ],
  [
    nothing,
    DEPTH,
    (state) => (state.luns[1].unreadable = true),
    `max_q_depth of ${disk(1)} can no longer be read`,
  ],
  [tuning(`-f ddr_add ${N}`), SCOPE, tuning(`-f ddr_del ${N}`), `scope "${VENDOR}" has been deleted`],
  [
    nothing,
    "scopes: [{ vendor: HP }]",
    tuning(`set_attr ${N} -a esd_secs=5`),
    `scope "${VENDOR}", which the apply added, now also holds esd_secs 5, and so cannot be deleted`,
  ],
  [
    nothing,
    "scopes: [{ vendor: HP }]",
    tuning(`save_attr ${N} -a esd_secs=5`, `set_attr ${N} -a esd_secs=30`),
    `scope "${VENDOR}", which the apply added, now also holds esd_secs 30, and so cannot be deleted`,
  ],
  [nothing, DISABLE, replace, expect.stringContaining("now leads to WWID 0x1111")],
  [nothing, disk1("identifier: a"), replace, expect.stringContaining("now leads to WWID 0x1111")],
])("conflict %# is named, and nothing is written over it", async (prepare, yaml, change, conflict) => {
  const { operations, conflicts, contested } = await revertAfter(prepare, yaml, change);
  expect([operations, [...conflicts], contested.size]).toEqual([[], [conflict], 1]);
});

test("another object's write does not excuse a value that a new scope has gained", async () => {
  const revert = await revertAfter(
    nothing,
    `scopes: [{ vendor: HP }]\n${DEPTH}`,
    tuning(`save_attr ${N} -a max_q_depth=5`),
  );
  expect([commandsOf(revert), revert.conflicts.size]).toEqual([[resetOn(D1)], 1]);
});

test("conflicts are errors with one hint, and a restored alias that is taken is a warning", async () => {
  const revert = await revertAfter(
    tuning(`save_attr ${D1} -a alias=old`),
    disk1("saved: { alias: new, max_q_depth: 4, esd_secs: 4 }"),
    tuning(`save_attr ${D2} -a alias=old`, `set_attr ${D1} -a max_q_depth=5 -a esd_secs=5`),
  );
  expect(await problemsFrom(() => requireNoConflict(revert))).toEqual([
    { code: "changed-since", summary: expect.stringContaining("max_q_depth") },
    {
      code: "changed-since",
      summary: expect.stringContaining("esd_secs"),
      hint: expect.stringContaining("--skip-changed"),
    },
  ]);
  expect(revert.warnings.at(-1)).toEqual({ code: "name-clash", summary: expect.stringContaining('"old"') });
});

const cameBack = (condition) => (state) => withPaths(state, 1, [1], { disabled: false, condition });

test.each([
  [{ outcome: "unknown" }, "failed", 1],
  [{ outcome: "unknown" }, "active", 0],
  [{ outcome: "done" }, "failed", 0],
  [{ outcome: "failed", effect: "none" }, "failed", 0],
  [{ outcome: "not-tried" }, "failed", 0],
])("after a disable with %o, a path that reads as %s gets %i enables", async (result, condition, enables) => {
  expect((await revertAfter(nothing, DISABLE, cameBack(condition), { result })).operations).toHaveLength(
    enables,
  );
});

test("a dead path whose enable has no known outcome is disabled again", async () => {
  const revert = await revertAfter(
    (state) => withPaths(state, 1, [1], { disabled: true, condition: "failed" }),
    DISABLE.replace("disabled", "enabled"),
    nothing,
    { result: { outcome: "unknown" } },
  );
  expect(commandsOf(revert)).toEqual([`-f disable -H ${PATH}`]);
});

test("a step that changed nothing is not undone once someone else has done the same", async () => {
  const noEffect = { result: { outcome: "failed", effect: "none" } };
  for (const yaml of [DEPTH, DISABLE, disk1("runtime: { max_q_depth: 4, esd_secs: 4 }")])
    expect((await revertAfter(nothing, yaml, nothing, noEffect)).operations, yaml).toEqual([]);
});

test("an earlier step on the object counts, though the values are back to what it found", async () => {
  const revert = await revertAfter(
    tuning(`set_attr ${D1} -a max_q_depth=3`),
    disk1("saved: { max_q_depth: 4 }, runtime: { max_q_depth: 5 }"),
    nothing,
    (number) => ({ result: { outcome: "done", effect: number === 1 ? "none" : "some" } }),
  );
  expect(commandsOf(revert)).toEqual([resetOn(D1), `set_attr ${D1} -a max_q_depth=3`]);
});

test.each([
  [(number) => ({ undone: number === 1 }), "1 step"],
  [(number) => ({ undone: number === 1, undoneAttributes: ["esd_secs"] }), "1 step and part of 2 steps"],
  [(number) => (number === 1 ? { undoneAttributes: ["esd_secs"] } : {}), "part of 1 step"],
])("what is undone already is counted (%#)", async (facts, words) => {
  const yaml = "luns: [{ match: { driver: esdisk }, saved: { max_q_depth: 4, esd_secs: 4 } }]";
  expect((await revertAfter(nothing, yaml, nothing, facts)).warnings).toEqual([
    coded("already-undone", `shows ${words} as`),
  ]);
});

/** Applies with --rollback. The write of `max_lunid` is refused, after `meanwhile`, and so is each that `refuses` picks. */
async function rolledBack(
  state,
  yaml,
  { meanwhile = nothing, beforeRollback = nothing, refuses = nothing, flags = [] } = {},
) {
  const { host: live, space } = hostInMemory(
    state,
    `version: 1\nglobal: { saved: { max_lunid: 9 } }\n${yaml}`,
  );
  live.intercept = (argv, run) => {
    // Only the rollback lists the LUNs again.
    if (live.writes.length > 0 && argv.includes("lun")) beforeRollback(live.state);
    if (argv.includes("max_lunid=9")) return (meanwhile(live.state), REFUSAL);
    return refuses(argv.join(" ")) ? REFUSAL : run();
  };
  const { stdout } = await space.call(
    "apply",
    "--yes",
    "--rollback",
    "--journal",
    "j",
    "--format",
    "json",
    ...flags,
  ).finished;
  const [{ result, errors }] = JSON.parse(stdout).hosts;
  const steps = [...readJournal(space.fs, "j")[0].hosts.values().next().value.steps.values()];
  return {
    state: live.state,
    rollback: result.rollback,
    errors: errors.slice(1),
    undone: steps.map(({ undone, undoneAttributes }) => undone ?? undoneAttributes ?? false),
  };
}

const TWO_LUNS = "luns: [{ match: { device: [disk1, disk2] }, saved: { max_q_depth: 4, esd_secs: 4 } }]";
const ENABLE_B = "paths: [{ match: { hba: 0/4/1/0 }, state: enabled }]";
const withoutB = () => withPaths(host(), 1, [1, 3], { disabled: true });
const failA = (state) => withPaths(state, 1, [0, 2], { condition: "failed" });

test("a whole rollback notes every step as undone", async () => {
  expect(await rolledBack(host(), TWO_LUNS)).toMatchObject({
    rollback: "done",
    errors: [],
    undone: [true, true, true],
  });
});

test("a rollback that is refused half way notes only what it has read back", async () => {
  const refuses = (line) => line.includes("disk2") && line.includes("=default");
  expect(await rolledBack(host(), TWO_LUNS, { refuses })).toMatchObject({
    rollback: "failed",
    undone: [true, false, false],
  });
});

test("a rollback leaves, and names, a value that someone else has changed", async () => {
  expect(
    await rolledBack(host(), TWO_LUNS, { beforeRollback: tuning(`set_attr ${D1} -a esd_secs=5`) }),
  ).toMatchObject({
    rollback: "failed",
    errors: [coded("changed-since", "rollback", "esd_secs", "disk1")],
    undone: [["max_q_depth"], true, true],
  });
});

test("a rollback that leaves a LUN's enables still restores its values", async () => {
  const { state, ...rest } = await rolledBack(withoutB(), `${ENABLE_B}\n${DEPTH}`, { meanwhile: failA });
  expect(rest).toMatchObject({
    errors: [
      {
        ...coded("left-in-place", "enables", "last-path"),
        objects: [disk(1)],
        hint: expect.stringContaining("`revert`"),
      },
    ],
    undone: [false, false, true, true],
  });
  expect(state.luns[1].values.saved).toEqual({});
});

test.each([
  ["had no I/O, and is as closed as it was", false, false, [], true],
  ["had no I/O, and was open all along", true, true, [], true],
  ["has been opened", false, true, [], false],
  ["has been opened, and --allow accepts that", false, true, ["--allow", "last-path"], true],
])(
  "a rollback takes back the only paths of a LUN that %s",
  async (_name, wasOpen, isOpen, flags, takesThem) => {
    const state = failA(withoutB());
    state.luns[1].open = wasOpen;
    const after = await rolledBack(state, ENABLE_B, {
      flags,
      meanwhile: ({ luns }) => (luns[1].open = isOpen),
    });
    expect(after.state.luns[1].paths[3].disabled).toBe(takesThem);
  },
);

test.each([
  [[], true, "failed", [{ ...coded("left-in-place", "disable", "enable-lun"), objects: [disk(2)] }]],
  [["--allow", "enable-lun"], false, "done", []],
])(
  "a rollback %j leaves disabled a LUN that this run may not have disabled: %s",
  async (flags, stays, rollback, left) => {
    const {
      host: live,
      space,
      dropConnection,
    } = hostInMemory(
      withPaths(host(), 2, [1], { disabled: true }),
      "version: 1\nluns: [{ match: { device: disk2 }, state: disabled, saved: { alias: a } }]",
    );
    live.intercept = (argv, run) => (argv.includes("disable") ? (run(), dropConnection(), REFUSAL) : run());
    const { hosts, errors } = await space.callJson("apply", "--yes", "--rollback", ...flags);
    expect([live.state.luns[2].disabled, hosts[0].result.rollback, errors.slice(1)]).toMatchObject([
      stays,
      rollback,
      left,
    ]);
  },
);

test("no rollback starts where no step was sent", async () => {
  const { host: live, space } = hostInMemory(host(), `version: 1\n${DISABLE}`);
  live.time = NaN;
  const { stdout } = await space.call("apply", "--yes", "--rollback", "--format", "json").finished;
  expect(JSON.parse(stdout).hosts[0].result).toEqual({
    outcome: "failed",
    steps: [{ outcome: "not-tried" }],
  });
});

test("a revert that fails notes in the apply's journal only what it has undone", async () => {
  const { host: live, space } = hostInMemory(host(), `version: 1\n${TWO_LUNS}`);
  await space.call("apply", "--yes", "--journal", "j").finished;
  live.intercept = (argv, run) => (mayWrite(argv) && argv.includes(disk(2)) ? REFUSAL : run());
  expect((await space.call("revert", "j", "--yes").finished).status).toBe(1);
  expect(JSON.parse(space.read("j").trim().split("\n").at(-1)).undone).toEqual({
    run: 1,
    runKey: expect.any(String),
    steps: [1],
  });
});
