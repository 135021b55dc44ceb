import { describe, expect, test } from "vitest";
import { verify } from "../../src/apply/run/verify.js";
import { showsInRunningValue } from "../../src/operations/attribute.js";
import { readsOf, stateOperation, successPhrases, typeOf } from "../../src/operations/types.js";
import {
  disk,
  planOn,
  readWhole,
  runAll,
  sampleHost,
  tune,
  tuning,
  withPaths,
} from "../support/in-memory.js";
import { lunObject, pathObject, scopeObject, shown, writeOf } from "../support/steps.js";

// Which stored steps are refused, and what a read-back makes of each kind.

const DEPTH = writeOf(lunObject(1), { max_q_depth: "4" });
const VENDOR = "/escsi/esdisk/0x0/HP      ";

test.each([
  ["a write", DEPTH, true],
  ["a reset", writeOf(lunObject(1), { max_q_depth: "default" }, { phase: "reset" }), true],
  ["a set_attr", { ...DEPTH, verb: "set_attr" }, true],
  ["a write of nothing", writeOf(lunObject(1), {}), false],
  ["a write with an empty value", writeOf(lunObject(1), { max_q_depth: "4", alias: "" }), false],
  ["a reset by set_attr", writeOf(lunObject(1), { max_q_depth: "default" }, { verb: "set_attr" }), false],
  ["a write with a state before", { ...DEPTH, before: "enabled" }, false],
  ["a write with a state after", { ...DEPTH, after: "enabled" }, false],
  ["a write among the disables", { ...DEPTH, phase: "disable" }, false],
  ["a new scope", stateOperation("ddr_add", scopeObject()), true],
  ["a ddr_add of a LUN", stateOperation("ddr_add", lunObject(1)), false],
  ["a ddr_add among the disables", { ...stateOperation("ddr_add", scopeObject()), phase: "disable" }, false],
])("whether %s is well formed", (_name, step, isWellFormed) => {
  expect(typeOf(step).isWellFormed(step)).toBe(isWellFormed);
});

test.each([
  ["ddr_add", VENDOR, undefined],
  ["ddr_add", VENDOR.trimEnd(), "the scope lacks its padding"],
  ["ddr_del", VENDOR.trimEnd(), undefined],
  ["ddr_del", "/escsi/esdisk", "/escsi/esdisk is built in"],
])("whether a file could ask for %s of %j", (verb, scope, error) => {
  const step = stateOperation(verb, scopeObject(scope));
  expect(typeOf(step).errorAgainstFile(step, true)).toBe(error);
});

test.each([
  [stateOperation("ddr_add", scopeObject()), ["added successfully"], "scope"],
  [stateOperation("enable", pathObject(1)), ["enabled successfully"], "state"],
  [stateOperation("disable", lunObject(1)), ["disabled successfully"], "state"],
  [DEPTH, ["Value of attribute max_q_depth saved successfully"], "attribute"],
])("the published success line of step %#", (step, phrases, type) => {
  expect([successPhrases(step), typeOf(step).name]).toEqual([phrases, type]);
});

test.each([
  [DEPTH, [["lunValues", disk(1)]]],
  [writeOf(lunObject(1), { max_q_depth: "4", hwp_abs_alias: "a" }), [["lunValues", disk(1)], ["hba"]]],
  [stateOperation("enable", lunObject(1)), []],
])("what shows the object of step %#", (step, reads) => {
  expect(readsOf(step)).toEqual(reads);
});

const TAPE_SCOPE = scopeObject("/escsi/estape/0x1");

test.each([
  ["save_attr", lunObject(1), "max_q_depth", "default", true],
  ["save_attr", TAPE_SCOPE, "best_density", "1", true],
  ["save_attr", TAPE_SCOPE, "best_density", "default", false],
  ["save_attr", { kind: "global" }, "hwp_alias_enable", "1", false],
  ["set_attr", { kind: "global" }, "hwp_alias_enable", "1", true],
])("whether %s on %o of %s=%s shows in the running value", (verb, object, attribute, value, shows) => {
  expect(showsInRunningValue({ verb, object }, { attribute, value })).toBe(shows);
});

describe("a read-back", () => {
  const host = (switches) => sampleHost(switches, 2);
  const [D1, N, PATH] = [`-D ${disk(1)}`, `-N '${VENDOR}'`, host().luns[1].paths[1].address];
  const onDisk1 = (value) => `luns: [{ match: { device: disk1 }, saved: { max_q_depth: ${value} } }]`;
  const onPath = (what) => `paths: [{ match: { path: ${PATH} }, ${what} }]`;
  const nothing = () => undefined;
  const withScope = () => tune(host(), `-f ddr_add ${N}`, `save_attr ${N} -a max_q_depth=2`);
  const failing = (state) => withPaths(state, 1, [1], { condition: "failed" });
  const missing = (words, facts = {}) => ({ misses: [expect.stringContaining(words)], ...facts });
  const gotDepth = (current, saved, effect) => ({ got: { max_q_depth: shown(current, saved) }, effect });
  const [WEIGHT, UNREAD] = [
    "saved: { wrr_path_weight: 2 }",
    missing("cannot be read back", { got: {}, effect: "some" }),
  ];

  test.each([
    ["all holds", host, onDisk1(4), runAll, { misses: [], got: {}, effect: "some" }],
    ["nothing stuck", host, onDisk1(4), nothing, missing("wanted 4", gotDepth("8", "", "none"))],
    [
      "only the running value stuck",
      host,
      onDisk1(4),
      tuning(`set_attr ${D1} -a max_q_depth=4`),
      missing("wanted 4", gotDepth("4", "", "some")),
    ],
    [
      "only the saved value stuck",
      host,
      onDisk1(4),
      tuning(`save_attr ${D1} -a max_q_depth=4`, `set_attr ${D1} -a max_q_depth=8`),
      missing("wanted 4", gotDepth("8", "4", "some")),
    ],
    [
      "a reset did not stick",
      () => tune(host(), `save_attr ${D1} -a max_q_depth=2`),
      onDisk1("default"),
      nothing,
      missing("wanted the inherited 8", gotDepth("2", "2", "none")),
    ],
    ["the LUN cannot be read", host, onDisk1(4), (state) => (state.luns[1].unreadable = true), UNREAD],
    [
      "the run has disabled the path, which hides its weight",
      () => host({ disabledPathRead: "refused" }),
      onPath(`${WEIGHT}, state: disabled`),
      runAll,
      { misses: [] },
    ],
    [
      "someone else has",
      () => host({ disabledPathRead: "refused" }),
      onPath(WEIGHT),
      tuning(`-f disable -H ${PATH}`),
      UNREAD,
    ],
    [
      "the disabled path shows its old weight",
      host,
      onPath(`${WEIGHT}, state: disabled`),
      tuning(`-f disable -H ${PATH}`),
      missing("wanted 2", { got: expect.anything(), effect: "none" }),
    ],
    [
      "the run has deleted the scope",
      withScope,
      "scopes: [{ vendor: HP, state: absent }]",
      runAll,
      { misses: [] },
    ],
    [
      "the scope and its value are still there",
      withScope,
      "scopes: [{ vendor: HP, state: absent }]",
      nothing,
      missing("wanted the inherited", gotDepth("2", "2", "none")),
    ],
    [
      "someone else has deleted the scope",
      withScope,
      "scopes: [{ vendor: HP, saved: { max_q_depth: 4 } }]",
      tuning(`-f ddr_del ${N}`),
      UNREAD,
    ],
    [
      "a new scope is not there",
      host,
      "scopes: [{ vendor: HP }]",
      nothing,
      missing("wanted present", { effect: "none" }),
    ],
    [
      "a dead path is disabled",
      () => failing(host()),
      onPath("state: disabled"),
      runAll,
      { misses: [], effect: "some" },
    ],
    [
      "a disabled path works on",
      host,
      onPath("state: disabled"),
      nothing,
      missing("wanted disabled", { effect: "none" }),
    ],
    [
      "a path went down with its disable",
      host,
      onPath("state: disabled"),
      failing,
      missing("wanted disabled", { effect: "some" }),
    ],
    [
      "a path was down before its disable",
      () => failing(host()),
      onPath("state: disabled"),
      nothing,
      missing("wanted disabled", { effect: "none", mayBeHidden: true }),
    ],
    [
      "an enable did not stick",
      () => tune(host(), `-f disable -H ${PATH}`),
      onPath("state: enabled"),
      nothing,
      missing("wanted enabled", { effect: "none", mayBeHidden: false }),
    ],
  ])("where %s", async (_name, makeHost, yaml, happen, verdict) => {
    const state = makeHost();
    const [plan, earlier] = [await planOn(state, yaml), await readWhole(state)];
    happen(state, plan);
    expect(verify(await readWhole(state), plan.operations, earlier)[0]).toEqual(verdict);
  });
});
