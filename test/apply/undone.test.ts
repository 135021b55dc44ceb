// What counts as undone: all that is, and nothing that is not.
import { describe, expect, test } from "vitest";
import { readJournal } from "../../src/apply/journal/read.js";
import { coded } from "../support/expect.js";
import { disk, sampleHost, tune, valuesOf } from "../support/in-memory.js";
import { liveHost } from "../support/live.js";
import { REFUSAL } from "../support/watched-host.js";
import { Workspace } from "../support/workspace.js";

const saving = (values) =>
  `version: 1\ntarget: sim:host.json\nluns: [{ match: { device: disk1 }, saved: { ${values} } }]`;
const savedOn = (space) => space.host().luns[1].values.saved;

async function applied(values) {
  const space = new Workspace({ "scsicfg.yaml": saving(values) }).saveHost(sampleHost());
  await space.run("apply", "--yes", "--journal", "j");
  return space;
}

describe.concurrent.each(["rollback", "revert"])(
  "a disabled path that reads offline is enabled by a %s",
  (way) => {
    test.each(["a lost answer", "a failed read-back", "a path that was down already"])(
      "after %s",
      async (fault) => {
        const { host, space, dropConnection } = await liveHost(
          sampleHost({ disabledPathState: "FAILED" }),
          `version: 1\npaths: [{ match: { path: "${sampleHost().luns[1].paths[1].address}" }, state: disabled }]`,
        );
        const path = host.state.luns[1].paths[1];
        if (fault.includes("down")) path.condition = "failed";
        let refusals = fault.includes("read-back") ? 1 : 0;
        host.intercept = (argv, run) => {
          const output = run();
          if (argv.includes("disable") && fault.includes("lost")) dropConnection();
          if (argv[0] !== "ioscan") return output;
          if (path.disabled && refusals-- > 0) return REFUSAL;
          return { ...output, stdout: output.stdout.replaceAll("disabled", "offline") };
        };
        await space.run("apply", "--yes", "--journal", "j", ...(way === "rollback" ? ["--rollback"] : []));
        expect(path.disabled).toBe(way === "revert");
        await space.run("revert", "j", "--yes");
        expect([path.disabled, host.writes.length]).toEqual([false, 2]);
      },
    );
  },
);

test("after --skip-changed, only the attribute that was left is still to undo", async () => {
  const space = await applied("max_q_depth: 4, esd_secs: 60");
  space.saveHost(tune(space.host(), `set_attr -D ${disk(1)} -a max_q_depth=5`));
  await space.run("revert", "j", "--yes", "--skip-changed");
  await space.run("apply", "--yes");
  expect((await space.json("revert", "j", "--yes")).warnings).toMatchObject([
    coded("already-undone", "part of 1 step"),
    coded("still-declared"),
  ]);
  expect(savedOn(space)).toEqual({ esd_secs: "60" });
  expect(readJournal(space.fs, "j")[0].hosts.get("db01").steps.get(1).undone).toBe(true);
});

test.each([[["--yes"]], [[]]])("a revert %j that finds nothing to do notes that, once", async (flags) => {
  const space = (await applied("max_q_depth: 4")).saveHost(sampleHost());
  expect((await space.run("revert", "j", ...flags)).stdout).toContain("nothing to revert");
  const journal = space.read("j");
  await space.run("apply", "--yes");
  await space.run("revert", "j", "--yes");
  expect([savedOn(space), space.read("j")]).toEqual([{ max_q_depth: "4" }, journal]);
});

test("without the lock, a step that may be yet to run is not noted as undone", async () => {
  const space = await applied("max_q_depth: 4");
  const changed = space.host();
  space.write("j", space.read("j").replace(/(?<="intent".*\n)[^]*/, ""));
  expect((await space.saveHost(sampleHost()).run("revert", "j")).status).toBe(0);
  await space.saveHost(changed).run("revert", "j", "--yes");
  expect(savedOn(space)).toEqual({});
});

test.each([
  ["name their run", (text) => text],
  ["do not name their run", (text) => text.replace(/"runId":"\w+",/g, "")],
])("a note stays with its run when journals are joined whose lines %s", async (_name, respell) => {
  const space = await applied("max_q_depth: 4");
  space.write("scsicfg.yaml", saving("esd_secs: 60"));
  await space.run("apply", "--yes", "--journal", "k");
  for (const file of ["j", "k"]) space.write(file, respell(space.read(file)));
  await space.run("revert", "k", "--yes");
  const runs = readJournal(space.fs, space.write("all", space.read("j") + space.read("k")));
  expect(runs.map(({ hosts }) => hosts.get("db01").steps.get(1).undone)).toEqual([undefined, true]);
});

test.each([1, 20, 40])("a journal whose first line is cut at %i bytes stays usable", async (length) => {
  const space = (await applied("max_q_depth: 4")).saveHost(sampleHost());
  space.write("j", space.read("j").slice(0, length));
  for (const run of [1, 2]) {
    expect((await space.run("apply", "--yes", "--journal", "j")).stdout).toContain(`--run ${run}`);
    expect(await space.run("revert", "j", "--yes")).toMatchObject({
      status: 0,
      stderr: expect.not.stringContaining("warning"),
    });
    expect(valuesOf(space.host(), ["-D", disk(1)], "max_q_depth")).toBe("8/8/-");
  }
});

test("other JSON is not taken for a torn journal", async () => {
  const space = await applied("max_q_depth: 4");
  space.write("other", '{\n  "formatVersion": 1\n}\n');
  expect((await space.run("apply", "--yes", "--journal", "other")).stderr).toContain("is not a journal");
});

test("the note after a torn last line starts as earlier releases need it to", async () => {
  const space = await applied("max_q_depth: 4");
  space.write("j", space.read("j").slice(0, -20));
  await space.run("revert", "j", "--yes");
  expect(space.read("j")).toMatch(/\n\{"formatVersion":1,"type":"end".*\n$/);
  expect(readJournal(space.fs, "j")[0].hosts.get("db01").steps.get(1).undone).toBe(true);
});
