import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { requireSpare } from "../../src/probe/spare.js";
import { commandLine } from "../../src/scsimgr/quoting.js";
import { openLun } from "../../src/sim/events.js";
import { mayWrite } from "../../src/sim/programs.js";
import { SWITCHES } from "../../src/sim/switches.js";
import { coded } from "../support/expect.js";
import { disk, problemsFrom, readWhole, tune } from "../support/in-memory.js";
import { liveHost } from "../support/live.js";
import { afterWrite, FAULTY_WRITES, PROBE, probeWithFault, usedHost } from "../support/probing.js";
import { SWITCH_SETTINGS } from "../support/scenarios.js";
import { ROOT } from "../support/scratch-folder.js";
import { REFUSAL } from "../support/watched-host.js";
import { Workspace } from "../support/workspace.js";

const unobservable = ({ pathAttributes }) => [
  "disableAtReboot",
  "scopeReach",
  "shippedScopeDelete",
  ...(pathAttributes ? ["builtInWeight"] : []),
];
async function probed(state, ...args) {
  const space = new Workspace().saveHost(state);
  const { status, stdout, stderr } = await space.run(...PROBE, "--target", "sim:host.json", ...args);
  return { status, stderr, report: stdout && JSON.parse(stdout), after: space.host(), space };
}

test.concurrent.each(SWITCH_SETTINGS)(
  "with %o it gives each switch's value, and leaves the host as it was",
  async (switches) => {
    const { status, report, after } = await probed(usedHost(switches));
    const expected = [...SWITCHES].map(
      ([
        name,
        {
          enum: [usual],
        },
      ]) => [name, unobservable(switches).includes(name) ? "unknown" : (switches[name] ?? usual)],
    );
    expect(report).toMatchObject({
      formatVersion: 1,
      answers: Object.fromEntries(expected),
      remains: [],
      errors: [],
    });
    expect([status, after]).toEqual([0, usedHost(switches)]);
  },
);

test.concurrent.each([
  ["refuses", /^the scope "\/escsi\/esdisk\/0x0\/SCSICFG \/PROBE +"/, "not-trusted"],
  ["keeps", /^saved values of the deleted scope/, "trusted"],
])(
  "where a reset leaves a value and ddr_del %s, it names what remains",
  async (deleteWithValues, what, verdict) => {
    const { status, report, after } = await probed(usedHost({ resetLeaves: "saved", deleteWithValues }));
    expect([status, report.remains, report.errors, after.luns]).toEqual([
      1,
      [expect.stringMatching(what)],
      [],
      usedHost().luns,
    ]);
    expect(report.features).toContainEqual(expect.objectContaining({ name: "deleting scopes", verdict }));
  },
);

test.concurrent.each([
  ["disk1", "open"],
  ["tape0", "not a disk"],
  ["disk9", "not a LUN"],
  ["disk4", "disabled"],
])("it refuses %s", async (lun, cause) => {
  const state = tune(usedHost(), `-f disable -D ${disk(4)}`);
  const { status, stderr, after } = await probed(state, "--lun", lun);
  const observed = await readWhole(state);
  const problems = await problemsFrom(() => requireSpare(observed, lun));
  expect(problems).toMatchObject([coded("unfit-disk", cause)]);
  expect([status, stderr, after]).toEqual([1, expect.stringContaining(problems[0].summary), state]);
});

test("it says what it will run, and runs nothing else; without an answer, nothing", async () => {
  const { host, space } = await liveHost(usedHost(), "version: 1");
  const unasked = await space.run("probe", "--lun", "disk2");
  expect([unasked.status, host.writes]).toEqual([1, []]);
  const { status, stdout } = await space.run("probe", "--lun", "disk2", "--yes", "--verbose");
  expect([status, stdout]).toEqual([
    0,
    expect.stringMatching(/trusted +aliases[^]*held +ps -o[^]*is as the probe found it/),
  ]);
  expect(host.writes.length).toBeGreaterThan(20);
  expect(host.writes.map(commandLine).filter((line) => !unasked.stdout.includes(`$ ${line}`))).toEqual([]);
});

test("it names all that a killed probe could leave on the disk, and no more", async () => {
  const traces = async (state) =>
    (await new Workspace().saveHost(state).run("probe", "--lun", "disk2", "--target", "sim:host.json")).stdout
      .match(/(?<=^ {4}- ).*/gm)
      .join();
  expect(await traces(usedHost())).toMatch(/alias.*weight.*identifier.*disabled/);
  const plain = usedHost({ pathAttributes: "absent" });
  Object.assign(plain.luns[2], { identifier: false, paths: plain.luns[2].paths.slice(0, 1) });
  expect(await traces(plain)).toBe("its alias");
});

test("it never takes a last path", async () => {
  const state = usedHost();
  for (const path of state.luns[2].paths.slice(1)) path.condition = "failed";
  const { host, space } = await liveHost(state, "version: 1");
  const { answers, features } = JSON.parse((await space.run(...PROBE)).stdout);
  expect([
    answers.disabledPathState,
    features.at(-1).verdict,
    host.writes.flat().includes("disable"),
  ]).toEqual(["unknown", "untested", false]);
});

test.each([
  [
    "its other paths fail",
    (lun) => lun.paths.slice(0, 3).forEach((path) => (path.condition = "failed")),
    coded("risk-appeared", "last-path"),
  ],
  ["it is opened", openLun, coded("unfit-disk", "disk2")],
])("nothing is disabled if, meanwhile, %s", async (_name, change, error) => {
  const { host, space } = await liveHost(usedHost(), "version: 1");
  host.intercept = (argv, run) => (mayWrite(argv) && change(host.state.luns[2]), run());
  const { errors } = JSON.parse((await space.run(...PROBE)).stdout);
  expect([errors, host.writes.flat().includes("disable")]).toMatchObject([[error], false]);
});

test("a path that does not show as disabled is enabled again, and the assumption has failed", async () => {
  const { host, space } = await liveHost(usedHost({ disabledPathState: "FAILED" }), "version: 1");
  host.intercept = (argv, run) =>
    argv[0] === "ioscan"
      ? { ...run(), stdout: run().stdout.replace(/(lunpath .*)disabled/, "$1offline") }
      : run();
  const { assumptions, features } = JSON.parse((await space.run(...PROBE)).stdout);
  expect(assumptions).toContainEqual(expect.objectContaining({ name: "disabledHealth", verdict: "failed" }));
  expect(features).toContainEqual(
    expect.objectContaining({ name: "disabling and enabling paths", verdict: "not-trusted" }),
  );
  expect(host.state.luns).toEqual(usedHost().luns);
});

describe.concurrent.each(FAULTY_WRITES)("at write %i", (step) => {
  test.each(["a refusal", "a lost connection", "an interrupt"])(
    "%s leaves the host as it was",
    async (fault) => {
      const live = await liveHost(usedHost(), "version: 1");
      const faults = {
        "a refusal": () => REFUSAL,
        "a lost connection": afterWrite(live.dropConnection),
        "an interrupt": afterWrite((call) => call.interrupt()),
      };
      const expectAsFound = await probeWithFault(
        live,
        step,
        (...args) => live.space.call(...args),
        faults[fault],
      );
      expectAsFound();
    },
  );
});

test("it judges every assumption that the manual lists", async () => {
  const [, table] = /## Assumed\n([^]*?)\n## /.exec(readFileSync(`${ROOT}/docs/fidelity.md`, "utf8"));
  const { report } = await probed(usedHost());
  expect(report.assumptions.map(({ name }) => name)).toEqual(table.match(/(?<=^\| `)\w+(?=` \|)/gm));
});

test("its transcript has the writes and the unpublished reads, and none of the host's secrets", async () => {
  const state = tune(usedHost(), `save_attr -D ${disk(2)} -a 'alias=payroll spare'`);
  const { status, space } = await probed(state, "--out", "probe.txt");
  const transcript = space.read("probe.txt");
  expect(status).toBe(0);
  expect(transcript).toMatch(/call \[scsimgr -f ddr_add[^]*call \[scsimgr -f disable -H/);
  const ports = state.luns[2].paths.map(({ address }) => address.split(".")[1]);
  const secrets = ["db01", "payroll", ...state.luns.flatMap(({ wwid, serial }) => [wwid, serial]), ...ports];
  for (const secret of secrets.filter(Boolean)) expect(transcript).not.toContain(secret.replace(/^0x/, ""));
});
