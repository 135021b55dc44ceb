// Through OpenSSH's own client and server, on 127.0.0.1.
import { existsSync, readdirSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, describe, expect, test } from "vitest";
import { connect } from "../../src/host/open.js";
import { parseTarget } from "../../src/model/names/target.js";
import { mayWrite } from "../../src/sim/programs.js";
import { until } from "../support/expect.js";
import { sampleHost, visibleState } from "../support/in-memory.js";
import { withUniqueName } from "../support/local-ssh.js";
import {
  ALLOW,
  AWKWARD_ALIAS,
  expectConvergence,
  MIXED_FILE,
  mixedHost,
  SCENARIOS,
} from "../support/scenarios.js";
import { ServedHost } from "../support/served-host.js";
import { freePort, Sshd } from "../support/sshd.js";
import { Workspace } from "../support/workspace.js";

const sshd = await Sshd.start();
afterAll(() => sshd.stop());

function client(yaml) {
  const space = new Workspace({ "scsicfg.yaml": yaml });
  Object.assign(space.env, { SCSICFG_SSH_COMMAND: sshd.command(), SCSICFG_TARGET: sshd.target });
  return space;
}

const setting = (value) =>
  `version: 1\nluns: [{ match: { product: OPEN-V }, saved: { esd_secs: ${value} } }]`;

describe.each(["dash", "ksh"])("under %s", (shell) => {
  async function served(state) {
    const host = await ServedHost.start(withUniqueName(state));
    sshd.serve(host.bin, shell);
    return host;
  }

  test.each(SCENARIOS)("$name", async ({ host: makeHost, file, check }) => {
    const host = await served(
      makeHost(shell === "ksh" ? { errors: "stdout", scopeList: "bare-trimmed" } : {}),
    );
    await expectConvergence(client(file));
    check(host.state);
  });

  test("plan, apply, an empty plan, and revert", async () => {
    const [host, space] = [await served(mixedHost()), client(MIXED_FILE)];
    await expectConvergence(space);
    const [journal] = readdirSync(space.path(".scsicfg"));
    expect((await space.run("revert", `.scsicfg/${journal}`, "--yes", ...ALLOW)).status).toBe(0);
    expect(visibleState(host.state)).toBe(visibleState(mixedHost()));
  });

  test("an awkward alias arrives unchanged at the executables of `sim install`", async () => {
    const space = client(`version: 1\naliases: { disk1: ${JSON.stringify(AWKWARD_ALIAS)} }`).saveHost(
      withUniqueName(sampleHost()),
    );
    await space.run("sim", "install", "host.json", "bin");
    sshd.serve(space.path("bin"), shell);
    await expectConvergence(space);
    expect(space.host().luns[1].values.saved).toEqual({ alias: AWKWARD_ALIAS });
  });

  test("applies at once never interleave", async () => {
    const host = await served(sampleHost());
    host.intercept = async (argv, run) => (await sleep(mayWrite(argv) ? 60 : 0), run());
    const applies = await Promise.all(
      [41, 42, 43].map((value) => client(setting(value)).run("apply", "--yes")),
    );
    expect(applies.map(({ status }) => status)).toEqual([0, 0, 0]);
    expect(host.writes.map((argv) => argv.at(-1).at(-1)).join("")).toMatch(/^(\d)\1{5}(\d)\2{5}(\d)\3{5}$/);
    expect(existsSync(`/var/tmp/scsicfg.${host.state.nodeName}.lock`)).toBe(false);
  });

  test.each([
    ["scsicfg", (apply) => apply.child.pid],
    ["the host's shell", () => Number(sshd.files.read("shell.pid"))],
    ["all its processes on the host", () => -Number(sshd.files.read("shell.pid"))],
  ])("after kill -9 of %s, the next apply needs no manual step", async (name, victim) => {
    const host = await served(sampleHost({}, 20));
    let release;
    const released = new Promise((resolve) => (release = resolve));
    host.intercept = async (argv, run) => (
      mayWrite(argv) && host.writes.length === 6 && (await released),
      run()
    );
    const killed = client(setting(41)).start("apply", "--yes");
    await until(() => expect(host.writes).toHaveLength(6));
    process.kill(victim(killed), "SIGKILL");

    const next = client(setting(42));
    // While the killed apply's last write still runs, the host stays locked.
    if (!name.startsWith("all"))
      expect((await next.run("apply", "--yes", "--lock-timeout", "0")).stderr).toContain("is locked by");
    release();
    expect((await killed.finished).status).not.toBe(0);
    expect(await next.run("apply", "--yes")).toMatchObject({ status: 0 });
    expect(host.writes.map((argv) => argv.at(-1).at(-1)).join("")).toBe("1".repeat(6) + "2".repeat(15));
  });

  test("a killed batch of writes ends the apply, and leaves no lock", async () => {
    const host = await served(sampleHost());
    const lock = `/var/tmp/scsicfg.${host.state.nodeName}.lock`;
    const batchPid = () =>
      readdirSync(lock)
        .map((name) => Number(name.split(".")[1]))
        .find((pid) => pid !== Number(sshd.files.read("shell.pid")));
    host.intercept = async (argv, run) => {
      if (mayWrite(argv)) await until(() => process.kill(batchPid(), "SIGKILL"));
      return run();
    };
    expect(await client(setting(41)).run("apply", "--yes")).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/Unknown.*\n +1\. /),
    });
    expect(existsSync(lock)).toBe(false);
  });

  test("the host's own clock ends a batch whose reading is old", async () => {
    const host = await served(sampleHost());
    const options = { sudo: false, timeout: 60, disableTimeout: 60, shielded: false };
    const live = connect(parseTarget(sshd.target, String), options, client(""));
    host.intercept = async (argv, run) => (await sleep(mayWrite(argv) ? 4000 : 0), run());
    const write = { argv: ["scsimgr", "set_attr", "-a", "max_lunid=1"], phrases: [], within: 4 };
    await live.tryLock(host.state.nodeName, "this test");
    live.markTime();
    const end = await live.write([write, write], () => undefined, new AbortController().signal);
    await live.close();
    expect([end, host.writes.length]).toEqual([{ tooLate: true }, 1]);
  });

  test("Ctrl-C lets the running step finish", async () => {
    const host = await served(sampleHost({}, 20));
    const apply = client(setting(41)).start("apply", "--yes");
    host.intercept = async (argv, run) => {
      if (mayWrite(argv) && host.writes.length === 6)
        await sleep(process.kill(-apply.child.pid, "SIGINT") && 1500);
      return run();
    };
    expect(await apply.finished).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/Answered, but not read back:\n( +\d+\. .*\n){6} +Not tried:/),
    });
    expect(existsSync(`/var/tmp/scsicfg.${host.state.nodeName}.lock`)).toBe(false);
  });
});

test("a refused key", async () => {
  const space = client("version: 1");
  space.env.SCSICFG_SSH_COMMAND = sshd.command("stranger");
  expect(await space.run("plan")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/refused the login[^]*ssh-add/),
  });
});

test("an unknown host key", async () => {
  const space = client("version: 1");
  space.env.SCSICFG_SSH_COMMAND += " -o UserKnownHostsFile=/dev/null";
  expect(await space.run("plan")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("host key is unknown"),
  });
});

test("an unreachable host", async () => {
  const target = `ssh://127.0.0.1:${await freePort()}`;
  expect(await client("version: 1").run("plan", "--target", target)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("the host is unreachable"),
  });
});
