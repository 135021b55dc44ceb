// Users' ssh configs and sites' sshds, with OpenSSH's own client and server on 127.0.0.1.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { connect } from "node:net";
import { expect, onTestFinished, test, vi } from "vitest";
import { until } from "../support/expect.js";
import { sampleHost } from "../support/in-memory.js";
import { withUniqueName } from "../support/local-ssh.js";
import { ServedHost } from "../support/served-host.js";
import { freePort, Sshd } from "../support/sshd.js";
import { Workspace } from "../support/workspace.js";

/** Every host name leads to one sshd. `configure` puts lines before the rest of the client's config. */
async function site(settings: string[] = [], keyType?: string, shell = "dash") {
  const sshd = await Sshd.start(settings, keyType);
  onTestFinished(() => sshd.stop());
  const host = await ServedHost.start(withUniqueName(sampleHost()));
  sshd.serve(host.bin, shell);
  const space = new Workspace({ "scsicfg.yaml": "version: 1\ntarget: ssh://db01\n" });
  const configure = (lines) => space.write("config", `${lines}\n${sshd.clientConfig}`);
  space.env.SCSICFG_SSH_COMMAND = `echo >> logins; exec ssh -F ${configure("")}`;
  return { sshd, host, space, configure };
}

/** The sshd of OpenSSH 9.2 announces RSA signatures that it is set to refuse. That of 10.5 does not. */
async function announcesRefusedSignatures() {
  const sshd = await Sshd.start(["PubkeyAcceptedAlgorithms ssh-rsa"]);
  const { stderr } = await sshd.files.shell(`${sshd.command()} -v -o BatchMode=yes ${sshd.target} true`);
  sshd.stop();
  return /server-sig-algs=.*rsa-sha2/.test(stderr);
}
const ANNOUNCES_REFUSED = await announcesRefusedSignatures();

test("scsicfg never becomes a master, and uses one that exists", async () => {
  const { sshd, host, space, configure } = await site();
  configure("ControlMaster auto\nControlPath master");
  const seen = new Set();
  host.intercept = (_argv, run) => (seen.add(existsSync(space.path("master"))), run());
  expect([(await space.run("plan")).status, ...seen]).toEqual([0, false]);

  const master = space.startProgram("ssh", ["-F", "config", "-N", "db01"]);
  onTestFinished(() => void master.child.kill());
  await until(() => expect(existsSync(space.path("master"))).toBe(true));
  sshd.files.write("client.pub", "");
  expect([(await space.run("plan")).status, master.child.exitCode]).toEqual([0, null]);
});

test.each([
  "RemoteCommand tmux attach\nRequestTTY force",
  "RemoteCommand tmux attach\nHost db01\nProxyJump jump",
  "ExitOnForwardFailure yes\nLocalForward 127.0.0.1:PORT 127.0.0.1:PORT",
  "PermitLocalCommand yes\nLocalCommand printf hello",
])("%j does no harm", async (lines) => {
  const { sshd, space, configure } = await site();
  configure(lines.replaceAll("PORT", String(sshd.port)));
  expect(await space.run("plan")).toMatchObject({ status: 0, stderr: "" });
});

test.each([
  ["StdinNull yes", [], /StdinNull/],
  ["SessionType none", [], /SessionType/],
  ["ForkAfterAuthentication yes", [], /ForkAfterAuthentication/],
  ["NoSuchOption yes", [], /refuses its own config/],
  ["LogLevel QUIET\nPort CLOSED", [], /the host is unreachable/],
  ["ProxyCommand no-such-proxy %h", [], /its ProxyCommand cannot be run/],
  [
    "ProxyCommand /nowhere/proxy %h\nControlPath master\nControlPersist 60",
    [],
    /its ProxyCommand cannot be run/,
  ],
  ["Host db01\nProxyJump jump\nPort CLOSED", [], /its jump host jump cannot reach it/],
  ["Host db01\nProxyJump jump:CLOSED", [], /its jump host jump is unreachable/],
  ["Host db01\nProxyJump jump", ["AllowTcpForwarding no"], /AllowTcpForwarding/],
  ["Host db01\nProxyJump jump", ["Ciphers aes128-cbc"], /Host jump\n +Ciphers \+aes128-cbc/],
  ["", ["MaxAuthTries 0"], /IdentitiesOnly/],
])("%j with %j is named after one login", async (lines, settings, message) => {
  const { space, configure } = await site(settings);
  configure(lines.replace("CLOSED", String(await freePort())));
  const { status, stderr } = await space.run("plan", "--timeout", "6");
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/again|debug1/);
  expect([status, space.read("logins")]).toEqual([1, "\n"]);
});

test.each([
  [["HostKeyAlgorithms ssh-rsa"], "HostKeyAlgorithms +ssh-rsa"],
  [["PubkeyAcceptedAlgorithms ssh-rsa"], `PubkeyAcceptedAlgorithms ${ANNOUNCES_REFUSED ? "^" : "+"}ssh-rsa`],
  [
    ["KexAlgorithms diffie-hellman-group1-sha1,diffie-hellman-group14-sha1"],
    "KexAlgorithms +diffie-hellman-group14-sha1",
  ],
  [["Ciphers 3des-cbc,aes128-cbc"], "Ciphers +aes128-cbc"],
  [["Ciphers aes128-ctr", "MACs hmac-md5"], "MACs +hmac-md5"],
])("for an sshd with %j, the lines of the hint make the login work", async (settings, line) => {
  const { space, configure } = await site(settings, "rsa");
  const { stdout, stderr } = await space.run("plan", "--format", "json");
  const [{ hint, paste }] = JSON.parse(stdout).hosts[0].errors;
  const printed = stderr.match(/^ {4}.*/gm);
  expect(paste.slice(0, 2)).toEqual(["Host db01", `  ${line}`]);
  expect([hint.split("\n").slice(1), printed.map((each) => each.slice(4))]).toEqual([paste, paste]);
  configure(printed.join("\n"));
  expect(await space.run("plan")).toMatchObject({ status: 0, stderr: "" });
});

test("an sshd that is old in every way is reached by following each hint in turn", async () => {
  const settings = ["HostKeyAlgorithms ssh-rsa", "PubkeyAcceptedAlgorithms ssh-rsa", "Ciphers aes128-cbc"];
  const { space, configure } = await site(settings, "rsa");
  let pasted = "";
  // Unless sshd announces signatures that it refuses, the hint for the host key also settles the user's key.
  for (let hints = 0; hints < (ANNOUNCES_REFUSED ? 3 : 2); hints++) {
    const { stderr } = await space.run("plan");
    configure((pasted = `${stderr.match(/^ {4}.*/gm).join("\n")}\n${pasted}`));
  }
  expect((await space.run("plan")).status).toBe(0);
});

test.each([
  ["ProxyJump bastion", {}, /host key of its jump host bastion is unknown.*`ssh bastion`/s],
  ["ProxyJump bastion,jump", {}, /host key of its jump host bastion or jump is unknown/],
  ["ProxyCommand ssh -F config -W %h:%p bastion", {}, /host key of the jump host .*bastion/],
  ["ProxyJump bastion", { SSH_ASKPASS_REQUIRE: "never" }, /did not get past its jump host bastion/],
])("on a terminal, %j with %j names the jump host whose key is unknown", async (line, env, message) => {
  const { space, configure } = await site();
  configure(`Host db01\n${line}\nHost bastion\nUserKnownHostsFile /dev/null`);
  delete space.env.SSH_ASKPASS;
  Object.assign(space.withCommandOnPath().env, env);
  // Nothing is typed, and the input stays open.
  await space.shell(
    `mkfifo keys && script -qec 'scsicfg plan --timeout 4 --format json > plan.json' screen 0<> keys || true`,
  );
  const [{ summary, hint }] = JSON.parse(space.read("plan.json")).hosts[0].errors;
  expect(`${summary} ${hint}`).toMatch(message);
  expect(space.read("screen").includes("Are you sure")).toBe("SSH_ASKPASS_REQUIRE" in env);
});

test("16 hosts behind a jump host with sshd's own MaxStartups are all read", async () => {
  const { sshd, space } = await site();
  const names = Array.from({ length: 16 }, (_, index) => `db${index}`);
  const hosts = await Promise.all(names.map(() => ServedHost.start(withUniqueName(sampleHost()))));
  // The jump host leads each name to an sshd of its own.
  const targets = await Promise.all(hosts.map(() => Sshd.start()));
  onTestFinished(() => targets.forEach((target) => target.stop()));
  targets.forEach((target, index) => target.serve(hosts[index].bin, "dash"));
  const blocks = targets.map((target, index) => target.clientConfig.replace("*", names[index]));
  space.write(
    "config",
    ["Host db*\nProxyJump jump", ...blocks, sshd.clientConfig.replace("*", "jump")].join("\n"),
  );
  const entries = names.map((name) => `  ${name}: { target: "ssh://${name}" }\n`);
  space.write("scsicfg.yaml", `version: 1\nhosts:\n${entries.join("")}`);
  // Others wait at the jump host too, so that some of ours are dropped however fast the machine is.
  const others = Array.from({ length: 30 }, () =>
    connect(sshd.port, "127.0.0.1").on("error", () => undefined),
  );
  const plan = space.run("plan", "--format", "json");
  await vi.waitFor(() => expect(space.read("logins").length).toBeGreaterThan(16), { timeout: 60_000 });
  for (const socket of others) socket.destroy();
  const { status, stdout } = await plan;
  expect([status, JSON.parse(stdout).hosts.map((host) => host.status)]).toEqual([
    0,
    names.map(() => "in-sync"),
  ]);
});

test.each(["dash", "ksh"])("under %s, two plans leave no hung ioscan behind", async (shell) => {
  const { host, space } = await site([], undefined, shell);
  host.addProgram("awk", '#!/bin/sh\nexec original-awk "$@"\n');
  host.addProgram("ioscan", `#!/bin/bash\nexec -a ${host.bin}/ioscan sleep 60\n`);
  for (let plans = 0; plans < 2; plans++)
    expect((await space.run("plan", "--timeout", "4")).stderr).toContain("ioscan was ended");
  expect(spawnSync("ps", ["-A", "-o", "args="]).stdout.toString()).not.toContain(`${host.bin}/ioscan`);
});
