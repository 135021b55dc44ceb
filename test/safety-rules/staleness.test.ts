// Each change of a host that makes a plan stale, in its own words, and the like changes that do not.
import { expect, test } from "vitest";
import { requireFresh } from "../../src/apply/checks.js";
import { Instant } from "../../src/apply/timed-reading.js";
import { lunSubject } from "../../src/objects/lun.js";
import { pathSubject } from "../../src/objects/lunpath.js";
import { stateOperation } from "../../src/operations/types.js";
import { differencesSincePlan } from "../../src/plan/safety/stale.js";
import {
  disk,
  planOn,
  problemsFrom,
  readWhole,
  sampleHost,
  tune,
  tuning,
  withPaths,
} from "../support/in-memory.js";

const host = () => sampleHost({}, 2);
const D1 = `-D ${disk(1)}`;
const { wwid: WWID, paths: PATHS } = host().luns[1];
const [PATH, PORT] = [PATHS[1].address, "0x50060e8006d7f900"];
const VENDOR = "/escsi/esdisk/0x0/HP      ";
const disk1 = (what) => `luns: [{ match: { device: disk1 }, ${what} }]`;
const DEPTH = disk1("saved: { max_q_depth: 4 }");
const onPath = (what) => `paths: [{ match: { path: ${PATH} }, ${what} }]`;
const ON_PORT = `ports: [{ match: { target_port: "${PORT}" }, saved: { tport_max_qdepth: 9 } }]`;
const nothing = () => undefined;
const eachPath = (change) => (state) => state.luns.forEach(({ paths }) => paths.forEach(change));
const withoutWwid = (state) => (state.luns[1].wwid = "");
const toOnePort = eachPath((path) => (path.address = path.address.replace("f901.", "f900.")));
const addVendor = tuning(`-f ddr_add -N '${VENDOR}'`);
const named = (text) => (state) => (state.luns[1].identifier = text);

test.each([
  ["the LUN is gone", nothing, DEPTH, (state) => state.luns.splice(1, 1), [`${disk(1)} is gone`]],
  [
    "the LUN is replaced, with other values",
    nothing,
    DEPTH,
    (state) => (tune(state, `set_attr ${D1} -a max_q_depth=2`).luns[1].wwid = "0x1111111111111111"),
    [`${disk(1)} now leads to WWID 0x1111111111111111; it was WWID ${WWID}`],
  ],
  ["a LUN without a WWID is the same", withoutWwid, DEPTH, nothing, []],
  [
    "a LUN has gained a WWID",
    withoutWwid,
    DEPTH,
    (state) => (state.luns[1].wwid = WWID),
    [`${disk(1)} now leads to WWID ${WWID}; it was WWID (none)`],
  ],
  [
    "a LUN has lost its WWID",
    nothing,
    DEPTH,
    withoutWwid,
    [`${disk(1)} now leads to WWID (none); it was WWID ${WWID}`],
  ],
  [
    "the path is gone",
    nothing,
    onPath("state: disabled"),
    (state) => state.luns[1].paths.splice(1, 1),
    [`path ${PATH} is gone`],
  ],
  [
    "the path leads elsewhere",
    nothing,
    onPath("state: disabled"),
    (state) => state.luns[2].paths.push(...state.luns[1].paths.splice(1, 1)),
    [`path ${PATH} now leads to ${disk(2)}, WWID ${host().luns[2].wwid}; it was WWID ${WWID}`],
  ],
  [
    "the port is gone",
    nothing,
    ON_PORT,
    eachPath((path) => (path.address = path.address.replace("f900.", "f90f."))),
    [`port ${PORT} is gone`],
  ],
  ["the port's only way has failed", nothing, ON_PORT, eachPath((path) => (path.condition = "failed")), []],
  [
    "a way to the port that sorts earlier is back",
    (state) => (
      toOnePort(state),
      eachPath((path) => path.address.startsWith("0/2") && (path.condition = "failed"))(state)
    ),
    ON_PORT,
    eachPath((path) => (path.condition = "active")),
    [],
  ],
  [
    "the LUN cannot be read",
    nothing,
    DEPTH,
    (state) => (state.luns[1].unreadable = true),
    [`max_q_depth of ${disk(1)} can no longer be read`],
  ],
  [
    "the path cannot be read",
    (state) => (state.switches.disabledPathRead = "refused"),
    onPath("saved: { wrr_path_weight: 2 }"),
    tuning(`-f disable -H ${PATH}`),
    [`path ${PATH} is gone`],
  ],
  [
    "only what is inherited has moved, under a write",
    tuning(`save_attr ${D1} -a max_q_depth=2`),
    DEPTH,
    tuning("set_attr -N /escsi/esdisk -a max_q_depth=3"),
    [],
  ],
  [
    "the running value has moved, under a reset",
    tuning(`save_attr ${D1} -a max_q_depth=2`),
    disk1("saved: { max_q_depth: default }"),
    tuning(`set_attr ${D1} -a max_q_depth=3`),
    [`max_q_depth of ${disk(1)} runs as 3; the plan saw 2`],
  ],
  [
    "a value is written twice",
    nothing,
    disk1("saved: { max_q_depth: 4 }, runtime: { max_q_depth: 5 }"),
    nothing,
    [],
  ],
  [
    "what a new scope would inherit has moved",
    nothing,
    "scopes: [{ vendor: HP, saved: { max_q_depth: 4 } }]",
    tuning("set_attr -N /escsi/esdisk -a max_q_depth=3"),
    [],
  ],
  [
    "what a new scope's reset would inherit has moved",
    nothing,
    "scopes: [{ vendor: HP, saved: { max_q_depth: default } }]",
    tuning("set_attr -N /escsi/esdisk -a max_q_depth=3"),
    [`max_q_depth of scope "${VENDOR}" runs as 3; the plan saw 8`],
  ],
  [
    "a scope that is written to is gone",
    addVendor,
    "scopes: [{ vendor: HP, saved: { max_q_depth: 4 } }]",
    tuning(`-f ddr_del -N '${VENDOR}'`),
    [`scope "${VENDOR}" is gone`],
  ],
  [
    "a scope that is to go is gone",
    addVendor,
    "scopes: [{ vendor: HP, state: absent }]",
    tuning(`-f ddr_del -N '${VENDOR}'`),
    [`scope "${VENDOR}" is absent; the plan saw it present`],
  ],
  ["the identifier has the wanted text already", named("old"), disk1("identifier: new"), named("new"), []],
  ["the identifier is the same", named("old"), disk1("identifier: new"), nothing, []],
  [
    "the identifier cannot be read",
    named("old"),
    disk1("identifier: new"),
    named(false),
    [`the identifier of ${disk(1)} can no longer be read`],
  ],
  [
    "a path has failed",
    nothing,
    onPath("state: disabled"),
    (state) => withPaths(state, 1, [1], { condition: "failed" }),
    [],
  ],
  [
    "a marked risk still holds",
    (state) => withPaths(state, 1, [0, 2, 3], { condition: "failed" }),
    onPath("state: disabled"),
    nothing,
    [],
  ],
])("a plan, where %s", async (_name, prepare, yaml, change, differences) => {
  const state = host();
  prepare(state);
  const { operations } = await planOn(state, yaml);
  change(state);
  expect(operations).not.toEqual([]);
  expect(differencesSincePlan(operations, await readWhole(state))).toEqual(differences);
});

test("a plan cannot switch a LUN that is no disk, and can switch its paths", async () => {
  const tape = host().luns.find((lun) => lun.class === "tape");
  const observed = await readWhole(tune(host(), `-f disable -H ${tape.paths[0].address}`));
  const lun = observed.luns.get("/dev/rtape/tape0_BEST");
  const differences = (verb, object) => differencesSincePlan([stateOperation(verb, object)], observed);
  expect(differences("disable", lunSubject(lun))).toEqual([`${lun.device} is not a disk`]);
  expect(differences("enable", pathSubject(lun, lun.paths[0].address))).toEqual([]);
});

test.each([
  ["enable", "failed", []],
  ["enable", "active", [`path ${PATH} is enabled; the plan saw it disabled`]],
  ["disable", "failed", [`path ${PATH} is disabled; the plan saw it enabled`]],
])("a revert that is to %s a path which is so already, and %s", async (verb, condition, differences) => {
  const observed = await readWhole(withPaths(host(), 1, [1], { condition, disabled: verb === "disable" }));
  const step = stateOperation(verb, pathSubject(observed.luns.get(disk(1)), PATH));
  expect(differencesSincePlan([step], observed, { undoing: true })).toEqual(differences);
});

test("a revert may restore an alias that another LUN has by now", async () => {
  const { operations } = await planOn(host(), "aliases: { disk1: a }");
  const observed = await readWhole(tune(host(), `save_attr -D ${disk(2)} -a alias=a`));
  expect(differencesSincePlan(operations, observed, { undoing: true })).toEqual([]);
});

test.each([
  [20, "Nothing was changed on db01. Plan again, and review the new plan."],
  [23, "Nothing was changed on db01. There are 3 more differences. Plan again, and review the new plan."],
])("of %i differences, 20 are shown, and the hint comes once", async (disks, hint) => {
  const state = sampleHost({}, disks - 1);
  const { operations } = await planOn(state, "luns: [{ match: { driver: esdisk }, saved: { esd_secs: 9 } }]");
  const observed = await readWhole(tune(state, "set_attr -N /escsi/esdisk -a esd_secs=5"));
  const problems = await problemsFrom(() => requireFresh(operations, observed));
  expect(problems.map((problem) => problem.hint)).toEqual([...Array(19).fill(undefined), hint]);
});

test.each([
  [29_999, 29_999, false],
  [30_000, 0, true],
  [-3_600_000, 30_000, true],
])("a reading is old after %i ms by the wall clock and %i by the steady one: %s", (wall, steady, isOld) => {
  const time = { wall: 5_000_000, steady: 70_000 };
  const instant = new Instant({ now: () => time.wall, steady: () => time.steady });
  time.wall += wall;
  time.steady += steady;
  expect(instant.isLongAgo).toBe(isOld);
});
