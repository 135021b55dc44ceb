// hwp_abs_alias and hwp_comp_alias: one kind an object, and one object a name.
import { expect, test } from "vitest";
import {
  commandsOf,
  disk,
  planOn,
  problemsFrom,
  sampleHost,
  tune,
  visibleState,
} from "../support/in-memory.js";
import { expectConvergence } from "../support/scenarios.js";
import { fileAndHost } from "../support/workspace.js";

const LUNPATH = sampleHost().luns[1].paths[0].address;
const onDisk = (instance, values) => `{ match: { device: disk${instance} }, ${values} }`;
const having = (...aliases) =>
  tune(sampleHost(), ...aliases.map((alias, index) => `save_attr -D ${disk(index + 1)} -a hwp_${alias}`));
const short = (plan) =>
  commandsOf(plan).map((command) =>
    command
      .replace(/_attr -D \/dev\/rdisk\/| -a hwp_|_alias/g, " ")
      .replace(/ +/g, " ")
      .replace(" =", "="),
  );

test.each([
  [
    "the other kind is reset first",
    having("comp_alias=a"),
    [onDisk(1, "saved: { hwp_abs_alias: b }")],
    ["save disk1 comp=default", "save disk1 abs=b"],
  ],
  [
    "a rename is one write",
    having("abs_alias=a"),
    [onDisk(1, "saved: { hwp_abs_alias: b }")],
    ["save disk1 abs=b"],
  ],
  [
    "the later entry's kind wins",
    having(),
    [onDisk(1, "saved: { hwp_abs_alias: a }"), onDisk(1, "saved: { hwp_comp_alias: b }")],
    ["save disk1 comp=b"],
  ],
  [
    "a name is freed before it moves",
    having("abs_alias=a"),
    [onDisk(2, "saved: { hwp_comp_alias: a }"), onDisk(1, "saved: { hwp_abs_alias: default }")],
    ["save disk1 abs=default", "save disk2 comp=a"],
  ],
  [
    "two names change places",
    having("abs_alias=a", "abs_alias=b"),
    [onDisk(1, "saved: { hwp_abs_alias: b }"), onDisk(2, "saved: { hwp_abs_alias: a }")],
    ["save disk1 abs=default", "save disk2 abs=default", "save disk1 abs=b", "save disk2 abs=a"],
  ],
  [
    "a saved name outlasts the freeing of a running one",
    tune(having("abs_alias=a"), `set_attr -D ${disk(1)} -a hwp_abs_alias=b`),
    [onDisk(1, "runtime: { hwp_abs_alias: c }"), onDisk(2, "saved: { hwp_abs_alias: b }")],
    ["save disk1 abs=default", "save disk1 abs=a", "set disk1 abs=c", "save disk2 abs=b"],
  ],
])("%s, and a revert restores all", async (_name, state, entries, commands) => {
  const yaml = `luns: [${entries.join(", ")}]`;
  expect(short(await planOn(state, yaml))).toEqual(commands);
  const space = fileAndHost(yaml, state);
  await space.type("scsicfg plan --out plan.json");
  expect((await space.run("apply", "--plan", "plan.json", "--journal", "j.jsonl")).status).toBe(0);
  expect((await space.run("plan", "--detailed-exitcode")).status).toBe(0);
  expect((await space.run("revert", "j.jsonl", "--yes")).status).toBe(0);
  expect(visibleState(space.host())).toBe(visibleState(state));
});

test("a lunpath takes one too", async () => {
  const space = fileAndHost(
    `paths: [{ match: { path: ${LUNPATH} }, saved: { hwp_comp_alias: first } }]`,
    tune(sampleHost(), `save_attr -H ${LUNPATH} -a hwp_abs_alias=old`),
  );
  await expectConvergence(space);
  expect(space.host().luns[1].paths[0].values.saved).toEqual({ hwp_comp_alias: "first" });
});

test.each([
  [
    "both kinds in one entry",
    `luns: [${onDisk(2, "saved: { hwp_abs_alias: x }, runtime: { hwp_comp_alias: y }")}]`,
    "invalid-file",
  ],
  ["a name with a blank", `luns: [${onDisk(2, "saved: { hwp_abs_alias: x y }")}]`, "invalid-file"],
  [
    "a name that another LUN has in the other kind",
    `luns: [${onDisk(2, "saved: { hwp_comp_alias: a }")}]`,
    "name-clash",
  ],
  [
    "one name for many paths",
    "paths: [{ match: { hba: 0/2/1/0 }, saved: { hwp_abs_alias: x } }]",
    "name-clash",
  ],
])("%s is refused", async (_name, yaml, code) => {
  expect(await problemsFrom(() => planOn(having("abs_alias=a"), yaml))).toMatchObject([{ code }]);
});

test.each([
  [`-D ${disk(1)} -a hwp_comp_alias=x`],
  [`-D ${disk(2)} -a hwp_comp_alias=b`],
  ["-H 0/2/1/0 -a hwp_abs_alias=b"],
])("a saved plan is stale after save_attr %s", async (since) => {
  const space = fileAndHost(`luns: [${onDisk(1, "saved: { hwp_abs_alias: b }")}]`, sampleHost());
  await space.type(`scsicfg plan --out plan.json && scsicfg sim run host.json scsimgr save_attr ${since}`);
  const { stdout } = await space.run("apply", "--plan", "plan.json", "--format", "json");
  expect(JSON.parse(stdout).hosts[0].errors).toMatchObject([{ code: "stale-plan" }]);
});

test("prune resets them only where the file declares one, and never the copy of a LUN's alias", async () => {
  const state = tune(having("comp_alias=a", "abs_alias=ora"), `save_attr -D ${disk(2)} -a alias=ora`);
  const yaml = "prune: true\naliases: { disk2: ora }";
  expect(await planOn(state, yaml)).toMatchObject({ operations: [], findings: [{ objects: [disk(1)] }] });
  expect(short(await planOn(state, `${yaml}\nluns: [${onDisk(3, "saved: { hwp_abs_alias: c }")}]`))).toEqual([
    "save disk1 comp=default",
    "save disk3 abs=c",
  ]);
});

test("a file that has one under unchecked gets only its own write, and no new finding", async () => {
  const state = tune(having("comp_alias=keep"), `set_attr -D ${disk(2)} -a hwp_abs_alias=brief`);
  const plan = await planOn(state, `luns: [${onDisk(1, "saved: { unchecked: { hwp_abs_alias: x } }")}]`);
  expect([short(plan), plan.findings.map(({ code }) => code)]).toEqual([["save disk1 abs=x"], ["unmanaged"]]);
});

test("prune takes the copy of an alias with that alias", async () => {
  const state = tune(having("abs_alias=ora"), `save_attr -D ${disk(1)} -a alias=ora`);
  await expectConvergence(
    fileAndHost(`prune: true\nluns: [${onDisk(2, "saved: { hwp_abs_alias: z }")}]`, state),
  );
});

test("a name that one object keeps saved cannot run on another", async () => {
  const yaml = `luns: [${onDisk(1, "runtime: { hwp_abs_alias: y }")}, ${onDisk(2, "runtime: { hwp_abs_alias: x }")}]`;
  expect(await problemsFrom(() => planOn(having("abs_alias=x"), yaml))).toMatchObject([
    { code: "name-clash" },
  ]);
});
