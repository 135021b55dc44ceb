import { expect, test } from "vitest";
import { coded } from "../support/expect.js";
import { sampleHost } from "../support/in-memory.js";
import { fileAndHost, Workspace } from "../support/workspace.js";

const wwid = (number) => `0x${String(number).padStart(32, "6")}`;
const BESIDE_DRIFT = `global: { saved: { escsi_maxphys: 256 } }\naliases: { "${wwid(1)}": lost }`;

test.each(["drift", "plan"])(
  "%s gives the error of an entry that does not fit, and the rest",
  async (command) => {
    const { status, stdout, stderr } = await fileAndHost(BESIDE_DRIFT, sampleHost()).run(command);
    expect(stderr).toMatch(new RegExp(`scsicfg.yaml:4:12: error: .*${wwid(1)}`));
    expect(stdout).toMatch(/^db01 could not be \w+ in full[^]*escsi_maxphys/);
    expect(status).toBe(1);
  },
);

test("so does explain of another LUN", async () => {
  const { status, stdout, stderr } = await fileAndHost(BESIDE_DRIFT, sampleHost()).run("explain", "disk2");
  expect([status, stdout, stderr]).toEqual([
    1,
    expect.stringContaining("max_q_depth"),
    expect.stringContaining(wwid(1)),
  ]);
});

test("no part of such a plan can be run", async () => {
  const space = fileAndHost(BESIDE_DRIFT, sampleHost());
  const before = space.read("host.json");
  space.write("partial.json", (await space.run("plan", "--format", "json")).stdout);
  for (const args of [
    ["apply", "--yes"],
    ["apply", "--plan", "partial.json"],
  ])
    expect((await space.run(...args)).status).toBe(1);
  expect(await space.run("plan", "--format", "sh")).toMatchObject({ status: 1, stdout: "" });
  expect(space.read("host.json")).toBe(before);
});

test("100 absent WWIDs are one error, which gives all their lines", async () => {
  const aliases = Array.from({ length: 100 }, (_, index) => `  "${wwid(index + 100)}": a${index}\n`).join("");
  expect((await fileAndHost(`aliases:\n${aliases}`, sampleHost()).json("plan")).errors).toMatchObject([
    { ...coded("not-found", "100"), hint: expect.stringMatching(/scsicfg.yaml:4-103.*optional_aliases/) },
  ]);
});

function twoHosts(yaml) {
  const [one, other] = [sampleHost(), { ...sampleHost({}, 2), nodeName: "db02" }];
  other.luns[2].wwid = wwid(2);
  const hosts = "hosts: { db01: { target: 'sim:1.json' }, db02: { target: 'sim:2.json' } }";
  return new Workspace({ "scsicfg.yaml": `version: 1\n${hosts}\n${yaml}` })
    .saveHost(one, "1.json")
    .saveHost(other, "2.json");
}

test("optional_aliases names the LUNs that each host has", async () => {
  const space = twoHosts(`optional_aliases: { "${wwid(2)}": data, disk7: data }`);
  const { hosts } = JSON.parse((await space.run("plan", "--format", "json")).stdout);
  expect(hosts).toMatchObject([
    { operations: [{ object: { device: "/dev/rdisk/disk7" } }], warnings: [] },
    { operations: [{ object: { wwid: wwid(2) } }], warnings: [] },
  ]);
});

test.each([
  [
    'paths: [{ match: { target_port: "0x50060e8006d7f9ff" }, state: disabled, optional: true }]',
    "0x50060e8006d7f9ff",
  ],
  ["paths: [{ match: { hba: [0/4/1/0, 0/9/9/0] }, state: enabled, optional: true }]", "HBA 0/9/9/0"],
  ["luns: [{ match: { vendor: NETAP }, saved: { esd_secs: 9 }, optional: true }]", "LUN that fits"],
  [`optional_aliases: { "${wwid(3)}": data }`, wwid(3)],
])("%s fits no host of the fleet, and gets a warning", async (yaml, words) => {
  const space = twoHosts(yaml);
  const { status, warnings } = await space.json("plan");
  const warning = coded("unused", words, "scsicfg.yaml:3");
  expect([status, warnings]).toMatchObject([0, [warning, warning]]);
  expect((await space.run("plan")).stdout.split(warnings[0].summary)).toHaveLength(2);
  expect((await space.json("plan", "--limit", "db01")).warnings).toEqual([]);
});
