import { expect, test } from "vitest";
import { Consent } from "../../src/apply/consent.js";
import { differencesSincePlan } from "../../src/plan/safety/stale.js";
import { mayWrite } from "../../src/sim/programs.js";
import { coded, failsWithCode } from "../support/expect.js";
import { disk, planOn, readWhole, sampleHost, tune, weigh, withPaths } from "../support/in-memory.js";
import { hostInMemory } from "../support/live.js";
import { REFUSAL } from "../support/watched-host.js";

// What apply and revert check again once they hold the lock, and what a failed read-back leads to.

const ALIAS = "version: 1\naliases: { disk2: a }";
const failFirstPath = (state) => withPaths(state, 1, [0], { condition: "failed" });

/** `change` happens while the question waits. */
function asking(live, change, ...args) {
  live.space.answer = () => (change(live.host.state), "yes");
  return live.space.callJson(...args);
}

test.each([
  [["--fail-on", "path-unhealthy"], 0, [coded("failing-finding", "the plan has")]],
  [[], 1, []],
])(
  "a path that fails during the question, with %j, lets %i writes through",
  async (flags, writes, errors) => {
    const live = hostInMemory(sampleHost({}, 2), ALIAS);
    expect([
      (await asking(live, failFirstPath, "apply", ...flags)).errors,
      live.host.writes.length,
    ]).toMatchObject([errors, writes]);
  },
);

test("an alias that another LUN takes during the question stops an apply, and no revert", async () => {
  const taking = (alias) => (state) => tune(state, `save_attr -D ${disk(1)} -a alias=${alias}`);
  const live = hostInMemory(tune(sampleHost({}, 2), `save_attr -D ${disk(2)} -a alias=old`), ALIAS);
  expect(await asking(live, taking("a"), "apply")).toMatchObject(failsWithCode("stale-plan"));
  taking("default")(live.host.state);
  await live.space.call("apply", "--yes", "--journal", "j").finished;
  expect((await asking(live, taking("old"), "revert", "j")).status).toBe(0);
});

test.each([
  ["is found", failFirstPath, "failing-finding", "done"],
  [
    "cannot be ruled out",
    (state) => withPaths(state, 1, [0], { condition: "testing" }),
    "cannot-judge",
    undefined,
  ],
])("a finding of --fail-on that %s after the steps", async (_name, change, code, rollback) => {
  const { host, space } = hostInMemory(sampleHost({}, 2), ALIAS);
  host.intercept = (argv, run) => (mayWrite(argv) && change(host.state), run());
  const { errors, hosts } = await space.callJson(
    "apply",
    "--yes",
    "--rollback",
    "--fail-on",
    "path-unhealthy",
  );
  expect([errors.map((error) => error.code), hosts[0].result.rollback]).toEqual([[code], rollback]);
});

test("consent holds only on the host whose plan marks the LUN", async () => {
  const state = sampleHost({}, 2);
  const { operations } = await planOn(
    tune(state, `-f disable -D ${disk(2)}`),
    "luns: [{ match: { device: disk2 }, state: enabled }]",
  );
  const lun = (await readWhole(state)).luns.get(disk(2));
  const consent = new Consent([{ name: "db01", operations }], ["enable-lun"], "question");
  expect([
    consent.accepts("db01", "enable-lun", lun),
    consent.accepts("db02", "enable-lun", lun),
    consent.refusals("db02"),
  ]).toEqual([true, false, []]);
});

test("a risk that --allow accepts for any LUN does not make a plan stale", async () => {
  const state = sampleHost({}, 2);
  const { operations } = await planOn(state, "paths: [{ match: { hba: 0/4/1/0 }, state: disabled }]");
  const observed = await readWhole(withPaths(state, 1, [0, 2], { condition: "failed" }));
  expect(
    [true, false].map(
      (answer) => differencesSincePlan(operations, observed, { accepts: () => answer }).length,
    ),
  ).toEqual([0, 1]);
});

test("a rollback that stops names the steps that it has not undone", async () => {
  const { host, space } = hostInMemory(
    sampleHost({}, 3),
    "version: 1\naliases: { disk1: a, disk2: b, disk3: c }\nglobal: { saved: { max_lunid: 9 } }",
  );
  host.intercept = (argv, run) =>
    /max_lunid=9|disk2 -a alias=default/.test(argv.join(" ")) ? REFUSAL : run();
  expect((await space.callJson("apply", "--yes", "--rollback")).errors.at(-1)).toMatchObject({
    ...coded("left-in-place", /undone steps 2 [^,]*, 3 [^,]*$/),
    hint: expect.stringContaining("`revert`"),
  });
});

test("a rollback keeps a new scope whose policy keeps a LUN's I/O, and says why", async () => {
  const state = tune(
    weigh(sampleHost({}, 2), 1, [1, 0, 0, 0]),
    "save_attr -N /escsi/esdisk -a load_bal_policy=weighted_rr",
  );
  const { host, space } = hostInMemory(
    state,
    "version: 1\nscopes: [{ vendor: HP, saved: { load_bal_policy: round_robin } }]\nglobal: { saved: { max_lunid: 9 } }",
  );
  host.intercept = (argv, run) =>
    argv.includes("max_lunid=9") ? (failFirstPath(host.state), REFUSAL) : run();
  const { errors } = await space.callJson("apply", "--yes", "--rollback");
  expect(errors.slice(1)).toMatchObject([
    coded("left-in-place", "scope", "with its load_bal_policy", disk(1)),
  ]);
  expect(host.writes.flat()).not.toContain("ddr_del");
});
