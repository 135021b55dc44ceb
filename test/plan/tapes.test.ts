// The attributes of tape drives and changers, which the catalogue has had only since files were released.
import { expect, test } from "vitest";
import { simLun } from "../../src/sim/create.js";
import {
  commandsOf,
  desiredOf,
  editing,
  planOn,
  planOver,
  problemsFrom,
  sampleHost,
  tune,
  valuesOf,
} from "../support/in-memory.js";
import { expectConvergence } from "../support/scenarios.js";
import { fileAndHost } from "../support/workspace.js";

const TAPE = "/dev/rtape/tape0_BEST";
const library = () => {
  const state = sampleHost();
  const paths = (instance) => [
    {
      address: `0/5/1/0.0x500110a0001f2e31.0x${instance}`,
      instance: 90 + instance,
      condition: "active",
      disabled: false,
    },
  ];
  state.luns.push(
    simLun({ class: "tape", instance: 1, driver: "estape", type: 1, paths: paths(1) }),
    simLun({ class: "autoch", instance: 0, driver: "eschgr", type: 8, paths: paths(2) }),
  );
  return state;
};

test("a tape's and a changer's values are applied, and then in sync", async () => {
  const space = fileAndHost(
    `luns:
  - { match: { device: tape0 }, saved: { best_density: 0x46, best_compression: 0 } }
  - { match: { driver: eschgr }, saved: { exchange_secs: 900 } }`,
    library(),
  );
  await expectConvergence(space);
  expect(valuesOf(space.host(), ["-D", TAPE], "best_density")).toBe("70/88/70");
  expect(valuesOf(space.host(), ["-D", "/dev/rchgr/autoch0"], "exchange_secs")).toBe("900/600/900");
});

test("a host that prints them in hex is in sync", async () => {
  const host = editing(tune(library(), `save_attr -D ${TAPE} -a best_density=88`), "get_attr", (reply) =>
    reply.replaceAll("= 88\n", "= 0x58\n"),
  );
  const plan = await planOver(
    host,
    desiredOf("luns: [{ match: { device: tape0 }, saved: { best_density: 88 } }]"),
  );
  expect(plan.operations).toEqual([]);
});

test("a disk has none of them", async () => {
  const yaml = "luns: [{ match: { device: disk1 }, saved: { mt_type: 1 } }]";
  expect(await problemsFrom(() => planOn(library(), yaml))).toMatchObject([{ code: "unsupported" }]);
});

test.each([
  ["declares none", "", false],
  [
    "has it under unchecked",
    "luns: [{ match: { device: tape1 }, saved: { unchecked: { mt_type: 2 } } }]",
    false,
  ],
  ["declares another", "luns: [{ match: { device: tape1 }, saved: { best_density: 2 } }]", false],
  ["declares it", "luns: [{ match: { device: tape1 }, saved: { mt_type: 2 } }]", true],
])("prune and a saved mt_type, where the file %s", async (_name, yaml, isPruned) => {
  const plan = await planOn(tune(library(), `save_attr -D ${TAPE} -a mt_type=7`), `prune: true\n${yaml}`);
  expect(commandsOf(plan).includes(`save_attr -D ${TAPE} -a mt_type=default`)).toBe(isPruned);
});

test("under unchecked, a value is still sent in the host's spelling", async () => {
  const plan = await planOn(
    library(),
    "luns: [{ match: { device: tape0 }, saved: { unchecked: { mt_type: 0x10 } } }]",
  );
  expect(commandsOf(plan)).toEqual([`save_attr -D ${TAPE} -a mt_type=16`]);
});
