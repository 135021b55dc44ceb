import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { failsWith, failsWithCode } from "../support/expect.js";
import { sampleHost } from "../support/in-memory.js";
import { overLocalSsh } from "../support/local-ssh.js";
import { AWKWARD_ALIAS } from "../support/scenarios.js";

const FILE = `version: 1\naliases: { disk1: ${JSON.stringify(AWKWARD_ALIAS)} }\n`;

test("one connection a command, in batch mode, and the alias arrives unchanged", async () => {
  const { host, space } = await overLocalSsh(sampleHost(), FILE);
  expect((await space.run("apply", "--yes", "--target", "ssh://ops@db02:2222")).status).toBe(0);
  expect(space.read("ssh.log")).toMatch(/^-T -o BatchMode=yes .* -p 2222 ops@db02 sh\n$/);
  expect(host.state.luns[1].values.saved.alias).toBe(AWKWARD_ALIAS);
});

test.each(["plan", "apply", "drift", "explain disk1"])(
  "a file with an error causes no call to any host: %s",
  async (command) => {
    const { space } = await overLocalSsh(sampleHost(), `${FILE}prune: perhaps`);
    expect(await space.run(...command.split(" "))).toMatchObject(failsWith(/scsicfg.yaml:3:8/));
    expect(existsSync(space.path("ssh.log"))).toBe(false);
  },
);

test.each([{ SCSICFG_SSH_COMMAND: "", PATH: "/nowhere" }, { SCSICFG_SSH_COMMAND: "/nowhere/ssh" }])(
  "a missing ssh program: %o",
  async (env) => {
    const { space } = await overLocalSsh(sampleHost(), FILE);
    Object.assign(space.env, env);
    expect(await space.json("plan")).toMatchObject(failsWithCode("cannot-connect", "not found"));
  },
);

const CLOSED = "Connection closed by 192.0.2.1 port 22";
const OWN_GREETING = "debug1: Local version string SSH-2.0-OpenSSH_9.2p1\r\n";
const GREETINGS = `${OWN_GREETING}debug1: Remote protocol version 2.0\r\n`;
const failWith = (words) => `echo '${words}' >&2; exit 255`;

test.each([
  CLOSED,
  "kex_exchange_identification: read: Connection reset by peer",
  "banner exchange: Connection to UNKNOWN port 65535: Broken pipe",
  "write: Broken pipe",
  // Under `ssh -v`, the first two greetings are those of the jump host.
  GREETINGS + OWN_GREETING + CLOSED,
])("a login that ends with %j is tried again, and the apply writes once", async (words) => {
  const { host, space } = await overLocalSsh(sampleHost(), FILE);
  space.env.SCSICFG_SSH_COMMAND = `echo >> tries; [ $(wc -l < tries) -gt 2 ] || { ${failWith(words)}; }; ${space.env.SCSICFG_SSH_COMMAND}`;
  expect((await space.run("apply", "--yes")).status).toBe(0);
  expect([space.read("tries").length, host.writes.length]).toEqual([3, 1]);
});

test("a host that greets and then breaks the pipe has closed the connection", async () => {
  const { space } = await overLocalSsh(sampleHost(), FILE);
  space.env.SCSICFG_SSH_COMMAND = `${failWith(
    `${GREETINGS}ssh_dispatch_run_fatal: Connection to 192.0.2.1 port 22: Broken pipe`,
  )};`;
  expect(await space.run("plan")).toMatchObject(failsWith(/closed the connection during the login/));
});

/** As OpenSSH 10.5 words it. */
const skippedRsaKey = (accepted) => `debug1: kex_ext_info_client_parse: server-sig-algs=<${accepted}>
debug1: Skipping ssh-rsa key id_rsa - corresponding algorithm not supported by server
Permission denied (publickey).`;

test.each([
  ["debug1: Remote protocol version 2.0", /during the login/],
  [GREETINGS + GREETINGS, /during the login/],
  [
    "debug1: Remote protocol version 2.0\r\nNo line feed.debug1: Offering public key\r\nConnection reset by 192.0.2.1 port 22\r",
    /during the login\n +> No line feed.\n +> Connection reset/,
  ],
  [
    "debug1: Local version string SSH-2.0-OpenSSH_7.6p1\nno matching host key type found. Their offer: ssh-dss",
    /PubkeyAcceptedKeyTypes \+ssh-dss/,
  ],
  [
    "debug1: send_pubkey_test: no mutual signature algorithm\nPermission denied (publickey).",
    /held a key back.*\n +Host db01\n +PubkeyAcceptedAlgorithms \+ssh-rsa\n/,
  ],
  [
    skippedRsaKey("ssh-dss,ssh-rsa"),
    /held a key back.*\n +Host db01\n +PubkeyAcceptedAlgorithms \+ssh-rsa\n/,
  ],
  [skippedRsaKey("ssh-ed25519"), /hint: scsicfg never asks for a password.*user name\.\n/],
  ["no matching cipher found. Their offer: a b,$(c)", /hint: Give its sshd/],
  [
    "debug1: Executing proxy command: exec proxy\r\n/bin/sh: 1: exec: debug1: identity file a type -1\r\ndebug1: identity file b type -1\r\nproxy: not founddebug1: identity file c type -1\r\n",
    /its ProxyCommand cannot be run\n.*\/bin\/sh: 1: exec: proxy: not found\n/,
  ],
])("an ssh that says %j is not run again", async (words, message) => {
  const { space } = await overLocalSsh(sampleHost(), FILE);
  space.write("words", `${words}\n`);
  space.env.SCSICFG_SSH_COMMAND = `echo >> tries; cat words >&2; ${failWith(CLOSED)};`;
  expect(await space.json("plan")).toMatchObject({
    ...failsWithCode("cannot-connect"),
    ...failsWith(message),
  });
  expect(space.read("tries")).toBe("\n");
});

test("doctor lists each read, stray lines and new attributes, and writes nothing", async () => {
  const { host, space } = await overLocalSsh(sampleHost(), "not even: [valid");
  host.intercept = (argv, run) => ({
    ...run(),
    ...(argv.includes("health") && { stderr: "odd \x1b[2J line\n" }),
  });
  const { status, stdout } = await space.run("doctor", "--verbose");
  expect([status, host.writes]).toEqual([0, []]);
  expect(stdout).toMatch(
    /ok +connection[^]*11 LUNs, 38 paths[^]*ioscan -m lun +\d+ ms[^]*ioscan -P health: odd \\x1b\[2J line[^]*sim_extra_secs/,
  );
  host.state.release = "B.11.23";
  expect(await space.run("doctor")).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/FAILED +release/),
  });
});
