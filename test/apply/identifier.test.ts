import { describe, expect, test } from "vitest";
import { runProgram } from "../../src/sim/programs.js";
import { SWITCHES } from "../../src/sim/switches.js";
import { failsWith } from "../support/expect.js";
import {
  commandsOf,
  desiredOf,
  disk,
  memoryHost,
  planOver,
  problemsFrom,
  sampleHost,
  tune,
  visibleState,
} from "../support/in-memory.js";
import { liveFleet, liveHost } from "../support/live.js";
import { fileAndHost, fleetOf } from "../support/workspace.js";

const TEXT = "Engineering 20";
const FILE = `luns: [{ match: { device: disk2 }, identifier: ${TEXT} }]`;
const WORDINGS = SWITCHES.get("identifierWording").enum;
const having = (identifier, switches = {}) => {
  const state = sampleHost(switches);
  state.luns[2].identifier = identifier;
  return state;
};

describe.concurrent.each(WORDINGS)("with the wording %s", (identifierWording) => {
  test.each([undefined, "Engineering 200", "Old: Engineering 20", '"quoted"', "Ltd."])(
    "%j is replaced, and restored",
    async (old) => {
      const space = fileAndHost(FILE, having(old, { identifierWording }));
      expect(await space.run("drift")).toMatchObject({
        status: 2,
        stdout: expect.stringContaining(`identifier of ${disk(2)}: wanted "${TEXT}"`),
      });
      const applied = await space.run("apply", "--yes", "--journal", "j");
      expect([applied.status, space.host().luns[2].identifier]).toEqual([0, TEXT]);
      expect(applied.stdout).toMatch(
        /every host will see it[^]*\$ scsimgr -f set_devid -D \S+disk2 'Engineering 20'/,
      );
      expect((await space.run("drift", "--strict")).status).toBe(0);
      if (!old)
        expect((await space.run("snapshot", "--redact")).stdout).toMatch(/^(?![^]*Engineering)[^]*get_devid/);
      expect([(await space.run("revert", "j", "--yes")).status, space.host().luns[2].identifier]).toEqual([
        0,
        old,
      ]);
    },
  );
});

test("it is read only for the LUNs that declare one, and never pruned", async () => {
  const state = having(TEXT);
  state.luns[3].identifier = "other";
  const host = memoryHost(state);
  expect(commandsOf(await planOver(host, desiredOf(`prune: true\n${FILE}`)))).toEqual([]);
  expect(host.calls.filter((argv) => argv.includes("get_devid"))).toEqual([
    ["scsimgr", "get_devid", "-D", disk(2)],
  ]);
});

test.each(["stderr", "stdout"])(
  "a device without the feature is an error before any write (errors on %s)",
  async (errors) => {
    const space = fileAndHost(`${FILE}\naliases: { disk1: a }`, having(false, { errors }));
    expect(await space.run("apply", "--yes")).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(
        /scsicfg.yaml:3:\d+: error: \S+disk2 does not support a device identifier[^]*> scsimgr:/,
      ),
    });
    expect(space.host()).toEqual(having(false, { errors }));
  },
);

test.each(["stderr", "stdout"])(
  "where the host refuses an empty one, revert does the rest and says so (errors on %s)",
  async (errors) => {
    const original = having(undefined, { errors, emptyIdentifier: "refused" });
    original.luns[1].paths[0].disabled = true;
    const space = fileAndHost(
      `${FILE}\naliases: { disk1: a }\npaths: [{ match: { hba: 0/2/1/0 }, state: enabled }]`,
      original,
    );
    await space.run("apply", "--yes", "--journal", "j");
    expect(await space.run("revert", "j", "--yes")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("cannot empty an identifier"),
    });
    original.luns[2].identifier = TEXT;
    expect(visibleState(space.host())).toBe(visibleState(original));
  },
);

test.each([
  ["someone has changed it since", "old", "theirs", /is theirs; the apply left it "Engineering 20"/],
  ["the old one would be an option", "-old", TEXT, /cannot be restored: the old one starts with a dash/],
])("revert leaves it, and says why, where %s", async (_name, old, later, message) => {
  const space = fileAndHost(FILE, having(old));
  await space.run("apply", "--yes", "--journal", "j");
  space.saveHost(having(later));
  expect(await space.run("revert", "j", "--yes")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(message),
  });
  expect(space.host().luns[2].identifier).toBe(later);
});

test("an old text that reads like none is restored by a second revert, as the first says", async () => {
  const space = fileAndHost(FILE, having("N/A"));
  await space.run("apply", "--yes", "--journal", "j");
  expect(await space.run("revert", "j", "--yes")).toMatchObject(
    failsWith(/old reply .*N\/A[^]*Revert again/),
  );
  expect([(await space.run("revert", "j", "--yes")).status, space.host().luns[2].identifier]).toEqual([
    0,
    "N/A",
  ]);
});

test.each([
  [undefined, (reply) => reply.replace(/.*= \n/, "Device Identifier length is 0\n")],
  ["old", (reply) => reply.replace(TEXT, '"$&"')],
  ["old", (reply) => reply.replace(/= (.*)\n/, (all, text) => `${all}Identifier length = ${text.length}\n`)],
])("revert restores %j where the wording goes with the text", async (old, reword) => {
  const { host, space } = await liveHost(having(old), `version: 1\n${FILE}`);
  host.intercept = (argv, run) =>
    argv.includes("get_devid") ? { ...run(), stdout: reword(run().stdout) } : run();
  expect((await space.run("apply", "--yes", "--journal", "j")).status).toBe(0);
  expect([(await space.run("revert", "j", "--yes")).status, host.state.luns[2].identifier]).toEqual([0, old]);
});

test("one that the device cuts short did not stick, and is rolled back", async () => {
  const { host, space } = await liveHost(having("old"), `version: 1\n${FILE}`);
  host.intercept = (argv, run) =>
    argv.includes(TEXT) ? runProgram(host.state, argv.with(-1, "Engineer")) : run();
  expect(await space.run("apply", "--yes", "--rollback")).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("Rolled back"),
    stderr: expect.stringMatching(/did not stick.*wanted "Engineering 20", got Engineer /),
  });
  expect(host.state.luns[2].identifier).toBe("old");
});

test("a saved plan is stale once the identifier has changed, and refused if it was edited", async () => {
  const space = fileAndHost(FILE, having("old"));
  await space.run("plan", "--out", "plan.json");
  space.write("edited.json", space.read("plan.json").replaceAll(`"${TEXT}"`, '"-F"'));
  expect((await space.run("apply", "--plan", "edited.json")).stderr).toContain("edited step 1");
  space.saveHost(having("theirs"));
  expect((await space.run("apply", "--plan", "plan.json")).stderr).toMatch(
    /stale: the identifier .* is theirs; the plan saw old/,
  );
});

test("it is written before its LUN is disabled, and passed over afterwards", async () => {
  const space = fileAndHost(FILE.replace(/ }]$/, ", state: disabled }]"), having("old"));
  expect((await space.run("apply", "--yes")).status).toBe(0);
  expect(space.host().luns[2]).toMatchObject({ identifier: TEXT, disabled: true });
  expect((await space.run("plan")).stdout).toMatch(/No changes[^]*passes over what has no I\/O/);
});

describe("on hosts that share the LUN", () => {
  const { wwid } = sampleHost().luns[2];
  const own = (match) => ({
    a: `luns: [{ match: ${match}, identifier: one }]`,
    b: `luns: [{ match: ${match}, identifier: two }]`,
  });
  const CLASH = /different identifiers for the LUN 0x\w+: a "one", and b "two" \(scsicfg.yaml:\d+\)/;

  test.each([
    [`{ wwid: "${wwid}" }`, "validate"],
    [`{ wwid: "${wwid}" }`, "apply --yes --limit a"],
    ["{ device: disk2 }", "plan"],
    ["{ device: disk2 }", "apply --yes"],
  ])("different ones for %s fail `%s`", async (match, command) => {
    const space = fleetOf("", { a: sampleHost(), b: sampleHost() }, own(match));
    expect(await space.run(...command.split(" "))).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(CLASH),
    });
    expect(space.host("a.json").luns).toEqual(sampleHost().luns);
  });

  test("different ones clash also where one host has no I/O to it", async () => {
    const cutOff = tune(sampleHost(), `-f disable -D ${disk(2)}`);
    const space = fleetOf("", { a: sampleHost(), b: cutOff }, own("{ device: disk2 }"));
    expect(await space.run("apply", "--yes")).toMatchObject(failsWith(CLASH));
  });

  test("the same one is applied and reverted, though the first host's write shows on the second", async () => {
    const { hosts, space } = await liveFleet([having("old"), having("old")], `version: 1\n${FILE}`);
    const shared = hosts[0].state.luns[2];
    hosts[1].state.luns[2] = shared;
    expect([(await space.run("apply", "--yes", "--journal", "j")).status, shared.identifier]).toEqual([
      0,
      TEXT,
    ]);
    expect([(await space.run("revert", "j", "--yes")).status, shared.identifier]).toEqual([0, "old"]);
  });
});

test("a snapshot holds those that the file declares, or with --identifiers all, as do import and a twin", async () => {
  const space = fileAndHost("", having(TEXT));
  space.write("wanted.yaml", `version: 1\ntarget: sim:host.json\n${FILE}`);
  const planFrom = (recording) =>
    space.type(`scsicfg snapshot ${recording} -o s && scsicfg plan -f wanted.yaml -t snapshot:s`);
  expect(await planFrom("")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("no identifier in this snapshot"),
  });
  for (const recording of ["-f wanted.yaml", "--identifiers"])
    expect((await planFrom(recording)).stdout).toContain("No changes");
  expect(
    (
      await space.type(
        "scsicfg sim create t.json --from snapshot:s && scsicfg plan -f wanted.yaml -t sim:t.json",
      )
    ).stdout,
  ).toContain("No changes");
  expect((await space.run("import")).stdout).not.toContain(TEXT);
  expect((await space.run("import", "--identifiers")).stdout).toContain(`identifier: "${TEXT}"`);
});

test.each([
  ["identifier: -f", /starts with a dash/],
  ["identifier: default", /is a keyword/],
  ['identifier: ""', /is empty/],
  ['identifier: "a "', /ends with a blank/],
  ["identifier: Büro", /outside printable ASCII/],
  ["saved: { identifier: a }", /not an attribute/],
])("the file cannot say %s", async (text, message) => {
  expect(await problemsFrom(() => desiredOf(`luns: [{ match: { device: disk2 }, ${text} }]`))).toMatchObject([
    { summary: expect.stringMatching(message) },
  ]);
});
