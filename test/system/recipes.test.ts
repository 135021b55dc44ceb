import { cpSync, existsSync } from "node:fs";
import { beforeAll, beforeEach, describe, expect, test } from "vitest";
import { LONGEST_COMMENT } from "../../src/report/shared/markdown.js";
import { GITHUB_BOT } from "../support/ci/github-api.js";
import { GITLAB_BOT } from "../support/ci/gitlab-api.js";
import { recipe, Repository, setClock, shellScripts, takeDown } from "../support/ci/repository.js";
import { artifactFolder } from "../support/ci/service.js";
import { until } from "../support/expect.js";
import { codeBlocks } from "../support/pages.js";
import { COMMAND, ROOT } from "../support/scratch-folder.js";
import { Workspace } from "../support/workspace.js";

const MARKER = "<!-- scsicfg plan -->";
const baseline = (seconds) =>
  `version: 1\nscopes: [{ driver: esdisk, saved: { path_fail_secs: ${seconds} } }]\n`;

const changeByHand = (space, host) =>
  space.run(
    "sim",
    "run",
    `hosts/${host}.sim.json`,
    ..."scsimgr set_attr -N /escsi/esdisk -a path_fail_secs=7".split(" "),
  );

/** Rows are the calls to spoil, their reply if they are not to fail, and the message. */
const BAD_LOOKUPS = {
  GitHub: [
    [{ on: "pulls$" }, "Cannot list the pull requests"],
    [{ on: "pulls$", reply: null }, "Cannot list the pull requests"],
    [{ on: "pulls$", reply: [] }, "No pull request was merged"],
    [{ on: "runs$" }, "Cannot list the runs"],
    [{ on: "runs$", reply: { workflow_runs: [] } }, "has no run"],
    [{ on: "runs$", reply: { workflow_runs: [{ id: 101, conclusion: "success" }] } }, "when it began"],
    [{ on: "artifacts$" }, "Cannot list the plans"],
    [{ on: "zip$" }, "Cannot download the plan"],
    [{ on: "blobs", reply: "" }, "Cannot download the plan"],
  ],
  GitLab: [
    [{ on: "merge_requests$" }, /request for .*merge_requests.* failed/],
    [{ on: "merge_requests$", reply: "" }, "Cannot read the reply"],
    [{ on: "merge_requests$", reply: null }, "Cannot read the reply"],
    [{ on: "merge_requests$", reply: [] }, "No merge request was merged"],
    [{ on: "merge_requests/1$" }, /request for .*merge_requests\/1 failed/],
    [{ on: "merge_requests/1$", reply: { head_pipeline: null } }, "has no pipeline"],
    [{ on: "merge_requests/1$", reply: { head_pipeline: { id: 101 } } }, "has no status"],
    [{ on: "jobs$" }, /request for .*jobs.* failed/],
    [{ on: "101/jobs$" }, /request for .*jobs.* failed/],
    [{ on: "101/jobs$", reply: [] }, "has no plan job"],
    [{ on: "plan.json$" }, /request for .*plan.json failed/],
    [{ on: "plan.json$", reply: "" }, /error: .*plan.json/],
  ],
};

describe.each(["GitHub", "GitLab"] as const)("the %s recipe", (service) => {
  const bot = service === "GitHub" ? GITHUB_BOT : GITLAB_BOT;
  const NOT_MERGED = /No (pull|merge) request was merged into main/;
  let repository: Repository;
  let restore: () => void;

  // Request 2 stays open with the newest green plan, which is the one that a careless look-up finds.
  beforeAll(async () => {
    repository = new Repository(service);
    await repository.nightly();
    repository.files["baseline.yaml"] = baseline(45);
    expect(await repository.push(1, "first")).toMatchObject({ green: true });
    repository.files["baseline.yaml"] = baseline(99);
    expect(await repository.push(2, "other")).toMatchObject({ green: true });
    repository.files["baseline.yaml"] = baseline(45);
    restore = repository.checkpoint();
  });
  beforeEach(() => restore());

  async function expectApplied(sha) {
    expect(await repository.apply(sha)).toMatchObject({ green: true });
    expect((await repository.space.run("drift")).stdout).toContain("all 3 hosts are in sync");
  }

  async function expectRefused(sha, message) {
    const before = repository.hosts();
    const { green, log } = await repository.apply(sha);
    expect({ green, changed: String(repository.hosts()) !== String(before) }).toEqual({
      green: false,
      changed: false,
    });
    expect(log).toMatch(message);
  }

  describe("applies the plan", () => {
    test.each(["merge", "squash", "rebase"] as const)("of a %s", async (method) => {
      const sha = repository.merge(1, method);
      repository.request(2).commits.push(sha);
      await expectApplied(sha);
    });

    test("of a request that is not on the first page", async () => {
      const sha = repository.merge(1);
      for (let number = 10; number < 45; number++)
        repository.state.requests.unshift({ ...repository.request(2), number, commits: [sha] });
      await expectApplied(sha);
    });

    test("of the last push, from a branch whose name is shell code", async () => {
      repository.files["baseline.yaml"] = baseline(30);
      const branch = `a"'$(false)\`false\`;b`;
      repository.request(1).branch = branch;
      await repository.push(1, "second", branch);
      await expectApplied(repository.merge(1));
    });

    test.each([false, true])(
      "of the latest attempt, which the comment shows (lists reversed: %s)",
      async (reversed) => {
        repository.state.reversed = reversed;
        // This makes the first attempt's plan stale, and the first snapshots old.
        await changeByHand(repository.space, "db01");
        await repository.nightly();
        expect(await repository.attempt(repository.latestRun(1))).toMatchObject({ green: true });
        expect(repository.comments(1)).toEqual([expect.stringContaining("7 -> 45")]);
        await expectApplied(repository.merge(1));
      },
    );

    test("of a request that the service names only after some seconds", async () => {
      repository.state.faults.push({ on: "(pulls|merge_requests)$", reply: [], times: 3 });
      await expectApplied(repository.merge(1));
      expect(repository.paused).toBe(30);
    });

    test("and nothing else that its artifact holds", async () => {
      repository.space.write(
        `${artifactFolder(repository.latestRun(1).id, 1, "plan")}/node_modules/.bin/ssh`,
        "",
      );
      await expectApplied(repository.merge(1));
      expect(existsSync(repository.space.path("node_modules/.bin/ssh"))).toBe(false);
    });

    test("and the next night finds no drift", async () => {
      await repository.apply(repository.merge(1));
      expect(await repository.nightly()).toMatchObject({ green: true });
      expect(repository.space.read("drift.html")).toContain("No drift");
    });
  });

  test("a failed apply can be repeated, but only while main has not moved on", async () => {
    const [sha, before] = [repository.merge(1), repository.hosts()];
    repository.state.faults.push({ on: "(zip|plan.json)$", times: 1 });
    expect(await repository.apply(sha)).toMatchObject({ green: false });
    const failed = repository.state.runs.at(-1);
    repository.state.tip = "later";
    expect(await repository.attempt(failed)).toMatchObject({
      green: false,
      log: expect.stringContaining("has moved on"),
    });
    expect(repository.hosts()).toEqual(before);
    repository.state.tip = sha;
    expect(await repository.attempt(failed)).toMatchObject({ green: true });
    expect(repository.hosts()).not.toEqual(before);
  });

  describe("applies nothing", () => {
    test("on a direct push, after asking for a minute", async () => {
      await expectRefused("direct", NOT_MERGED);
      expect(repository.paused).toBe(60);
    });

    test("when only an earlier attempt's plan is there", () => {
      repository.latestRun(1).attempts.push(repository.now);
      return expectRefused(repository.merge(1), /has no plan|plan.json failed/);
    });

    test("when the plan has expired", () => {
      repository.latestRun(1).expired = true;
      return expectRefused(repository.merge(1), /has expired|plan.json failed/);
    });

    test.each([undefined, "no key"])("when the environment's key is %j", (key) => {
      repository.secrets.storage = key;
      return expectRefused(repository.merge(1), "SSH_KEY");
    });

    test("on a direct push of an open request's commit", () => expectRefused("first", NOT_MERGED));

    test("for a request that was closed", () => {
      const sha = repository.merge(1);
      repository.request(1).state = "closed";
      return expectRefused(sha, NOT_MERGED);
    });

    test("for a request that was merged into another branch", () => {
      repository.request(1).base = "staging";
      return expectRefused(repository.merge(1), NOT_MERGED);
    });

    test("for a request that was merged as another commit", () => {
      repository.merge(1);
      return expectRefused("first", NOT_MERGED);
    });

    test.each(["red", "cancelled", "running"] as const)("when the run is %s", (result) => {
      repository.latestRun(1).result = result;
      return expectRefused(repository.merge(1), "is not green");
    });

    test("when a red run follows a green one of the same commit", () => {
      repository.state.runs.push({
        ...repository.latestRun(1),
        id: 500,
        attempts: [repository.now],
        result: "red",
      });
      return expectRefused(repository.merge(1), "500, is not green");
    });

    test("when only another request's run of the same commit is green", () => {
      repository.latestRun(1).result = "red";
      repository.latestRun(2).sha = "first";
      return expectRefused(repository.merge(1), "is not green");
    });

    test("when the merged files are not the plan's", () => {
      repository.files["baseline.yaml"] = baseline(46);
      return expectRefused(repository.merge(1), "was not made from these files");
    });

    test("when an earlier merge has made the plan stale", async () => {
      await expectApplied(repository.merge(1));
      repository.files["baseline.yaml"] = baseline(99);
      await expectRefused(repository.merge(2), /stale/i);
    });

    test.each(BAD_LOOKUPS[service])("on %j", (fault, message) => {
      repository.state.faults.push(fault);
      return expectRefused(repository.merge(1), message);
    });

    if (service === "GitHub")
      test.each([
        ["head", "", "no head commit"],
        ["head", null, "no head commit"],
        ["branch", "", "no branch"],
        ["branch", null, "no branch"],
      ])("when the request's %s is %j", (key, value, message) => {
        const sha = repository.merge(1);
        repository.request(1)[key] = value;
        return expectRefused(sha, message);
      });
  });

  test("only the commands that log in get the key, and its agent does not outlive the job", async () => {
    const { space } = repository;
    const watched = `echo "$1 $(ssh-add -l 2> /dev/null | grep -c ci-key) $SSH_AUTH_SOCK" >> .ci/keys; exec node '${COMMAND}' "$@"`;
    repository.command("scsicfg", watched);
    await repository.push(1, "second");
    expect(await repository.applyAndRecord(repository.merge(1))).toMatchObject({ green: true });
    const calls = space
      .read(".ci/keys")
      .trim()
      .split("\n")
      .map((line) => line.trim().split(" "));
    expect(calls.map(([command, keys]) => `${command} ${keys}`)).toEqual([
      "validate 0",
      "plan 0",
      "apply 1",
      "snapshot 1",
      "drift 0",
    ]);
    await until(() => expect(calls.filter(([, , socket]) => socket && existsSync(socket))).toEqual([]));
  });

  if (service === "GitHub")
    test("a fork's branch named main cannot supply the snapshots", async () => {
      await changeByHand(repository.space, "db01");
      await repository.nightly();
      repository.state.runs.at(-1).fork = true;
      await repository.push(1, "second");
      expect(repository.comments(1)).toEqual([expect.not.stringContaining("7 -> 45")]);
    });

  describe("keeps one comment", () => {
    test("which a second push edits", async () => {
      expect(repository.comments(1)).toEqual([expect.stringMatching(/For commit first[^]*-> 45/)]);
      repository.files["baseline.yaml"] = baseline(30);
      await repository.push(1, "second");
      expect(repository.comments(1)).toEqual([expect.stringMatching(/For commit second[^]*-> 30/)]);
      expect(repository.comments(2)).toEqual([expect.stringMatching(/For commit other[^]*-> 99/)]);
    });

    test("on a later page, among others that have its marker or its author", async () => {
      const others = Array.from({ length: 130 }, (_, id) =>
        id % 2
          ? { id: id + 1, request: 1, author: bot, body: `Another job quotes ${MARKER}` }
          : { id: id + 1, request: 1, author: { id: 5, login: "ann" }, body: `${MARKER}\n"$(false)'` },
      );
      repository.state.comments.unshift(...others);
      await repository.push(1, "second");
      expect(repository.comments(1)).toEqual([
        ...others.map(({ body }) => body),
        expect.stringMatching(/For commit second[^]*-> 45/),
      ]);
    });

    test.each([
      ["the file is wrong", () => (repository.files["baseline.yaml"] = "version: ["), "baseline.yaml"],
      ["npm fails", () => repository.command("npm", "echo no registry; exit 1"), "no registry"],
      [
        "the snapshots cannot be fetched",
        () => repository.state.faults.push({ on: "artifacts" }),
        "snapshots",
      ],
      ["there are no snapshots", () => repository.state.runs.shift(), "There are no snapshots"],
      [
        "the snapshots have expired",
        () => (repository.state.runs[0].expired = true),
        "There are no snapshots",
      ],
      ["every snapshot is too old", () => setClock(repository.space, 37), "older than --max-age 36h"],
    ])("which drops the old plan when %s", async (_, spoil, message) => {
      Object.assign(repository.files, { "plan.md": "Plan for a committed file", "plan.json": "{}" });
      spoil();
      expect(await repository.push(1, "second")).toEqual({
        green: false,
        log: expect.stringMatching(message),
      });
      expect(repository.comments(1)).toEqual([
        expect.stringMatching(/For commit second[^]*no plan to apply/),
      ]);
      expect(repository.comments(1)[0]).not.toMatch(/Plan for a committed file|-> 45/);
    });

    test.each(["^GET .*(comments|notes)$", "^(PATCH|PUT) "])("and is red when %s fails", async (on) => {
      repository.state.faults.push({ on });
      expect(await repository.push(1, "second")).toEqual({
        green: false,
        log: expect.stringMatching(/Cannot (list|write) the comment|notes.* failed/),
      });
      expect(repository.comments(1)).toHaveLength(1);
    });

    test("which holds the longest plan, character for character", async () => {
      const text = "".padEnd(LONGEST_COMMENT, `"'$(false)\`false\` \\n %s &body=@x+ 漢漢漢漢漢\n`);
      repository.files["long.md"] = text;
      repository.command("scsicfg", "cp long.md plan.md; touch plan.json");
      expect(await repository.push(1, "f".repeat(40))).toMatchObject({ green: true });
      expect(repository.comments(1)).toEqual([`${MARKER}\nFor commit ${"f".repeat(40)}.\n\n${text}`]);
    });
  });

  test("passes shellcheck", async () => {
    const scripts = shellScripts(service);
    expect(scripts.length).toBeGreaterThan(3);
    const space = new Workspace(Object.fromEntries(scripts.map((script, index) => [`${index}.sh`, script])));
    // No step calls every helper.
    expect(await space.shell("shellcheck --shell=bash --exclude=SC2317,SC2329 ./*.sh")).toEqual({
      status: 0,
      stdout: "",
      stderr: "",
    });
  });
});

describe.each(["GitHub", "GitLab"] as const)("the nights of the %s recipe", (service) => {
  let repository: Repository;
  let space: Workspace;
  let firstNight;
  let restore: () => void;

  beforeAll(async () => {
    repository = new Repository(service);
    space = repository.space;
    await space.run("apply", "--yes");
    firstNight = await repository.nightly();
    restore = repository.checkpoint();
  });
  beforeEach(() => restore());

  const red = (message) => ({ green: false, log: expect.stringMatching(message) });
  const drift = async () => (await space.run("drift")).stdout;
  function nightAfter(hours) {
    setClock(space, hours);
    return repository.nightly();
  }

  test("the first is green with no earlier snapshots", () => {
    expect(firstNight).toEqual({ green: true, log: expect.stringContaining("no earlier snapshot") });
    expect(repository.report()).toContain("No drift");
  });

  test("a change by hand is red, has the cause host, and stops no request", async () => {
    await changeByHand(space, "db01");
    expect(await nightAfter(24)).toEqual(red(/running 7.* on db01 .*cause: host/));
    expect(repository.report()).toContain("Drift on 1 of 3 hosts");
    expect(await repository.push(1, "first")).toMatchObject({ green: true });
    expect(repository.comments(1)[0]).toContain("7 -> 60");
  });

  test("a failed path is red", async () => {
    const [path] = /\S+\.0x\w+\.0x\w+/.exec(space.read("hosts/db01.sim.json").replaceAll('"', " "));
    expect(await space.run("sim", "fail-path", "hosts/db01.sim.json", path)).toMatchObject({ status: 0 });
    expect(await nightAfter(24)).toEqual(red("path-unhealthy"));
  });

  test("a host is down for two nights, misses a merge, and is brought up to date", async () => {
    const bringBack = takeDown(space, "db02");
    for (const hours of [24, 48]) {
      expect(await nightAfter(hours)).toEqual(red(/db02: .*older than --max-age/));
      expect(repository.report()).toMatch(/2 in sync, 1 could not be checked[^]*<b>db02<\/b>/);
    }

    repository.files["baseline.yaml"] = baseline(45);
    expect(await repository.push(1, "first")).toMatchObject({ green: true });
    expect(repository.comments(1)[0]).toMatch(/Plan for 2 hosts.*db02 could not be read, and is left out/);
    expect(await repository.apply(repository.merge(1))).toEqual({
      green: true,
      log: expect.stringContaining("db02"),
    });

    bringBack();
    expect(await drift()).toMatch(/Drift on 1 of 3 hosts[^]*wanted 45, running 60.* on db02/);
    await changeByHand(space, "db02");
    expect(await nightAfter(72)).toEqual(red(/running 7.* on db02 .*cause: host/));
    expect(await repository.push(2, "second")).toMatchObject({ green: true });
    expect(await repository.applyAndRecord(repository.merge(2))).toMatchObject({ green: true });
    expect(await drift()).toContain("all 3 hosts are in sync");
  });

  test("a host that goes down after the plan stops that merge, and is left out of the next", async () => {
    repository.files["baseline.yaml"] = baseline(45);
    await repository.push(1, "first");
    takeDown(space, "db02");
    const before = repository.hosts();
    expect(await repository.applyAndRecord(repository.merge(1))).toEqual(red("db02"));
    expect(repository.hosts()).toEqual(before);

    expect(await repository.push(2, "second")).toMatchObject({ green: true });
    expect(repository.comments(2)[0]).toContain("db02 could not be read, and is left out");
    expect(await repository.apply(repository.merge(2))).toMatchObject({ green: true });
    expect(await drift()).toContain("2 in sync, 1 could not be checked");
  });

  test("a host that is down on the first night is named, and the others get plans", async () => {
    repository.state.runs[0].expired = true;
    takeDown(space, "db02");
    expect(await nightAfter(24)).toEqual(red("error: db02"));
    expect(repository.report()).toContain("2 in sync, 1 could not be checked");
    expect(await repository.push(1, "first")).toMatchObject({ green: true });
    expect(repository.comments(1)[0]).toContain("db02 could not be read");
  });

  test("an entry that does not fit a host is red while another is left out", async () => {
    takeDown(space, "db02");
    await nightAfter(24);
    repository.files["scsicfg.yaml"] = space
      .read("scsicfg.yaml")
      .replace("groups: [backup]", "$&\n    aliases: { /dev/rdisk/disk999: absent }");
    expect(await repository.push(1, "first")).toEqual(red(/backup01: .*disk999/));
    expect(repository.comments(1)[0]).toContain("no plan to apply");
    expect(await repository.apply(repository.merge(1))).toEqual(red("is not green"));
  });

  test("a night that reads no host is red, and leaves the earlier snapshots as the latest", async () => {
    const ways = ["db01", "db02", "backup01"].map((host) => takeDown(space, host));
    expect(await nightAfter(24)).toEqual(red("error: backup01"));
    expect(repository.report()).toContain("<b>db01</b>");
    for (const bringBack of ways) bringBack();
    expect(await repository.push(1, "first")).toMatchObject({ green: true });
  });

  test.each(["^GET (actions/artifacts|jobs)$", "/\\d+/(artifacts|zip)"])(
    "when %s fails, the night is red and reports",
    async (on) => {
      repository.state.faults.push({ on });
      expect(await nightAfter(24)).toEqual(red(/Cannot (list|download) the snapshots|request for .* failed/));
      expect(repository.report()).toContain("No drift");
    },
  );

  test("the snapshots are found behind many later runs", async () => {
    for (let id = 500; id < 620; id++)
      repository.state.runs.push({
        id,
        sha: "other",
        branch: "other",
        request: 9,
        jobs: ["plan"],
        attempts: [repository.now],
        result: "red",
      });
    expect(await repository.push(1, "first")).toMatchObject({ green: true });
  });
});

test("the manual's nightly signal tells a quiet night from drift and from a host that is down", async () => {
  const [night, nagios] = codeBlocks("docs/guides.md", "sh").slice(-2);
  const space = new Workspace().withCommandOnPath();
  cpSync(`${ROOT}/examples/fleet`, space.folder, { recursive: true });
  await space.run("apply", "--yes");
  async function after(hours) {
    setClock(space, hours);
    const { status, stdout } = await space.shell(night);
    return { status, stdout, nagios: (await space.shell(nagios)).status };
  }

  expect(await after(0)).toMatchObject({ status: 0, nagios: 0 });

  const bringBack = takeDown(space, "db02");
  // Nagios allows 36 hours, so it takes the second night to notice.
  expect(await after(24)).toEqual({ status: 1, stdout: expect.stringContaining("errors: db02"), nagios: 0 });
  expect(space.read("scsicfg.prom")).toContain('scsicfg_host_up{host="db02"} 0');
  expect(space.read("drift.html")).toContain("2 in sync, 1 could not be checked");
  expect(await after(48)).toMatchObject({ status: 1, nagios: 3 });

  bringBack();
  await changeByHand(space, "db02");
  expect(await after(72)).toEqual({
    status: 2,
    stdout: expect.stringMatching(/on db02 .*cause: host/),
    nagios: 1,
  });
});

test("GitHub puts no expression into a script, where text would become code", () => {
  expect(shellScripts("GitHub").filter((script) => script.includes("${{"))).toEqual([]);
});

test("neither service is set to drop a waiting apply", () => {
  expect(recipe("GitHub").concurrency).toBeUndefined();
  expect(recipe("GitHub").jobs.apply.concurrency).toEqual({ group: "storage", queue: "max" });
  expect(recipe("GitLab")).toMatchObject({
    workflow: { auto_cancel: { on_new_commit: "interruptible" } },
    apply: { resource_group: "storage", interruptible: false, environment: { action: "prepare" } },
  });
});
