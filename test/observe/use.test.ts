import { expect, test } from "vitest";
import { disk } from "../support/in-memory.js";
import { hostInMemory } from "../support/live.js";
import { hostWithGroups, readsUse, SUDO_REFUSAL } from "../support/used.js";
import { fileAndHost } from "../support/workspace.js";

const usesOf = ({ stdout }) =>
  Object.fromEntries(JSON.parse(stdout).rows.map(({ device, use }) => [device, use]));
const SHOW = ["show", "luns", "--format", "json"];
const USES = {
  [disk(0)]: "vg00: boot, swap, /, /stand",
  [disk(1)]: "vgora: /u01, /oradata",
  [disk(2)]: "vgpkg (inactive)",
  [disk(4)]: "",
};

test("`show luns` gives each disk's group and mounts, and nothing for a disk that nothing names", async () => {
  const shown = await hostInMemory(hostWithGroups(), "version: 1").space.run(...SHOW);
  expect(usesOf(shown)).toMatchObject(USES);
  expect(shown.stderr).toBe("");
});

test("a snapshot, a twin and a redacted snapshot keep the use", async () => {
  const space = fileAndHost("", hostWithGroups());
  await space.type(`scsicfg snapshot --out plain.snapshot
    scsicfg snapshot --redact --out redacted.snapshot
    scsicfg sim create twin.json --from snapshot:plain.snapshot`);
  for (const target of ["snapshot:plain.snapshot", "sim:twin.json"])
    expect(usesOf(await space.run(...SHOW, "-t", target))).toMatchObject(USES);
  const redacted = usesOf(await space.run(...SHOW, "-t", "snapshot:redacted.snapshot"));
  expect(redacted[disk(1)]).toMatch(/^\w{5}: \/\w{3}, \/\w{7}$/);
  expect(redacted[disk(3)]).toBe(redacted[disk(1)]);
  expect(space.read("redacted.snapshot")).not.toMatch(/vgora|u01|oradata|vgpkg/);
});

test("after one refusal by sudo no other is tried, and the run goes on with one warning", async () => {
  const { host, space } = hostInMemory(hostWithGroups(), "version: 1");
  host.intercept = (argv, run) => (readsUse(argv) ? SUDO_REFUSAL : run());
  const shown = await space.run(...SHOW);
  expect(host.calls.filter(readsUse)).toHaveLength(1);
  expect(shown).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/^[^\n]*use of the disks is unknown[^\n]*sudo[^\n]*\n$/),
  });
  expect(new Set(Object.values(usesOf(shown)))).toEqual(new Set([""]));
});

test("a read that costs the connection costs nothing else", async () => {
  const { host, space, dropConnection } = hostInMemory(hostWithGroups(), "version: 1");
  host.intercept = (argv, run) => (argv[0] === "vgdisplay" && dropConnection(), run());
  const shown = await space.run(...SHOW);
  expect(shown).toMatchObject({ status: 0, stderr: expect.stringContaining("partly unknown") });
  expect(usesOf(shown)[disk(1)]).toBe(USES[disk(1)]);
});

test("a disk that lvmtab names and that is gone is passed over without a word", async () => {
  const state = hostWithGroups();
  state.volumeGroups[1].disks.push("/dev/disk/disk99", "/dev/dsk/c9t9d0");
  expect((await hostInMemory(state, "version: 1").space.run(...SHOW)).stderr).toBe("");
});

test.each([
  ["strings: /etc/lvmtab_p: No such file or directory", false],
  ["strings: cannot open /etc/lvmtab_p", false],
  ["strings: cannot open /etc/lvmtab_p: I/O error", true],
])("`%s` leaves the use partly unknown: %s", async (said, warns) => {
  const { space, host } = hostInMemory(hostWithGroups(), "version: 1");
  host.intercept = (argv, run) =>
    argv[1] === "/etc/lvmtab_p" ? { status: 1, stdout: "", stderr: `${said}\n` } : run();
  host.state.volumeGroups.pop();
  expect((await space.run("show", "luns")).stderr.includes("partly unknown")).toBe(warns);
});
