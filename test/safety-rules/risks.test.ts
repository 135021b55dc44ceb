// Which step is marked with which risk, and for which LUN.
import { expect, test } from "vitest";
import { coded } from "../support/expect.js";
import {
  desiredOf,
  disk,
  memoryHost,
  planOn,
  planOver,
  sampleHost,
  tune,
  weigh,
  weighted,
  withPaths,
} from "../support/in-memory.js";
import { fileAndHost } from "../support/workspace.js";

const [A, B] = [
  [0, 2],
  [1, 3],
];
const host = () => sampleHost({}, 2);
const onHba = (hba, what) => `{ match: { hba: ${hba}, lun: { device: disk1 } }, ${what} }`;
const [ENABLE_A, DISABLE_B] = [onHba("0/2/1/0", "state: enabled"), onHba("0/4/1/0", "state: disabled")];
const ZERO_B = onHba("0/4/1/0", "saved: { wrr_path_weight: 0 }");
const disk1 = (what) => `luns: [{ match: { device: disk1 }, ${what} }]`;
const WEIGH_SCOPE = "scopes: [{ vendor: HP, product: OPEN-V, saved: { load_bal_policy: weighted_rr } }]";
const onlyB = () => weighted(weigh(host(), 1, [0, 1, 0, 1]), 1);
const weightless = () => weigh(host(), 1, [0, 0, 0, 0]);
const disabled = (state) => tune(state, `-f disable -D ${disk(1)}`);
const closed = (state) => ((state.luns[1].open = false), state);

async function marks(state, yaml) {
  const { operations } = await planOn(state, yaml);
  return operations.flatMap(({ verb, risks }, index) => risks.map((risk) => `${index + 1} ${verb} ${risk}`));
}

test.each([
  ["the last weight falls to 0", onlyB, `paths: [${ZERO_B}]`, ["2 save_attr last-path"]],
  ["a weight falls, and not to 0", onlyB, `paths: [${ZERO_B.replace("weight: 0", "weight: 5")}]`, []],
  [
    "the LUN has no I/O to lose",
    () => withPaths(onlyB(), 1, B, { condition: "failed" }),
    `paths: [${ZERO_B}]`,
    [],
  ],
  ["the LUN stays disabled", () => disabled(onlyB()), `paths: [${ZERO_B}]`, []],
  ["the LUN is to be disabled", () => closed(onlyB()), `paths: [${ZERO_B}]\n${disk1("state: disabled")}`, []],
  [
    "the LUN is to be enabled",
    () => disabled(onlyB()),
    `paths: [${ZERO_B}]\n${disk1("state: enabled")}`,
    ["1 enable enable-lun", "3 save_attr last-path"],
  ],
  [
    "paths with a weight are enabled first",
    () => withPaths(weighted(host(), 1), 1, A, { disabled: true }),
    `paths: [${ENABLE_A}, ${ZERO_B}]`,
    [],
  ],
  [
    "paths with a weight stay disabled",
    () => withPaths(weighted(host(), 1), 1, A, { disabled: true }),
    `paths: [${ZERO_B}]`,
    ["2 save_attr last-path"],
  ],
  [
    "the enabled paths lead to another disk",
    () => withPaths(host(), 1, A, { disabled: true, condition: "unauthenticated" }),
    `paths: [${ENABLE_A}, ${DISABLE_B}]`,
    ["4 disable last-path"],
  ],
  [
    "the paths of a disabled LUN go",
    () => disabled(withPaths(host(), 1, A, { condition: "failed" })),
    `paths: [${DISABLE_B}]`,
    [],
  ],
  ["a new scope brings weighted_rr", weightless, WEIGH_SCOPE, ["2 save_attr last-path"]],
  ["a scope brings another policy", weightless, WEIGH_SCOPE.replace("weighted_rr", "least_cmd_load"), []],
  [
    "the LUN's own policy keeps it out",
    () => tune(weightless(), `save_attr -D ${disk(1)} -a load_bal_policy=least_cmd_load`),
    WEIGH_SCOPE,
    [],
  ],
  [
    "the policy is one value of several",
    weightless,
    disk1("saved: { max_q_depth: 4, load_bal_policy: weighted_rr }"),
    ["1 save_attr last-path"],
  ],
  ["an alias reads like the policy", weightless, "aliases: { disk1: weighted_rr }", []],
  ["an open LUN is disabled", host, disk1("state: disabled"), ["1 disable disable-open-lun"]],
])("the risks where %s", async (_name, makeHost, yaml, expected) => {
  expect(await marks(makeHost(), yaml)).toEqual(expected);
});

test("a scope's step is marked once, and names each LUN that it cuts off", async () => {
  const state = tune(weigh(weightless(), 2, [0, 0, 0, 0]), `save_attr -D ${disk(2)} -a alias=redo`);
  const { risks, alias, lunsAtRisk } = (await planOn(state, WEIGH_SCOPE)).operations[1];
  expect([risks, alias, lunsAtRisk]).toEqual([
    ["last-path"],
    undefined,
    [
      { device: disk(1), wwid: state.luns[1].wwid },
      { device: disk(2), wwid: state.luns[2].wwid, alias: "redo" },
    ],
  ]);
});

test("a refusal names the host, the risk, and the LUN by all its names", async () => {
  const state = tune(host(), `save_attr -D ${disk(1)} -a alias=redo`, `-f disable -D ${disk(2)}`);
  const yaml =
    "luns: [{ match: { device: disk1 }, state: disabled }, { match: { device: disk2 }, state: enabled }]";
  expect((await fileAndHost(yaml, state).json("apply", "--yes")).errors).toMatchObject([
    { ...coded("risk-refused", "enable-lun", "db01", disk(2), state.luns[2].wwid), objects: [disk(2)] },
    {
      ...coded("risk-refused", "disable-open-lun", "db01", disk(1), "redo", state.luns[1].wwid),
      objects: [disk(1)],
    },
  ]);
});

test.each([
  ["weighted_rr", true],
  ["least_cmd_load", false],
])("a plan that writes %s reads the weights: %s", async (policy, reads) => {
  const state = host();
  const watched = memoryHost(state);
  await planOver(watched, desiredOf(disk1(`saved: { load_bal_policy: ${policy}, alias: weighted_rr }`)));
  expect(watched.calls.flat().includes(state.luns[1].paths[0].address)).toBe(reads);
});
