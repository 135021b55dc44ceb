import { describe, expect, test } from "vitest";
import { portNameOf } from "../../src/model/names/addresses.js";
import { devicesOf, runningNow } from "../../src/model/observed.js";
import { lunSubject } from "../../src/objects/lun.js";
import { stateOperation } from "../../src/operations/types.js";
import { project } from "../../src/plan/projection.js";
import { RiskMarks } from "../../src/plan/safety/risks.js";
import { disk, planOn, readWhole, sampleHost, tune, weigh } from "../support/in-memory.js";
import { scopeObject } from "../support/steps.js";

// What the projected host shows of ports' caps, and of a scope that goes.

const [PORTS, VENDOR] = [
  [0, 1, 2, 3].map((number) => `0x50060e8006d7f90${number}`),
  "/escsi/esdisk/0x0/HP      ",
];
const NETAPP_PORTS = [0, 1, 2, 3].map((number) => `0x200000a098b1c20${number}`);

async function withUnread(keys, state = sampleHost({}, 4)) {
  const observed = await readWhole(state);
  for (const key of keys) delete observed.endpoints.get(key).attributes;
  return observed;
}

/** The ports at which the LUN's paths may be capped at 0. */
const capped = (observed, instance) =>
  project(observed)
    .lun(observed.luns.get(disk(instance)))
    .paths.flatMap(({ address, hasZeroCap }) => (hasZeroCap ? portNameOf(address) : []));

test.each([
  ["every port is read", [], []],
  ["one of its ports is not", [PORTS[1]], [PORTS[1]]],
  ["none of its ports is, as on a bus without caps", PORTS, []],
  ["another array's port is not", [NETAPP_PORTS[0]], []],
])("the ports that may have a cap of 0, where %s", async (_name, unread, expected) => {
  expect(capped(await withUnread(unread.map((port) => `port ${port}`)), 1)).toEqual(expected);
});

test("a cap of 0 counts only at its own port, and an unread HBA has none", async () => {
  const state = tune(
    sampleHost({}, 4),
    `save_attr -H 0/2/1/0.${PORTS[0]} -a tport_max_qdepth=0 -a tport_qdepth_enable=true`,
  );
  const observed = await withUnread(["HBA 0/4/1/0", ...NETAPP_PORTS.map((port) => `port ${port}`)], state);
  expect([capped(observed, 1), capped(observed, 4)]).toEqual([[PORTS[0]], []]);
});

test("a write to a port reaches the LUNs behind it", async () => {
  const observed = await readWhole(sampleHost({}, 4));
  expect(
    devicesOf(project(observed).lunsUnder(observed.endpoints.get(`port ${NETAPP_PORTS[0]}`).object)),
  ).toEqual([disk(4)]);
});

test.each([
  ["ddr_del", "8", ""],
  ["ddr_add", "2", "2"],
])("after %s, a scope's own depth leaves its LUNs at %s", async (verb, depth, saved) => {
  const observed = await readWhole(
    tune(sampleHost({}, 1), `-f ddr_add -N '${VENDOR}'`, `save_attr -N '${VENDOR}' -a max_q_depth=2`),
  );
  const after = project(observed, [stateOperation(verb, scopeObject(VENDOR))]);
  const level = after.level(scopeObject(VENDOR));
  expect([
    runningNow(after.lun(observed.luns.get(disk(1))), "max_q_depth"),
    after.values.valuesOf(level, "max_q_depth").saved,
  ]).toEqual([depth, saved]);
  expect(after.values.wasWritten(level, "esd_secs")).toBe(false);
});

describe("a disk whose policy cannot be read, and whose weights are 0", () => {
  const scopeWith = (values) => `scopes: [{ driver: esdisk, saved: { ${values} } }]`;
  const host = (policy) => {
    const state = tune(
      weigh(sampleHost({}, 2), 1, [0, 0, 0, 0]),
      `save_attr -N /escsi/esdisk -a load_bal_policy=${policy}`,
    );
    state.luns[1].unreadable = true;
    return state;
  };

  test.each([
    ["round_robin", "weighted_rr", [disk(1)]],
    ["least_cmd_load", "default", []],
  ])("is at risk when its scope goes from %s to %s: %j", async (from, to, devices) => {
    const { operations } = await planOn(host(from), scopeWith(`load_bal_policy: ${to}`));
    expect(operations.flatMap(({ lunsAtRisk = [] }) => devicesOf(lunsAtRisk))).toEqual(devices);
  });

  test("is not when its scope only saves the weighted_rr that it runs", async () => {
    const state = tune(host("round_robin"), "set_attr -N /escsi/esdisk -a load_bal_policy=weighted_rr");
    expect((await planOn(state, scopeWith("load_bal_policy: weighted_rr"))).operations).toMatchObject([
      { risks: [] },
    ]);
  });
});

test("a mark of a risk is for the LUN, and not for its device file", async () => {
  const lun = (await readWhole(sampleHost({}, 1))).luns.get(disk(1));
  const marks = new RiskMarks([
    { ...stateOperation("disable", lunSubject(lun)), risks: ["disable-open-lun"] },
  ]);
  expect([lun, { ...lun, wwid: "0x1" }].map((each) => marks.has("disable-open-lun", each))).toEqual([
    true,
    false,
  ]);
  expect(marks.list("db01")[0].luns).toEqual([{ host: "db01", device: disk(1), alias: "", wwid: lun.wwid }]);
});
