// What only real processes show of an apply: signals, pipes, time-outs, and the lock on the host.
import { existsSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { mayWrite } from "../../src/sim/programs.js";
import { until } from "../support/expect.js";
import { sampleHost } from "../support/in-memory.js";
import { fleetOverLocalSsh, overLocalSsh } from "../support/local-ssh.js";
import { ALLOW, expectMixedApplied, MIXED_FILE, mixedHost } from "../support/scenarios.js";
import { FABRIC_B } from "../support/staleness.js";

const MANY = "version: 1\nluns: [{ match: { vendor: HP }, saved: { esd_secs: 60 } }]";
const lockOf = (host) => `/var/tmp/scsicfg.${host.state.nodeName}.lock`;

/** Holds write number `step` until the returned function is called. */
function holdWrite(host, step) {
  let release;
  const released = new Promise((resolve) => (release = resolve));
  host.intercept = async (argv, run) => {
    if (mayWrite(argv) && host.writes.length === step) await released;
    return run();
  };
  return release;
}

test.each(["SIGINT", "SIGTERM"])(
  "%s lets the running step finish, sends no more and frees the lock",
  async (signal) => {
    const { host, space } = await overLocalSsh(sampleHost({}, 40), MANY);
    const release = holdWrite(host, 10);
    const apply = space.start("apply", "--yes", "--rollback");
    await until(() => expect(host.writes).toHaveLength(10));
    process.kill(-apply.child.pid, signal);
    await until(() =>
      expect(existsSync(`${lockOf(host)}/holder.${space.read("ssh.pid").trim()}`)).toBe(false),
    );
    release();
    expect(await apply.finished).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/Answered, but not read back:\n( +\d+\. .*\n){10} +Not tried: 21 /),
    });
    expect([host.writes.length, existsSync(lockOf(host))]).toEqual([10, false]);
  },
);

test("after Ctrl-C in a long apply, the steps are counted and the reason comes last", async () => {
  const { host, space } = await overLocalSsh(sampleHost({}, 200), MANY);
  const release = holdWrite(host, 30);
  const apply = space.withCommandOnPath().startProgram("sh", ["-c", "exec scsicfg apply --yes 2>&1"]);
  await until(() => expect(host.writes).toHaveLength(30));
  process.kill(-apply.child.pid, "SIGINT");
  await until(() => expect(existsSync(`${lockOf(host)}/holder.${space.read("ssh.pid").trim()}`)).toBe(false));
  release();
  const ending = (await apply.finished).stdout.replace(/[^]*\nStopped on/, "");
  expect(ending).toMatch(
    /not read back: 30 \(steps 1-30\)\n.*Not tried: 121 \(steps 31-151\)\nTo undo.*\nerror: .*(\n +hint.*)?\n$/,
  );
});

test("a hung write ends in a time-out that names it, and is unknown", async () => {
  const { host, space } = await overLocalSsh(sampleHost(), MANY);
  const release = holdWrite(host, 2);
  const { status, stdout, stderr } = await space.run("apply", "--yes", "--timeout", "3");
  release();
  expect(status).toBe(1);
  expect(stderr).toContain("no answer to `scsimgr save_attr -D /dev/rdisk/disk1 -a esd_secs=60` for 3 s");
  expect(stdout).toMatch(/Unknown.*\n +2\. /);
  await until(() => expect(existsSync(lockOf(host))).toBe(false));
});

test("a disable may take longer than other commands", async () => {
  const { host, space } = await overLocalSsh(
    sampleHost(),
    "version: 1\nluns: [{ match: { device: disk2 }, state: disabled }]",
  );
  host.intercept = async (argv, run) => (await sleep(mayWrite(argv) ? 4000 : 0), run());
  expect((await space.run("apply", "--yes", "--timeout", "3")).status).toBe(0);
});

test("closed output pipes do not stop an apply", async () => {
  const { host, space } = await overLocalSsh(mixedHost(), MIXED_FILE);
  const { child, finished } = space.start("apply", "--yes", ...ALLOW);
  child.stdout.destroy();
  child.stderr.destroy();
  expect((await finished).status).toBe(0);
  expectMixedApplied(host.state);
});

test("a second apply says who holds the lock and waits; plan takes none", async () => {
  const { host, space } = await overLocalSsh(sampleHost(), MANY);
  const release = holdWrite(host, 1);
  const first = space.start("apply", "--yes");
  await until(() => expect(host.writes).toHaveLength(1));
  const holder = new RegExp(`locked by \\S+@\\S+ \\(scsicfg, pid ${first.child.pid}\\), since 20`);
  expect(await space.run("apply", "--yes", "--lock-timeout", "0")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(holder),
  });
  expect((await space.run("plan")).status).toBe(0);

  const second = space.start("apply", "--yes");
  await until(() => expect(second.stderr()).toMatch(holder));
  release();
  expect([(await first.finished).status, (await second.finished).status, host.writes.length]).toEqual([
    0, 0, 7,
  ]);
});

test.each([
  ["was made before a reboot", "1 sh\\nsomeone\\n"],
  ["is empty, as a full disk leaves it", ""],
  ["holds only zeros, as a crash leaves it", "\\0\\0\\0\\0"],
])("a claim that %s is taken over, though another program has its number", async (_name, claim) => {
  const { host, space } = await overLocalSsh(sampleHost(), MANY);
  await space.shell(`mkdir ${lockOf(host)}; printf '${claim}' > ${lockOf(host)}/holder.${process.pid}`);
  expect((await space.run("apply", "--yes", "--lock-timeout", "0")).status).toBe(0);
  expect(existsSync(lockOf(host))).toBe(false);
});

test("a living holder keeps the lock where ps fails", async () => {
  const { host, space } = await overLocalSsh(sampleHost(), MANY);
  host.addProgram("ps", "#!/bin/sh\nexit 1\n");
  await space.shell(`mkdir ${lockOf(host)}; printf '\\nsomeone\\n' > ${lockOf(host)}/holder.${process.pid}`);
  const { stderr } = await space.run("apply", "--yes", "--lock-timeout", "0");
  await space.shell(`rm -r ${lockOf(host)}`);
  expect([stderr, host.writes]).toEqual([expect.stringContaining("locked by someone"), []]);
});

test("nothing is disabled on a host whose clock cannot be read", async () => {
  const { host, space } = await overLocalSsh(sampleHost(), FABRIC_B);
  host.addProgram("date", "#!/bin/sh\nexit 1\n");
  expect([(await space.run("apply", "--yes")).stderr, host.writes]).toEqual([
    expect.stringContaining("`date` works"),
    [],
  ]);
});

test("ssh starts in a working folder that the user cannot search", async () => {
  const { host, space } = await overLocalSsh(sampleHost(), MANY);
  space.env.SCSICFG_SSH_COMMAND = `PATH=${host.bin}:$PATH exec sh -c 'exec dash'`;
  const asPlainUser = process.getuid() === 0 ? "setpriv --bounding-set=-dac_override,-dac_read_search" : "";
  const { stdout } = await space.withCommandOnPath().shell(`mkdir closed; cd closed; chmod 0 .
  trap 'chmod 700 ${space.path("closed")}' 0
  ${asPlainUser} scsicfg plan -f ${space.path("scsicfg.yaml")}`);
  expect(stdout).toContain("7 operations");
});

test("two applies at once share a journal, and each printed revert undoes its own", async () => {
  const { hosts, space } = await fleetOverLocalSsh(
    [sampleHost(), sampleHost()],
    "version: 1\naliases: { disk1: a, disk2: b }",
  );
  let resolve;
  const bothBegun = new Promise((done) => (resolve = done));
  for (const host of hosts) {
    host.intercept = async (argv, run) => {
      if (hosts.every(({ writes }) => writes.length > 0)) resolve();
      if (mayWrite(argv)) await bothBegun;
      return run();
    };
  }
  const applies = await Promise.all(
    ["db0", "db1"].map((name) => space.run("apply", "--yes", "--limit", name, "--journal", "j")),
  );
  const aliased = () =>
    hosts.map(({ state }) => state.luns.filter(({ values }) => values.saved.alias).length);
  const undo = ({ stdout }) => space.type(`${/To undo: (.*)/.exec(stdout)[1]} --yes`);
  expect([(await undo(applies[0])).status, aliased()]).toEqual([0, [0, 2]]);
  expect([(await undo(applies[1])).status, aliased()]).toEqual([0, [0, 0]]);
});

test("a reply that came while scsicfg was suspended is no time-out", async () => {
  const { host, space } = await overLocalSsh(sampleHost(), MANY);
  const release = holdWrite(host, 1);
  const apply = space.start("apply", "--yes", "--timeout", "4");
  await until(() => expect(host.writes).toHaveLength(1));
  apply.child.kill("SIGSTOP");
  release();
  await sleep(4500);
  apply.child.kill("SIGCONT");
  expect(await apply.finished).toMatchObject({ status: 0, stdout: expect.stringContaining("Applied") });
});
