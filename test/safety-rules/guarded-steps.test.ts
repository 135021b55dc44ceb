import { describe, expect, test } from "vitest";
import { stagesOf } from "../../src/apply/run/stages.js";
import { devicesOf } from "../../src/model/observed.js";
import { stateOperation } from "../../src/operations/types.js";
import { lunsToWeigh, mayGiveIo, mayTakeIo } from "../../src/plan/safety/io-steps.js";
import {
  disk,
  OPEN_V,
  planOn,
  readWhole,
  sampleHost,
  tune,
  weigh,
  weighted,
  withPaths,
} from "../support/in-memory.js";
import { lunObject, pathObject, PORT_OBJECT, scopeObject, writeOf } from "../support/steps.js";

// Which steps are guarded, which of them share a reading, and in which order they run.

const [POLICY, WEIGHT, CAP, CAP_ENABLE] = [
  "load_bal_policy",
  "wrr_path_weight",
  "tport_max_qdepth",
  "tport_qdepth_enable",
];
const weight = (instance, value) => writeOf(pathObject(instance), { [WEIGHT]: value });
const policy = (object) => writeOf(object, { [POLICY]: "weighted_rr" });
const onPort = (values) => writeOf(PORT_OBJECT, values);
const disable = (object) => stateOperation("disable", object);

test.each([
  ["a cap of 0", onPort({ [CAP]: "0" }), true, true],
  ["a cap", onPort({ [CAP]: "9" }), false, true],
  ["the switch of a cap that may be 0", onPort({ [CAP_ENABLE]: "true", tport_alias: "7" }), true, true],
  ["a switch with its cap", onPort({ [CAP]: "9", [CAP_ENABLE]: "true" }), false, true],
  ["a switch that goes off", onPort({ [CAP_ENABLE]: "false" }), false, true],
  ["a weight", weight(1, "2"), false, true],
  ["a weight of 0", weight(1, "0"), true, false],
  ["weighted_rr", policy(lunObject(1)), true, true],
  ["a depth", writeOf(lunObject(1), { max_q_depth: "4" }), false, false],
  ["the end of a disk scope", stateOperation("ddr_del", scopeObject()), true, false],
  ["the end of a tape scope", stateOperation("ddr_del", scopeObject("/escsi/estape/0x1")), false, false],
])("whether %s may take I/O, and may give it", (_name, step, takes, gives) => {
  expect([mayTakeIo(step), mayGiveIo(step)]).toEqual([takes, gives]);
});

test.each([
  [
    "disables of paths, then of a LUN",
    [disable(pathObject(1)), disable(pathObject(2)), disable(lunObject(3))],
    [1, 1, 2],
  ],
  ["weights of 0 on two LUNs", [weight(1, "0"), weight(2, "0")], [1, 1]],
  ["a weight, then a 0", [weight(1, "2"), weight(2, "0")], [1, 2]],
  ["a 0, a weight, and a 0 on another LUN", [weight(1, "0"), weight(2, "2"), weight(3, "0")], [1, 1, 1]],
  ["a 0, a weight, and a 0 on the same LUN", [weight(1, "0"), weight(2, "2"), weight(2, "0")], [1, 1, 2]],
  ["the policies of two LUNs", [policy(lunObject(1)), policy(lunObject(2))], [1, 1]],
  ["a LUN's policy, then a scope's", [policy(lunObject(1)), policy(scopeObject())], [1, 2]],
  ["a scope's policy, then a LUN's", [policy(scopeObject()), policy(lunObject(1))], [1, 2]],
  [
    "the ends of two scopes",
    ["0x0", "0x5"].map((type) => stateOperation("ddr_del", scopeObject(`/escsi/esdisk/${type}`))),
    [1, 1],
  ],
  ["a weight, then a depth", [weight(1, "2"), writeOf(lunObject(1), { max_q_depth: "4" })], [1, 2]],
  [
    "a weight that is written, then one that is reset",
    [weight(1, "2"), { ...weight(2, "3"), phase: "reset" }],
    [1, 2],
  ],
])("the stages of %s", (_name, operations, stages) => {
  expect([...stagesOf(operations.map((operation) => ({ operation }))).values()]).toEqual(stages);
});

describe("the LUNs whose weights a plan needs", () => {
  const VENDOR = "/escsi/esdisk/0x0/NETAPP  ";
  const underWeights = (state) =>
    tune(state, `-f ddr_add -N '${VENDOR}'`, `save_attr -N '${VENDOR}' -a ${POLICY}=weighted_rr`);
  const asIs = (state) => state;
  const onDisk1 = (values) => `luns: [{ match: { device: disk1 }, saved: { ${values} } }]`;
  const OTHER = onDisk1(`${POLICY}: least_cmd_load`);

  test.each([
    [
      "another policy",
      asIs,
      `${OTHER}\nscopes: [{ vendor: NETAPP, saved: { ${POLICY}: least_cmd_load } }]`,
      [],
    ],
    [
      "weighted_rr on one LUN of two",
      asIs,
      `luns: [{ match: { device: disk1 }, saved: { ${POLICY}: weighted_rr } }, { match: { device: disk2 }, saved: { ${POLICY}: least_cmd_load } }]`,
      [1],
    ],
    ["an alias that reads like it", asIs, onDisk1(`${POLICY}: least_cmd_load, alias: weighted_rr`), []],
    ["any policy, while some scope has weighted_rr", underWeights, OTHER, [1]],
    [
      "any policy, while some scope is to get it",
      asIs,
      `${OTHER}\nscopes: [{ vendor: NETAPP, saved: { ${POLICY}: weighted_rr } }]`,
      [1, 4],
    ],
    ["a depth, while some scope has it", underWeights, onDisk1("max_q_depth: 4"), []],
    [
      "the end of a scope, while some scope has it",
      (state) => tune(underWeights(state), `-f ddr_add -N '${OPEN_V}'`),
      "scopes: [{ vendor: HP, product: OPEN-V, state: absent }]",
      [1, 2, 3],
    ],
  ])("for %s", async (_name, prepare, yaml, instances) => {
    const state = prepare(sampleHost({}, 4));
    const { operations } = await planOn(state, yaml);
    expect(devicesOf(lunsToWeigh(await readWhole(state), operations))).toEqual(instances.map(disk));
  });
});

describe("a LUN's disable comes before the step that would take its I/O", () => {
  const host = () => weighted(weigh(sampleHost({}, 4), 2, [1, 0, 0, 0]), 2);
  const [FIRST, SECOND] = [1, 2].map((instance) => host().luns[instance].paths[0].address);
  const OFF = (instance, more = "") => `{ match: { device: disk${instance} }, state: disabled${more} }`;
  const ZERO = `paths: [{ match: { path: ${SECOND} }, saved: { wrr_path_weight: 0 } }]`;
  const order = async (state, yaml) =>
    (await planOn(state, yaml)).operations.map(({ verb, object }) =>
      `${verb} ${object.kind} ${object.device?.slice(-1) ?? ""}`.trim(),
    );

  test.each([
    [
      "with its identifier, and not its other values",
      host,
      `${ZERO}\nluns: [${OFF(2, ", identifier: a, saved: { alias: a }")}]`,
      ["set_devid lun 2", "disable lun 2", "save_attr path 2", "save_attr lun 2"],
    ],
    [
      "after the steps on other objects, and alone",
      host,
      `${ZERO}\nhbas: [{ match: { hba: 0/2/1/0 }, saved: { hwp_abs_alias: a } }]\nluns: [${OFF(2)}, ${OFF(4)}]`,
      ["save_attr hba", "disable lun 2", "save_attr path 2", "disable lun 4"],
    ],
    [
      "before both writes to that path",
      host,
      `paths: [{ match: { path: ${SECOND} }, saved: { wrr_path_weight: 2 }, runtime: { wrr_path_weight: 0 } }]\nluns: [${OFF(2)}]`,
      ["disable lun 2", "save_attr path 2", "set_attr path 2"],
    ],
    [
      "after the enable of that path",
      () => withPaths(host(), 2, [0], { disabled: true }),
      `${ZERO.replace("saved", "state: enabled, saved")}\nluns: [${OFF(2)}]`,
      ["enable path 2", "disable lun 2", "save_attr path 2"],
    ],
    [
      "before every disable of a path",
      host,
      `aliases: { disk3: a }\npaths: [{ match: { path: [${FIRST}, ${SECOND}] }, state: disabled }]\nluns: [${OFF(2)}]`,
      ["save_attr lun 3", "disable lun 2", "disable path 1", "disable path 2"],
    ],
    [
      "and not for another LUN's loss, or its own risk",
      host,
      `${ZERO}\nluns: [${OFF(1)}]`,
      ["save_attr path 2", "disable lun 1"],
    ],
  ])("%s", async (_name, makeHost, yaml, expected) => {
    expect(await order(makeHost(), yaml)).toEqual(expected);
  });
});
