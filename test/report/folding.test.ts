import { cpSync } from "node:fs";
import { expect, test } from "vitest";
import { disk, sampleHost, tune } from "../support/in-memory.js";
import { fileAndHost, Workspace } from "../support/workspace.js";

const lineCount = (text) => text.split("\n").length;

test.each([
  [
    'target_port: ["0x50060e8006d7f900", "0x50060e8006d7f901"]',
    /- disable \d+ paths to target port 0x50060e8006d7f900, 0x50060e8006d7f901, of disk/,
  ],
  ["hba: 0/4/1/0", /- disable \d+ paths through 0\/4\/1\/0 to disk/],
])("a disable by %s is headed by what the file named", async (match, title) => {
  const { stdout } = await fileAndHost(`paths: [{ match: { ${match} }, state: disabled }]`, sampleHost()).run(
    "plan",
  );
  expect(stdout).toMatch(title);
});

test.each([
  ["aliases", (index) => `  disk${index}: data-${index}`],
  ["luns", (index) => `  - { match: { device: disk${index} }, saved: { esd_secs: ${index + 100} } }`],
])("300 different values under %s are a table, cut unless --verbose", async (key, line) => {
  const state = sampleHost({}, 300);
  const space = fileAndHost(
    `${key}:\n${Array.from({ length: 300 }, (_, index) => line(index + 1)).join("\n")}`,
    state,
  );
  const [plan, verbose, drift, markdown] = await Promise.all(
    [["plan"], ["plan", "-v"], ["drift"], ["plan", "--format", "markdown"]].map(
      async (args) => (await space.run(...args)).stdout,
    ),
  );
  expect(plan).toMatch(
    new RegExp(`of 300 LUNs[^]*LUN +WWID +CHANGE\\n +disk1 +${state.luns[1].wwid} [^]*281 more; --verbose`),
  );
  expect([plan, drift].map((text) => lineCount(text) < 35)).toEqual([true, true]);
  expect(verbose.match(/^ +disk\d+ +0x/gm)).toHaveLength(300);
  expect(verbose.match(/\$ scsimgr/g)).toHaveLength(300);
  expect(markdown).toMatch(/\| LUN \| WWID \| CHANGE \|[^]*And 200 more/);
});

function cluster(yamlOf) {
  const one = tune(sampleHost(), `save_attr -D ${disk(1)} -a alias=quorum`);
  const other = { ...structuredClone(one), nodeName: "db02" };
  other.luns[1].instance = 41;
  const { wwid } = one.luns[1];
  const hosts = "hosts: { db01: { target: 'sim:1.json' }, db02: { target: 'sim:2.json' } }";
  const space = new Workspace({ "scsicfg.yaml": `version: 1\n${hosts}\n${yamlOf(wwid)}` });
  return { wwid, space: space.saveHost(one, "1.json").saveHost(other, "2.json") };
}

test("a LUN that two hosts share is one LUN, and each command has its host", async () => {
  const { space } = cluster((wwid) => `luns: [{ match: { wwid: "${wwid}" }, saved: { max_q_depth: 4 } }]`);
  const [plan, drift] = [(await space.run("plan")).stdout, (await space.run("drift")).stdout];
  expect(plan).toContain(`1 LUN: ${disk(1)} (quorum) on db01; ${disk(41)} (quorum) on db02`);
  expect(plan).toMatch(/disk1 -a max_q_depth=4 +# on db01\n.*disk41 -a max_q_depth=4 +# on db02/);
  expect(drift).toContain(`1 LUN (${disk(1)} (quorum) on db01; ${disk(41)} (quorum) on db02)`);
  expect(plan + drift).not.toContain("2 LUNs");
});

test("a risk names the LUN's alias and WWID, in the plan and in the refusal", async () => {
  const { space, wwid } = cluster((id) => `luns: [{ match: { wwid: "${id}" }, state: disabled }]`);
  const label = `${disk(41)} (quorum, ${wwid})`;
  expect(await space.run("apply", "--yes")).toMatchObject({
    stdout: expect.stringContaining(label),
    stderr: expect.stringContaining(label),
  });
  const { stdout } = await space.run("plan", "--format", "markdown");
  expect(stdout).toContain("1 LUN on 2 hosts");
  expect(stdout).toContain(`on db02: ${label}`);
});

test("an imported file plans from any checkout, wherever it was saved", async () => {
  const { space } = cluster(() => "");
  await space.withCommandOnPath().shell(`mkdir sub
    scsicfg snapshot -t sim:1.json -o 1.snapshot
    scsicfg import -t sim:1.json | cat > one.yaml
    scsicfg import -t "snapshot:$PWD/1.snapshot" > sub/recorded.yaml
    scsicfg import > sub/fleet.yaml
    scsicfg import > sub/log && mv sub/log moved.yaml`);
  const checkout = new Workspace();
  cpSync(space.folder, checkout.folder, { recursive: true });
  for (const file of ["one.yaml", "sub/recorded.yaml", "sub/fleet.yaml", "moved.yaml"]) {
    expect(checkout.read(file)).not.toContain(space.folder);
    expect(await checkout.run("plan", "-f", file)).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^No changes/),
    });
  }
});
