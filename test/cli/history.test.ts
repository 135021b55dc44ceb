import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { failsWith } from "../support/expect.js";
import { disk, sampleHost } from "../support/in-memory.js";
import { liveHost } from "../support/live.js";
import { ROOT } from "../support/scratch-folder.js";
import { REFUSAL } from "../support/watched-host.js";
import { fileAndHost, Workspace } from "../support/workspace.js";

const YAML = `scopes: [{ vendor: NETAPP, saved: { esd_secs: 45 } }]
luns: [{ match: { device: disk4 }, saved: { max_q_depth: 4 } }]
aliases: { disk4: redo, disk1: data }
`;
const COMMIT =
  "git init -q && git add -A && git -c user.name=a -c user.email=a@example.com commit -qm a && git rev-parse HEAD";

const runsOf = async (space, ...args) =>
  JSON.parse((await space.run("history", "--format", "json", ...args)).stdout).runs;
const auditOf = async (space, ...args) =>
  JSON.parse((await space.run("plan", "--format", "json", ...args)).stdout).audit;

test.each([
  [{ SUDO_USER: "operator" }, { user: "operator" }],
  [
    {
      GITHUB_ACTIONS: "true",
      GITHUB_ACTOR: "octo",
      GITHUB_SERVER_URL: "https://git.example",
      GITHUB_REPOSITORY: "a/b",
      GITHUB_RUN_ID: "7",
      SUDO_USER: "runner",
    },
    { user: "octo", job: "https://git.example/a/b/actions/runs/7" },
  ],
  [
    { GITLAB_CI: "true", GITLAB_USER_LOGIN: "lab", CI_JOB_URL: "https://git.example/j/7" },
    { user: "lab", job: "https://git.example/j/7" },
  ],
  [
    { JENKINS_URL: "x", BUILD_USER_ID: "builder", BUILD_URL: "https://me:s3cret@ci.example/job/7/" },
    { user: "builder", job: "https://ci.example/job/7/" },
  ],
])("of %o, plans and journals record the person and the job alone", async (env, audit) => {
  const space = fileAndHost(YAML, sampleHost());
  Object.assign(space.env, env, { CI_JOB_TOKEN: "s3cret", GITHUB_TOKEN: "s3cret" });
  expect(await auditOf(space)).toEqual(audit);
  await space.run("apply", "--yes", "--journal", "j");
  expect(await runsOf(space, "j")).toMatchObject([audit]);
  expect(space.read("j")).not.toContain("s3cret");
});

test("the commit is that of the files, and only they count as modified", async () => {
  const space = fileAndHost("include: base.yaml", sampleHost());
  space.write("base.yaml", "version: 1");
  space.write(".gitignore", "local.yaml");
  const commit = (await space.shell(COMMIT)).stdout.trim();
  space.write("notes.txt", "");
  expect(await auditOf(space)).toMatchObject({ commit, modified: false });
  space.write("local.yaml", space.read("scsicfg.yaml"));
  expect(await auditOf(space, "-f", "local.yaml")).toMatchObject({ commit, modified: true });
  space.write("base.yaml", "version: 1\nprune: true");
  expect(await auditOf(space)).toMatchObject({ commit, modified: true });
  space.env.PATH = "/nonexistent";
  expect(await auditOf(space)).not.toHaveProperty("commit");
});

test("history tells when, who, which commit, why, and each value", async () => {
  const space = fileAndHost(YAML, sampleHost());
  const commit = (await space.shell(COMMIT)).stdout.slice(0, 12);
  space.env.SUDO_USER = "planner";
  await space.run("plan", "--out", "plan.json");
  space.env.SUDO_USER = "operator";
  await space.run("apply", "--plan", "plan.json", "--message", "CHG-7 \u001b[2J");
  await space.run("revert", `.scsicfg/${readdirSync(space.path(".scsicfg"))[0]}`, "--yes");
  const { stdout } = await space.run("history");
  expect(stdout).toMatch(
    new RegExp(
      `^\\d{4}-\\S+Z  apply by operator, commit ${commit}\\n  message: CHG-7 .x1b.2J\\n  planned by: planner`,
    ),
  );
  expect(stdout).toMatch(
    /disk4 +max_q_depth 8 -> 4 .*since undone[^]*revert by operator[^]*disk4 +max_q_depth 4 -> 8/,
  );
});

test("it filters by LUN, attribute and host", async () => {
  const state = sampleHost();
  const space = fileAndHost(YAML, state);
  await space.run("apply", "--yes");
  const settings = async (...args) =>
    (await runsOf(space, ...args)).flatMap(({ changes }) => changes.map(({ setting }) => setting));
  for (const name of ["disk4", disk(4), "redo", state.luns[4].wwid.toUpperCase().replace("0X", "")])
    expect(await settings("--lun", name)).toEqual(["max_q_depth", "alias", "esd_secs"]);
  expect(await settings("--attribute", "alias", "--limit", "db*")).toEqual(["alias", "alias"]);
  expect(await settings("--lun", "disk2")).toEqual([]);
  expect(await space.run("history", "--limit", "web01")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("matches no host"),
  });
});

test("a step that failed is not told as done, and a rollback is told", async () => {
  const { host, space } = await liveHost(sampleHost(), `version: 1\n${YAML}`);
  host.intercept = (argv, run) => (argv.includes("max_q_depth=4") ? REFUSAL : run());
  await space.run("apply", "--yes", "--rollback");
  const [{ changes }] = await runsOf(space);
  expect(changes.map(({ outcome }) => outcome)).toContain("failed");
  expect(changes.at(-1)).toMatchObject({
    rollback: true,
    setting: "state",
    after: "absent",
    outcome: "done",
  });
});

test("old journals are read, and a broken one hides no other", async () => {
  const space = new Workspace({ "broken.jsonl": "nonsense\n" });
  const { status, stdout, stderr } = await space.run(
    "history",
    `${ROOT}/test/fixtures/format-1`,
    "broken.jsonl",
  );
  expect([status, stdout, stderr]).toEqual([
    1,
    expect.stringMatching(/apply by \S+@[^]* -> /),
    expect.stringContaining("broken.jsonl"),
  ]);
  expect(await space.run("history")).toMatchObject({ status: 0, stdout: "" });
});

test("--after and --before pick a period, and CSV has a row for each change", async () => {
  const space = fileAndHost("", sampleHost());
  const days = [];
  for (const depth of [2, 4, 6]) {
    space.write(
      "scsicfg.yaml",
      `version: 1\ntarget: sim:host.json\nluns: [{ match: { device: disk4 }, saved: { max_q_depth: ${depth} } }]`,
    );
    await space.run("apply", "--yes", "-m", `=depth ${depth}`);
    days.push((await runsOf(space)).at(-1).changes[0].time.slice(0, 10));
    space.clock.advance(2 * 86_400_000);
  }
  const depthsOf = async (...args) => (await runsOf(space, ...args)).map(({ changes }) => changes[0].after);
  expect(await depthsOf("--after", days[1])).toEqual(["4", "6"]);
  expect(await depthsOf("--before", days[1])).toEqual(["2"]);
  expect(await depthsOf("--after", `${days[1]}T00:00`, "--before", days[2])).toEqual(["4"]);
  expect(await space.run("history", "--after", "2027-02-30")).toMatchObject(failsWith(/Write a day/));
  const [heads, ...rows] = (await space.run("history", "--format", "csv")).stdout.trim().split("\n");
  expect(heads).toMatch(/^time,host,object,device,wwid,setting,before,after,/);
  expect(rows).toHaveLength(3);
  expect(rows[1]).toMatch(/,db01,.*disk4,0x\w+,max_q_depth,2,4,2,4,done,false,false,,apply,.*,'=depth 4,/);
});
