import { cpSync, renameSync } from "node:fs";
import { expect, test } from "vitest";
import { disk, sampleHost } from "../support/in-memory.js";
import { movableClock } from "../support/live.js";
import { Workspace } from "../support/workspace.js";

const DAY = 86_400;
const HOSTS = ["db01", "db02", "db03"];
const inDays = (days) => new Date(Date.now() + days * DAY * 1000).toISOString().slice(0, 10);

const fileWith = (timeout, until) => `version: 1
scopes:
  - { driver: esdisk, saved: { max_q_depth: 16, path_fail_secs: ${timeout} }, enforce: true }
hosts:
  db01: { target: "sim:db01.json" }
  db02: { target: "sim:db02.json" }
  db03:
    target: sim:db03.json
    luns: [{ match: { device: disk5 }, runtime: { max_q_depth: 4 }, reason: Rebuild, until: ${until} }]
`;

test("a week of nights: each one's exit status, Nagios line and causes", async () => {
  const space = new Workspace({ "scsicfg.yaml": fileWith(60, inDays(6)), "tonight/.keep": "" });
  for (const nodeName of HOSTS) space.saveHost({ ...sampleHost(), nodeName }, `${nodeName}.json`);
  const advance = movableClock(space);
  const run = async (...args) => expect(await space.run(...args)).toMatchObject({ status: 0 });
  const drift = [
    "drift",
    "--target",
    "snapshot:tonight",
    "--since",
    "snapshot:last",
    "--max-age",
    "12h",
    "--fail-on",
    "expired,path-unhealthy,lun-unreachable",
  ];

  async function night(days = 1) {
    advance(days * DAY);
    cpSync(space.path("tonight"), space.path("last"), { recursive: true });
    await space.run("snapshot", "--out", "tonight");
    const [plain, nagios] = await Promise.all([
      space.run(
        ...drift,
        "--report",
        "json=drift.json",
        "--report",
        "nagios=line",
        "--report",
        "html=drift.html",
      ),
      space.run(...drift, "--format", "nagios"),
    ]);
    const { hosts } = JSON.parse(space.read("drift.json"));
    expect(space.read("line")).toBe(nagios.stdout);
    expect(nagios.stdout).toMatch(/^SCSICFG [A-Z]+ - [^|\n]+ \|( \w+=\d+;;;0)+\n$/);
    return {
      exits: [plain.status, nagios.status],
      line: nagios.stdout.split(" |")[0],
      causes: hosts.flatMap(({ name, differences = [] }) =>
        differences.map(({ setting, cause }) => `${name} ${setting} ${cause}`),
      ),
      stderr: plain.stderr,
    };
  }
  const QUIET = {
    exits: [0, 0],
    line: "SCSICFG OK - No drift: all 3 hosts are in sync. Simulated",
    causes: [],
    stderr: "",
  };

  await run("apply", "--yes");
  await run("snapshot", "--out", "tonight");
  expect(await night(0)).toEqual(QUIET);

  await run("sim", "run", "db02.json", "scsimgr", "set_attr", "-D", disk(3), "-a", "max_q_depth=64");
  expect(await night()).toMatchObject({
    exits: [2, 1],
    line: expect.stringMatching(/WARNING.*Drift: db02/),
    causes: ["db02 max_q_depth host"],
  });

  await run("apply", "--yes");
  space.write("scsicfg.yaml", space.read("scsicfg.yaml").replace("60", "90"));
  expect(await night()).toMatchObject({
    exits: [2, 1],
    causes: HOSTS.map((name) => `${name} path_fail_secs file`),
  });

  await run("apply", "--yes");
  await run("sim", "fail-path", "db01.json", "0/4/1/0");
  expect(await night()).toMatchObject({
    exits: [2, 1],
    line: expect.stringMatching(/WARNING.*18 paths down on db01/),
    causes: [],
  });

  await run("sim", "heal-path", "db01.json", "0/4/1/0");
  for (const { address } of space.host("db02.json").luns[1].paths)
    await run("sim", "fail-path", "db02.json", address);
  renameSync(space.path("db03.json"), space.path("away"));
  expect(await night()).toMatchObject({
    exits: [1, 2],
    line: expect.stringMatching(/CRITICAL - 1 open LUN without I\/O on db02.*Not checked: db03/),
  });

  for (const { address } of space.host("db02.json").luns[1].paths)
    await run("sim", "heal-path", "db02.json", address);
  expect(await night()).toMatchObject({
    exits: [1, 3],
    line: expect.stringMatching(/UNKNOWN.*db03.*--max-age 12h/),
    causes: [],
  });

  renameSync(space.path("away"), space.path("db03.json"));
  expect(await night()).toEqual(QUIET);

  expect(await night()).toMatchObject({
    exits: [2, 1],
    line: expect.stringMatching(/WARNING.*failing on expired.*db03/),
    causes: [],
  });
});
