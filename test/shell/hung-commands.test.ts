// Hosts that never answer, or never stop, with real processes and real waits.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { failsWith } from "../support/expect.js";
import { sampleHost } from "../support/in-memory.js";
import { overLocalSsh } from "../support/local-ssh.js";
import { AWKWARD_ALIAS } from "../support/scenarios.js";
import { hostWithGroups } from "../support/used.js";

const FILE = `version: 1\naliases: { disk1: ${JSON.stringify(AWKWARD_ALIAS)} }\n`;

test.each([
  ["scsimgr", "echo 'scsimgr: Permission denied'; exit 0", /lacks the privileges[^]*sudo: true/],
  ["scsimgr", "exec yes \"$(printf '%09999d' 0)\"", /past the limit of 256 MB/],
  ["scsimgr", "exec cat /dev/zero", /1 MB a line/],
])("%s that does `%s`", async (program, script, message) => {
  const { host, space } = await overLocalSsh(sampleHost(), FILE);
  host.addProgram(program, `#!/bin/sh\n${script}\n`);
  expect(await space.run("plan")).toMatchObject(failsWith(message));
});

const isRunning = (pid) => /^[^Z]/.test(spawnSync("ps", ["-p", pid.trim(), "-o", "stat="]).stdout.toString());

test.each([
  ["plan", ""],
  ["plan", "trap '' TERM"],
  ["apply --yes", '[ -d /var/tmp/scsicfg.$(uname -n).lock ] || exec real-ioscan "$@"'],
])("a hung read of `%s` is ended, with what it started, and no other: %s", async (command, opening) => {
  const { host, space } = await overLocalSsh(sampleHost(), FILE);
  host.addProgram("real-ioscan", readFileSync(`${host.bin}/ioscan`, "utf8"));
  host.addProgram("ioscan", `#!/bin/sh\n${opening}\nsleep 30 &\necho $$ $! >> hung.pids\nwait\n`);
  const bystander = space.startProgram(space.write("other/ioscan", "#!/bin/sh\nsleep 30\n", 0o755), []).child;
  expect(await space.run(...command.split(" "), "--timeout", "3")).toMatchObject(
    failsWith(/no answer to `ioscan -m lun` for 3 s[^]*ioscan was ended/),
  );
  expect(space.read("hung.pids").trim().split(/\s/).map(isRunning)).toEqual([false, false]);
  expect(existsSync(`/var/tmp/scsicfg.${host.state.nodeName}.lock`)).toBe(false);
  expect(isRunning(String(bystander.pid))).toBe(true);
  process.kill(-bystander.pid);
});

test("a hung read that outlives the signals is named by its process", async () => {
  const { host, space } = await overLocalSsh(sampleHost(), FILE);
  host.addProgram("ioscan", "#!/bin/bash\necho $$ > hung.pid\nexec -a ioscan sleep 30\n");
  host.addProgram("ps", '#!/bin/sh\n[ "$1" = -p ] && echo ioscan || exec /bin/ps "$@"\n');
  const { stderr } = await space.run("plan", "--timeout", "3");
  expect(stderr).toContain(`still running there, as process ${space.read("hung.pid").trim()}:`);
});

test("a hung read that cannot be told by its name is left, and its shell is named", async () => {
  const { host, space } = await overLocalSsh(sampleHost(), FILE);
  host.addProgram("ioscan", "#!/bin/sh\nexec sleep 10\n");
  expect(await space.run("plan", "--timeout", "3")).toMatchObject(
    failsWith(/no answer to `ioscan -m lun` for 3 s[^]*under process \d+/),
  );
});

test("a hung write is never ended", async () => {
  const { host, space } = await overLocalSsh(sampleHost(), FILE);
  host.intercept = async (argv, run) => (await sleep(argv.includes("save_attr") ? 5000 : 0), run());
  expect(await space.run("apply", "--yes", "--timeout", "3")).toMatchObject(
    failsWith(/may still be running/),
  );
  expect(space.read("ssh.log").trim().split("\n")).toHaveLength(1);
});

const DROP = "echo 'Connection closed by 192.0.2.1 port 22' >&2; exit 255";

test("logins that are always dropped end within the time-out, and name the limit", async () => {
  const { space } = await overLocalSsh(sampleHost(), FILE);
  space.env.SCSICFG_SSH_COMMAND = `${DROP};`;
  expect(await space.run("plan", "--timeout", "4")).toMatchObject(failsWith(/, \d times[^]*MaxStartups/));
});

test("a read of the disks' use that hangs is ended, and the command goes on without it", async () => {
  const { host, space } = await overLocalSsh(hostWithGroups(), FILE);
  host.addProgram("vgdisplay", "#!/bin/sh\nsleep 30 &\necho $$ > hung.pid\nwait\n");
  expect(await space.run("show", "luns", "--timeout", "3")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("vgora: /u01, /oradata"),
    stderr: expect.stringContaining("`vgdisplay -v -F` gave no answer"),
  });
  expect(isRunning(space.read("hung.pid"))).toBe(false);
});

test.each([
  ["dash", "vgdisplay", "sleep 30 &\nwait", "vgora: /u01, /oradata"],
  ["ksh", "vgdisplay", "sleep 30 &\nwait", "vgora: /u01, /oradata"],
  ["ksh", "swapinfo", "echo 'sudo: a password is required' >&2; exit 1", "vg00: /, /stand"],
])(
  "the collector under %s ends its snapshot whole where %s hangs or is refused",
  async (shell, program, script, use) => {
    const { host, space } = await overLocalSsh(hostWithGroups(), FILE);
    host.addProgram(program, `#!/bin/sh\n${script}\n`);
    space.write(
      "collect.sh",
      (await space.run("snapshot", "--script")).stdout.replace(/^patience=\d+/m, "patience=2"),
    );
    expect((await space.shell(`PATH=${host.bin}:$PATH ${shell} collect.sh > s`)).status).toBe(0);
    expect(host.calls.some(([called]) => called === "setboot")).toBe(program === "vgdisplay");
    expect(await space.run("show", "luns", "-t", "snapshot:s")).toMatchObject({
      status: 0,
      stdout: expect.stringContaining(use),
      stderr: expect.stringContaining("partly unknown"),
    });
  },
);
