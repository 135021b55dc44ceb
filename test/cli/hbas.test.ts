// The HBA level, through every command.
import { expect, test } from "vitest";
import {
  commandsOf,
  desiredOf,
  memoryHost,
  planOn,
  planOver,
  problemsFrom,
  sampleHost,
  tune,
  visibleState,
  withPaths,
} from "../support/in-memory.js";
import { expectConvergence } from "../support/scenarios.js";
import { fileAndHost } from "../support/workspace.js";

const [A, B] = ["0/2/1/0", "0/4/1/0"];
const FILE = `hbas: [{ match: { hba: ${B} }, saved: { hwp_abs_alias: fcd0 } }]`;
const named = () =>
  tune(
    sampleHost(),
    `save_attr -H ${A} -a hwp_abs_alias=fabric-east`,
    `save_attr -H ${B} -a hwp_comp_alias=old-card`,
  );

test("plan, drift, apply and revert", async () => {
  const space = fileAndHost(FILE, named());
  const [planned] = (await space.json("plan")).hosts;
  expect(commandsOf(planned)).toEqual([
    `save_attr -H ${B} -a hwp_comp_alias=default`,
    `save_attr -H ${B} -a hwp_abs_alias=fcd0`,
  ]);
  expect(planned.findings).toMatchObject([{ code: "unmanaged", objects: [`HBA ${A}`] }]);
  expect((await space.json("drift")).hosts[0].differences).toMatchObject([
    { object: { kind: "hba", path: B }, setting: "hwp_comp_alias", wanted: "default" },
    { object: { kind: "hba", path: B }, setting: "hwp_abs_alias", wanted: "fcd0" },
  ]);
  expect((await space.run("plan", "--format", "diff")).stdout).toContain(
    ` hbas:\n   - match: { hba: "${B}" }`,
  );

  expect(
    (await space.type("scsicfg plan --out p.json && scsicfg apply --plan p.json --journal j.jsonl")).status,
  ).toBe(0);
  expect(space.host().hbas[B].saved).toEqual({ hwp_abs_alias: "fcd0" });
  expect(space.host().global).toEqual(sampleHost().global);
  expect((await space.run("drift")).status).toBe(0);
  expect((await space.run("revert", "j.jsonl", "--yes")).status).toBe(0);
  expect(visibleState(space.host())).toBe(visibleState(named()));
});

test("HBAs are read and pruned only where the file declares one", async () => {
  const host = memoryHost(named());
  expect(await planOver(host, desiredOf("prune: true"))).toMatchObject({ operations: [], findings: [] });
  expect(host.calls.filter((argv) => argv.includes(A))).toEqual([]);
  expect(commandsOf(await planOn(named(), `prune: true\n${FILE}`))).toContain(
    `save_attr -H ${A} -a hwp_abs_alias=default`,
  );
});

test.each([
  ["an HBA that the host lacks", FILE.replace(B, "0/9/1/0"), {}, "not-found"],
  ["an older release", FILE, { pathAttributes: "absent" }, "unsupported"],
  ["a name that another HBA has", FILE.replace("fcd0", "fabric-east"), {}, "name-clash"],
  [
    "a LUN's name that an HBA has",
    "luns: [{ match: { device: disk1 }, saved: { hwp_comp_alias: fabric-east } }]",
    {},
    "name-clash",
  ],
  ["a LUN's attribute", FILE.replace("hwp_abs_alias: fcd0", "max_q_depth: 4"), {}, "invalid-file"],
])("%s is an error", async (_name, yaml, switches, code) => {
  expect(await problemsFrom(() => planOn({ ...named(), switches }, yaml))).toMatchObject([{ code }]);
});

test("import, a snapshot and a twin each hold them", async () => {
  const space = fileAndHost(FILE, named());
  const expected = commandsOf((await space.json("plan")).hosts[0]);
  await space.type(
    "scsicfg snapshot --out s.snapshot && scsicfg sim create twin.json --from snapshot:s.snapshot",
  );
  for (const target of ["snapshot:s.snapshot", "sim:twin.json"])
    expect(commandsOf((await space.json("plan", "--target", target)).hosts[0])).toEqual(expected);

  space.write("scsicfg.yaml", (await space.run("import")).stdout);
  space.saveHost(sampleHost());
  await expectConvergence(space);
  expect(space.host().hbas).toEqual(named().hbas);
});

test("a redacted snapshot has other names of the same kinds", async () => {
  const space = fileAndHost("", named());
  await space.type("scsicfg snapshot --redact --out r.snapshot");
  expect(space.read("r.snapshot")).not.toMatch(/fabric-east|old-card/);
  const { stdout } = await space.run("import", "--target", "snapshot:r.snapshot");
  expect(stdout).toMatch(/hbas:[^]*saved:\n +hwp_abs_alias: \S+\n[^]*saved:\n +hwp_comp_alias: /);
});

test("reports show an HBA's and a port's alias beside its address", async () => {
  const state = tune(named(), `save_attr -H ${A}.0x50060e8006d7f900 -a tport_alias=CL1-A`);
  withPaths(state, 1, [1, 3], { condition: "failed" });
  const space = fileAndHost(
    `${FILE}\npaths: [{ match: { hba: ${A}, lun: { device: [disk2, disk3] } }, state: disabled }]`,
    state,
  );
  const text = async (...args) => (await space.run(...args)).stdout;
  const [east, port] = [`${A} (fabric-east)`, "0x50060e8006d7f900 (CL1-A)"];
  for (const [args, ...words] of [
    [["plan", "--verbose"], `HBA ${B} (old-card)`, `through ${east}`, `Paths from ${B} (old-card) to`],
    [["drift"], `of HBA ${B} (old-card)`],
    [["drift", "--format", "html"], east, port],
    [["what-if"], `HBA ${east} of db01`],
    [["what-if", "--hba", A], `Without HBA ${east},`],
    [["show", "paths"], east, port],
    [["show", "ports"], port],
  ])
    for (const word of words) expect(await text(...args)).toContain(word);
  expect(await text("show", "paths", "--format", "csv")).not.toContain("(");
});
