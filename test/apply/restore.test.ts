// What the journal knows, and how exactly revert and rollback restore a host.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readJournal } from "../../src/apply/journal/read.js";
import { FileSystem } from "../../src/files/file-system.js";
import { coded } from "../support/expect.js";
import { disk, sampleHost, tune, valuesOf } from "../support/in-memory.js";
import { liveHost } from "../support/live.js";
import { ROOT } from "../support/scratch-folder.js";
import { FABRIC_B } from "../support/staleness.js";
import { REFUSAL } from "../support/watched-host.js";
import { onSim, withHosts, Workspace } from "../support/workspace.js";

const D1 = ["-D", disk(1)];

const HELD =
  "version: 1\nscopes: [{ driver: esdisk, saved: { max_q_depth: 16 } }]\nluns: [{ match: { device: disk1 }, runtime: { max_q_depth: 8 } }]";

test("a line that one run left torn does not hide the lines of another that follow it", async () => {
  const space = onSim(sampleHost(), "version: 1\naliases: { disk1: a }");
  await space.run("apply", "--yes", "--journal", "j");
  const [begin, ...rest] = space.read("j").split("\n");
  const other = begin.replace(/"runId":"\w+"/, '"runId":"killed"');
  space.write("j", [begin, other, `{"runId":"killed","type":"ho${rest.join("\n")}`].join("\n"));
  expect([(await space.run("revert", "j", "--yes")).status, space.host()]).toEqual([0, sampleHost()]);
});

test("overlapping runs whose lines do not name their run can be reverted", () => {
  const first = readFileSync(`${ROOT}/test/fixtures/format-1/journal.jsonl`, "utf8").trim().split("\n");
  const second = first.map((line) => line.replaceAll("old01", "old02"));
  const file = new Workspace().write(
    "j",
    [...first.slice(0, 3), ...second.slice(0, 3), ...first.slice(3), ...second.slice(3)].join("\n"),
  );
  expect(
    readJournal(new FileSystem("."), file).map(({ hosts }) =>
      [...hosts.values()].map(({ name, steps }) => `${name} ${steps.size}`),
    ),
  ).toEqual([["old01 9"], ["old02 9"]]);
});

test.each([
  ["rollback", ["--rollback"]],
  ["revert", []],
])("a write that only held a value is undone by a %s, and once", async (_name, flags) => {
  const { host, space } = await liveHost(sampleHost(), HELD);
  host.intercept = (argv, run) => (argv.includes("max_q_depth=16") ? REFUSAL : run());
  await space.run("apply", "--yes", "--journal", "j", ...flags);
  for (let time = 0; time < 2; time++) expect((await space.run("revert", "j", "--yes")).status).toBe(0);
  expect([host.state.luns, host.writes.length]).toEqual([sampleHost().luns, 3]);
});

test("so is one whose step failed over another attribute", async () => {
  const space = onSim(
    sampleHost({ aliasCharacters: "plain" }),
    HELD.replace("max_q_depth: 8", "max_q_depth: 8, alias: a+b"),
  );
  expect((await space.json("apply", "--yes", "--rollback")).hosts[0].result.rollback).toBe("done");
  expect(space.host().luns).toEqual(sampleHost().luns);
});

test("the journal holds what was read under the lock, not what the saved plan saw", async () => {
  const space = onSim(
    sampleHost(),
    "version: 1\nluns: [{ match: { device: disk1 }, saved: { max_q_depth: 16 } }]",
  );
  await space.run("plan", "--out", "plan.json");
  space.saveHost(
    tune(
      space.host(),
      "save_attr -N /escsi/esdisk -a max_q_depth=32",
      `set_attr -D ${disk(1)} -a max_q_depth=8`,
    ),
  );
  await space.run("apply", "--plan", "plan.json", "--journal", "j");
  expect([
    (await space.run("revert", "j", "--yes")).status,
    valuesOf(space.host(), D1, "max_q_depth"),
  ]).toEqual([0, "8/32/-"]);
});

test("what was reverted, and has been done again by hand, is not reverted twice", async () => {
  const space = onSim(sampleHost(), FABRIC_B);
  await space.run("apply", "--yes", "--journal", "j");
  await space.run("revert", "j", "--yes");
  const byHand = tune(space.host(), `-f disable -H ${sampleHost().luns[1].paths[1].address}`);
  const { status, warnings } = await space.saveHost(byHand).json("revert", "j", "--yes");
  expect([status, warnings, space.host()]).toEqual([0, [coded("already-undone", "18 steps")], byHand]);
});

test("a journal that cannot be added to is still reverted, with a warning", async () => {
  const space = onSim(sampleHost(), FABRIC_B).withCommandOnPath();
  const { status, warnings } = withHosts(
    await space.shell("scsicfg apply --yes --journal j > applied; scsicfg revert - --yes --format json < j"),
  );
  expect([status, warnings, space.host()]).toEqual([
    0,
    [coded("still-declared"), coded("journal-not-written")],
    sampleHost(),
  ]);
});

test.each([
  ["revert", ["revert", "j", "--yes"]],
  ["apply", ["apply", "--yes", "-f", "back.yaml"]],
])("after %s, the last lines and the findings give the paths that came back dead", async (_name, command) => {
  const space = onSim(sampleHost(), FABRIC_B);
  space.write("back.yaml", space.read("scsicfg.yaml").replace("disabled", "enabled"));
  await space.run("apply", "--yes", "--journal", "j");
  await space.run("sim", "fail-path", "host.json", "0/4/1/0");
  const [dead, journal] = [space.host(), space.read("j")];
  expect((await space.run(...command)).stdout).toMatch(
    /has lost HBA 0\/4\/1\/0[^]*Applied 18 operations.*: 18 paths down\./,
  );

  space.saveHost(dead).write("j", journal);
  const [{ findings }] = JSON.parse((await space.run(...command, "--format", "json")).stdout).hosts;
  expect(findings.flatMap(({ code, objects }) => (code === "path-unhealthy" ? objects : []))).toHaveLength(
    18,
  );
});
