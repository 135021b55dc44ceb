import { cpSync, existsSync } from "node:fs";
import { expect, test } from "vitest";
import { sampleHost } from "../support/in-memory.js";
import { withUniqueName } from "../support/local-ssh.js";
import { readPage } from "../support/pages.js";
import { ROOT } from "../support/scratch-folder.js";
import { ServedHost } from "../support/served-host.js";
import { Workspace } from "../support/workspace.js";

// Runs examples/ansible with the real ansible-core. A script stands in for ssh, and leads each login to a simulated host.
const LOGINS = { db01: "root@db01", db02: "-p 2222 ops@db02.example.com", backup01: "root@backup01" };
const [check, applyToOracle] = readPage("examples/ansible/storage.yml").match(/(?<=^# {3})ansible.*/gm);

async function site() {
  const space = new Workspace().withCommandOnPath();
  cpSync(`${ROOT}/examples/ansible`, space.folder, { recursive: true });
  const hosts = await Promise.all(
    Object.keys(LOGINS).map(() => ServedHost.start(withUniqueName(sampleHost()))),
  );
  hosts[1].addProgram("sudo", '#!/bin/sh\necho >> sudo.log\nshift\nexec "$@"\n');
  const branches = Object.values(LOGINS).map(
    (login, index) => `*" ${login} sh") PATH='${hosts[index].bin}':$PATH ;;`,
  );
  const ssh = space.write(
    "ssh",
    `#!/bin/sh\ncase " $*" in ${branches.join(" ")} *) exit 255 ;; esac\nexec dash\n`,
    0o755,
  );
  Object.assign(space.env, {
    SCSICFG_SSH_COMMAND: `exec ${ssh}`,
    ANSIBLE_HOME: space.path(".ansible"),
    LC_ALL: "C.UTF-8",
  });
  const statuses = async () =>
    (await space.json("drift")).hosts.map(({ name, status }) => `${name} ${status}`);
  // Ansible refuses streams that do not block, as those of Node.js are.
  const play = (line) => space.shell(`${line} < /dev/null > log 2>&1 || status=$?; cat log; exit $status`);
  return { space, statuses, play };
}

test("the playbook shows a plan under --check, applies to the chosen hosts, and then changes nothing", async () => {
  const { space, statuses, play } = await site();
  expect(await play(check)).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/Plan for 3 hosts[^]*changed=1/),
  });
  expect(await statuses()).toEqual(["backup01 changes", "db01 changes", "db02 changes"]);
  expect(existsSync(space.path("sudo.log"))).toBe(true);
  expect(space.read("hosts.yaml")).toContain('groups: ["hpux", "backup"]');

  expect(await play(applyToOracle)).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/max_q_depth 8 -> 32[^]*scsicfg revert/),
  });
  expect(await statuses()).toEqual(["backup01 changes", "db01 in-sync", "db02 in-sync"]);
  expect(await play(applyToOracle)).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("changed=0"),
  });
});

test("it fails on a risky plan, and keeps the inventory's sudo off the control node", async () => {
  const { space, statuses, play } = await site();
  space.write(
    "scsicfg.yaml",
    `${space.read("scsicfg.yaml")}paths: [{ match: { lun: { device: disk2 } }, state: disabled }]\n`,
  );
  space.write(
    "inventory.ini",
    `${space.read("inventory.ini").replace(/ansible_user=root/g, "$& ansible_become=false")}[all:vars]\nansible_become=true\nansible_become_exe=false\nansible_become_user=nobody\n`,
  );
  expect(await play(applyToOracle)).toMatchObject({
    status: 2,
    stdout: expect.stringContaining("Refused (last-path)"),
  });
  expect([await statuses(), existsSync(space.path(".scsicfg"))]).toEqual([
    ["backup01 changes", "db01 changes", "db02 changes"],
    false,
  ]);
});

test("it refuses a host that is named like a group", async () => {
  const { space, play } = await site();
  space.write("inventory.ini", space.read("inventory.ini").replace("backup01", "backup"));
  expect(await play(applyToOracle)).toMatchObject({
    status: 2,
    stdout: expect.stringContaining("Rename the host or the group: backup"),
  });
});
