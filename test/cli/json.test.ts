import { expect, test } from "vitest";
import { disk, sampleHost } from "../support/in-memory.js";
import { fileAndHost, fleetOf } from "../support/workspace.js";

// The documents of the commands that are not of the plan's kind.
async function documentOf(space, ...args) {
  const { status, stdout } = await space.run(...args, "--format", "json");
  return { status, ...JSON.parse(stdout) };
}

function fleetWithOneDown() {
  const space = fleetOf("", { a: sampleHost(), b: sampleHost({}, 2), c: sampleHost() });
  space.write("c.json", "down");
  return space;
}

test("validate gives each error with its code and place, also when there is no file", async () => {
  const space = fileAndHost("prun: true\nscope: []", sampleHost());
  expect(await documentOf(space, "validate")).toMatchObject({
    status: 1,
    formatVersion: 1,
    valid: false,
    errors: [3, 4].map((line) => ({
      code: "invalid-file",
      source: { file: "scsicfg.yaml", line, column: 1 },
    })),
  });
  expect(await documentOf(space, "validate", "-f", "none.yaml")).toMatchObject({
    status: 1,
    valid: false,
    errors: [{ code: "file-error" }],
  });
});

test("validate gives the chosen hosts, and the warnings", async () => {
  expect(await documentOf(fleetWithOneDown(), "validate", "--limit", "!a")).toMatchObject({
    status: 0,
    valid: true,
    hosts: [{ name: "b" }, { name: "c" }],
    errors: [],
  });
  expect(await documentOf(fileAndHost("groups: { g: }", sampleHost()), "validate")).toMatchObject({
    valid: true,
    warningDetails: [{ code: "unused" }],
  });
});

test("doctor gives each host's checks, up to the first that failed", async () => {
  expect(await documentOf(fleetWithOneDown(), "doctor", "--limit", "a,c")).toMatchObject({
    status: 1,
    hosts: [
      {
        name: "a",
        status: "ok",
        simulated: true,
        checks: ["connection", "release", "privileges", "replies"].map((name) => ({ name, passed: true })),
        counts: { luns: sampleHost().luns.length },
        reads: expect.arrayContaining([
          expect.objectContaining({ argv: ["scsimgr", "ddr_list"], status: 0 }),
        ]),
      },
      {
        name: "c",
        status: "error",
        checks: [{ name: "connection", passed: false }],
        errors: [{ code: "invalid-stored-file" }],
      },
    ],
  });
});

test("explain gives the chain of a value, and each path's counts", async () => {
  const space = fileAndHost("scopes: [{ driver: esdisk, saved: { max_q_depth: 16 } }]", sampleHost());
  const [{ lun, attributes, paths }] = (await documentOf(space, "explain", "disk1", "max_q_depth", "--stats"))
    .hosts;
  expect(lun).toMatchObject({ device: disk(1), product: "OPEN-V", open: true });
  expect(attributes).toMatchObject([
    { attribute: "max_q_depth", values: { now: "8", afterApply: "16", afterReboot: "16" } },
  ]);
  expect(attributes[0].chain.flatMap(({ askedBy }) => askedBy)).toEqual([
    { slot: "saved", value: "16", source: { file: "scsicfg.yaml", line: 3, column: 37 } },
  ]);
  expect(paths).toMatchObject(Array(4).fill({ queueFull: expect.stringMatching(/^\d+$/) }));
});

test("explain tells a host that lacks the LUN from one that was not read", async () => {
  const { status, hosts } = await documentOf(fleetWithOneDown(), "explain", "disk5");
  expect([status, ...hosts.map(({ lun, errors }) => [lun?.device, errors.length])]).toEqual([
    1,
    [disk(5), 0],
    [undefined, 0],
    [undefined, 1],
  ]);
});
