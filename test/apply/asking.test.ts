// The question, an interrupt, and the wait for the lock. test/system/ has them with a real terminal, signals and shell.
import { expect, test } from "vitest";
import { mayWrite } from "../../src/sim/programs.js";
import { failsWithCode } from "../support/expect.js";
import { disk, sampleHost, tune } from "../support/in-memory.js";
import { hostInMemory } from "../support/live.js";
import { withHosts } from "../support/workspace.js";

const FILE = "version: 1\nluns: [{ match: { vendor: HP }, saved: { esd_secs: 60 } }]";

test.each([
  ["yes", 0, 7],
  [" Y ", 0, 7],
  ["no", 1, 0],
  ["yes, but not now", 1, 0],
  ["", 1, 0],
])("the answer %j gives status %i and %i writes", async (answer, status, writes) => {
  const { host, space } = hostInMemory(sampleHost(), FILE);
  const questions = [];
  space.answer = (question) => (questions.push(question), answer);
  expect([(await space.call("apply").finished).status, host.writes.length]).toEqual([status, writes]);
  expect(questions).toEqual([expect.stringContaining("Run 7 operations on 1 host?")]);
});

test("a host that changes while the question waits is not written to", async () => {
  const { host, space } = hostInMemory(sampleHost(), FILE);
  space.answer = () => (tune(host.state, `set_attr -D ${disk(1)} -a esd_secs=5`), "yes");
  expect(await space.callJson("apply", "--rollback")).toMatchObject(
    failsWithCode("stale-plan", "disk1", "runs", "5"),
  );
  expect(host.writes).toEqual([]);
});

test("an interrupt lets the running step finish, sends no more and starts no rollback", async () => {
  const { host, space } = hostInMemory(sampleHost(), FILE);
  host.intercept = (argv, run) => (mayWrite(argv) && host.writes.length === 3 && apply.interrupt(), run());
  const apply = space.call("apply", "--yes", "--rollback");
  const { status, stdout, stderr } = await apply.finished;
  expect([status, host.writes.length]).toEqual([1, 3]);
  expect(stdout + stderr).toMatch(
    /Answered, but not read back:\n(.*\n){3} +Not tried[^]*Stopping[^]*Interrupted/,
  );
  expect(stdout + stderr).not.toMatch(/rollback|Rolled back/);
});

test("an interrupt gives up a read that does not end", async () => {
  const { host, space } = hostInMemory(sampleHost(), FILE);
  host.intercept = (argv, run) => (argv.includes("all_lun") ? new Promise(() => apply.interrupt()) : run());
  const apply = space.call("apply", "--yes", "--format", "json");
  expect([withHosts(await apply.finished), host.writes]).toMatchObject([failsWithCode("interrupted"), []]);
});

test("a lock that stays taken is waited for as long as --lock-timeout says", async () => {
  const { host, space } = hostInMemory(sampleHost(), FILE);
  await host.connect().tryLock("db01", "someone");
  expect(await space.callJson("apply", "--yes", "--lock-timeout", "1m")).toMatchObject({
    ...failsWithCode("locked", "someone"),
    stderr: expect.stringContaining("60 s"),
  });
  expect([host.writes, space.clock.ahead > 30_000, space.clock.ahead < 61_000]).toEqual([[], true, true]);
});

test("a lock that is lost between two steps stops the apply", async () => {
  const { host, space } = hostInMemory(sampleHost(), FILE);
  host.intercept = (argv, run) => (host.writes.length === 3 && (host.lock = undefined), run());
  expect(await space.callJson("apply", "--yes")).toMatchObject(failsWithCode("connection-lost", "lock"));
  expect(host.writes).toHaveLength(3);
});

test.each([
  [{}, true],
  [{ NO_COLOR: "1" }, false],
  [{ TERM: "dumb" }, false],
])("on a terminal with %o, output is coloured: %s", async (env, coloured) => {
  const { space } = hostInMemory(sampleHost(), FILE);
  Object.assign(space.env, { TERM: "xterm" }, env);
  space.onTerminal = true;
  expect((await space.call("plan").finished).stdout.includes("\x1b[")).toBe(coloured);
});
