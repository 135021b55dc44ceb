import { expect, test } from "vitest";
import { disk, hostWithDeadDisk, OPEN_V, planOn, sampleHost, tune } from "../support/in-memory.js";
import { fileAndHost } from "../support/workspace.js";

const unreachable = ({ findings }) =>
  findings.filter(({ code }) => code === "lun-unreachable").flatMap(({ objects }) => objects);

test.each([
  ["drift", "text", /^No drift on db01, but 1 LUN without I\/O and 4 paths down\.\n/],
  ["drift", "markdown", /^## .*1 LUN without I\/O and 4 paths down/],
  ["drift", "html", /<h1>.*1 LUN without I\/O and 4 paths down/],
  ["drift", "junit", /<testsuites name=".*1 LUN without I\/O and 4 paths down/],
  ["drift", "json", /"headline": ".*1 LUN without I\/O and 4 paths down/],
  ["plan", "text", /^No changes on db01, but 1 LUN without I\/O/],
  ["plan", "markdown", /^## .*1 LUN without I\/O/],
])("a dead LUN heads %s as %s, and changes no exit status", async (command, format, headline) => {
  const { status, stdout } = await fileAndHost("", hostWithDeadDisk(3)).run(command, "--format", format);
  expect(stdout).toMatch(headline);
  expect(stdout).not.toMatch(/is in sync|class="good"><b>/);
  expect(status).toBe(0);
});

test("a LUN that is gone is unreachable, and fails --strict", async () => {
  const space = fileAndHost("", sampleHost());
  await space.run("sim", "remove-lun", "host.json", "disk2");
  const { status, stdout } = await space.run("drift", "--strict");
  expect(stdout).toMatch(/^.*1 LUN without I\/O[^]*lun-unreachable: .*NO_HW.*\n +db01 disk2/);
  expect(status).toBe(2);
});

test("a closed LUN that someone disabled is not unreachable, and one with every path disabled is", async () => {
  const state = hostWithDeadDisk(3);
  Object.assign(state.luns[3], { disabled: true, open: false });
  for (const path of state.luns[4].paths) path.disabled = true;
  expect(unreachable(await planOn(state, ""))).toEqual([disk(4)]);
});

test("a plan judges the LUNs as it leaves them, and drift as they are", async () => {
  const state = sampleHost();
  for (const path of state.luns[4].paths) path.disabled = true;
  const space = fileAndHost(
    `paths:
  - { match: { lun: { device: disk4 } }, state: enabled }
  - { match: { lun: { device: disk2 } }, state: disabled }`,
    state,
  );
  const judged = async (command) => unreachable((await space.json(command)).hosts[0]);
  expect([await judged("plan"), await judged("drift")]).toEqual([[disk(2)], [disk(4)]]);
});

test("drift says nothing of a value that is not applied yet but that it differs", async () => {
  const space = fileAndHost(
    "luns: [{ match: { device: disk2 }, runtime: { max_q_depth: 2 } }]",
    sampleHost(),
  );
  const { stdout } = await space.run("drift");
  expect(stdout).toContain("wanted 2, running 8");
  expect(stdout).not.toMatch(/runs as 2|both running and saved|lost-at-reboot/);
});

test("drift shows a failed path that the file would disable, and no warning about that disable", async () => {
  const state = tune(sampleHost(), "set_attr -D /dev/rdisk/disk1 -a leg_mpath_enable=false");
  state.luns[1].paths[1].condition = "failed";
  const space = fileAndHost("paths: [{ match: { hba: 0/4/1/0 }, state: disabled }]", state);
  expect((await space.run("plan")).stdout).toMatch(/^Plan for db01: \d+ operations\.\n[^]*Warning/);
  const { stdout } = await space.run("drift");
  expect(stdout).toMatch(/^Drift on db01: .*; 1 path down\./);
  expect(stdout).not.toContain("Warning");
});

test("the page puts dead LUNs and differences before the pictures, and a missed setting is not green", async () => {
  const state = tune(
    hostWithDeadDisk(3),
    `-f ddr_add -N '${OPEN_V}'`,
    `save_attr -N '${OPEN_V}' -a max_q_depth=16`,
    "set_attr -D /dev/rdisk/disk2 -a max_q_depth=2",
  );
  const space = fileAndHost("scopes: [{ vendor: HP, product: OPEN-V, saved: { max_q_depth: 16 } }]", state);
  const { stdout } = await space.run("drift", "--format", "html");
  expect(stdout).toMatch(/id="unreachable"[^]*id="differences"[^]*<svg/);
  expect(stdout.indexOf("<svg")).toBeGreaterThan(stdout.indexOf('id="differences"'));
  expect(stdout).toMatch(/max_q_depth<\/th><td class="warn">! not running on 1 LUN/);
});
