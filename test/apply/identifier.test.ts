import { describe, expect, test } from "vitest";
import { loadConfig } from "../../src/config/load.js";
import { runProgram } from "../../src/sim/programs.js";
import { SWITCHES } from "../../src/sim/switches.js";
import { coded, failsWithCode, including } from "../support/expect.js";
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
const didNotStick = (...facts) => coded("step-ineffective", "did not stick", ...facts);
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
    expect(await space.json("apply", "--yes")).toMatchObject({
      status: 1,
      errors: [
        {
          ...coded("unsupported", "disk2", "identifier"),
          source: { file: "scsicfg.yaml", line: 3 },
          quote: [expect.stringMatching(/^scsimgr:/)],
        },
      ],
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
    expect(await space.json("revert", "j", "--yes")).toMatchObject({
      status: 1,
      errors: [
        {
          code: errors === "stdout" ? "step-ineffective" : "step-failed",
          hint: expect.stringContaining("cannot empty"),
        },
      ],
    });
    original.luns[2].identifier = TEXT;
    expect(visibleState(space.host())).toBe(visibleState(original));
  },
);

test.each([
  ["someone has changed it since", "old", "theirs", ["theirs", TEXT]],
  ["the old one would be an option", "-old", TEXT, ["dash"]],
])("revert leaves it, and says why, where %s", async (_name, old, later, facts) => {
  const space = fileAndHost(FILE, having(old));
  await space.run("apply", "--yes", "--journal", "j");
  space.saveHost(having(later));
  expect(await space.json("revert", "j", "--yes")).toMatchObject(failsWithCode("changed-since", ...facts));
  expect(space.host().luns[2].identifier).toBe(later);
});

test("an old text that reads like none is restored by a second revert, as the first says", async () => {
  const space = fileAndHost(FILE, having("N/A"));
  await space.run("apply", "--yes", "--journal", "j");
  expect(await space.json("revert", "j", "--yes")).toMatchObject({
    status: 1,
    errors: [{ ...didNotStick("N/A"), hint: expect.stringContaining("Revert again") }],
  });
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
  expect(await space.json("apply", "--yes", "--rollback")).toMatchObject({
    status: 1,
    errors: [didNotStick(TEXT, "Engineer")],
    hosts: [{ result: { rollback: "done" } }],
  });
  expect(host.state.luns[2].identifier).toBe("old");
});

test("a saved plan is stale once the identifier has changed, and refused if it was edited", async () => {
  const space = fileAndHost(FILE, having("old"));
  await space.run("plan", "--out", "plan.json");
  space.write("edited.json", space.read("plan.json").replaceAll(`"${TEXT}"`, '"-F"'));
  expect((await space.run("apply", "--plan", "edited.json")).stderr).toMatch(/edited.json.* step 1\b/);
  space.saveHost(having("theirs"));
  expect(await space.json("apply", "--plan", "plan.json")).toMatchObject(
    failsWithCode("stale-plan", "identifier", "theirs", "old"),
  );
});

test("it is written before its LUN is disabled, and passed over afterwards", async () => {
  const space = fileAndHost(FILE.replace(/ }]$/, ", state: disabled }]"), having("old"));
  expect((await space.run("apply", "--yes")).status).toBe(0);
  expect(space.host().luns[2]).toMatchObject({ identifier: TEXT, disabled: true });
  expect(await space.json("plan")).toMatchObject({
    hosts: [{ status: "in-sync" }],
    warnings: [{ ...coded("passed-over", "I/O"), objects: [disk(2)] }],
  });
});

describe("on hosts that share the LUN", () => {
  const { wwid } = sampleHost().luns[2];
  const own = (match) => ({
    a: `luns: [{ match: ${match}, identifier: one }]`,
    b: `luns: [{ match: ${match}, identifier: two }]`,
  });
  const CLASH = [wwid, 'a "one"', 'b "two"', /scsicfg.yaml:\d+/];

  test.each([
    [`{ wwid: "${wwid}" }`, "validate"],
    [`{ wwid: "${wwid}" }`, "apply --yes --limit a"],
    ["{ device: disk2 }", "plan"],
    ["{ device: disk2 }", "apply --yes"],
  ])("different ones for %s fail `%s`", async (match, command) => {
    const space = fleetOf("", { a: sampleHost(), b: sampleHost() }, own(match));
    const args = command.split(" ");
    // A clash of WWIDs shows in the file alone, before there is a document.
    if (match.includes("wwid")) {
      const problems = await problemsFrom(() => loadConfig(space.fs, "scsicfg.yaml"));
      expect(problems).toEqual(including(coded("name-clash", ...CLASH)));
      expect(await space.run(...args)).toMatchObject({
        status: 1,
        stderr: expect.stringContaining(problems[0].summary),
      });
    } else expect(await space.json(...args)).toMatchObject(failsWithCode("name-clash", ...CLASH));
    expect(space.host("a.json").luns).toEqual(sampleHost().luns);
  });

  test("different ones clash also where one host has no I/O to it", async () => {
    const cutOff = tune(sampleHost(), `-f disable -D ${disk(2)}`);
    const space = fleetOf("", { a: sampleHost(), b: cutOff }, own("{ device: disk2 }"));
    expect(await space.json("apply", "--yes")).toMatchObject(failsWithCode("name-clash", ...CLASH));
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
  const planFrom = async (recording) => {
    expect((await space.type(`scsicfg snapshot ${recording} -o s`)).status).toBe(0);
    return space.json("plan", "-f", "wanted.yaml", "-t", "snapshot:s");
  };
  const IN_SYNC = { hosts: [{ status: "in-sync" }] };
  expect(await planFrom("")).toMatchObject(failsWithCode("unreadable", "identifier", "snapshot"));
  for (const recording of ["-f wanted.yaml", "--identifiers"])
    expect(await planFrom(recording)).toMatchObject(IN_SYNC);
  expect((await space.type("scsicfg sim create t.json --from snapshot:s")).status).toBe(0);
  expect(await space.json("plan", "-f", "wanted.yaml", "-t", "sim:t.json")).toMatchObject(IN_SYNC);
  expect((await space.run("import")).stdout).not.toContain(TEXT);
  expect((await space.run("import", "--identifiers")).stdout).toContain(`identifier: "${TEXT}"`);
});

test.each([
  ["identifier: -f", /dash/],
  ["identifier: default", /keyword/],
  ['identifier: ""', /empty/],
  ['identifier: "a "', /blank/],
  ["identifier: Büro", /ASCII/],
  ["saved: { identifier: a }", /not an attribute/],
])("the file cannot say %s", async (text, message) => {
  expect(await problemsFrom(() => desiredOf(`luns: [{ match: { device: disk2 }, ${text} }]`))).toMatchObject([
    coded("invalid-file", message),
  ]);
});
