import { expect, test } from "vitest";
import { loadConfig } from "../../src/config/load.js";
import { applyLimit } from "../../src/fleet/limit.js";
import { commandsOf, memoryHost, planOver, problemsFrom, sampleHost } from "../support/in-memory.js";
import { Workspace } from "../support/workspace.js";

const set = (values) => `global: { saved: { ${values} } }`;
const space = new Workspace({
  "base/base.yaml": `include: [deeper.yaml]\n${set("max_lunid: 1, max_lpt_scan: 1, escsi_maxphys: 1, max_internal_hipri: 1")}`,
  "base/deeper.yaml": `${set("max_lunid: 0")}\naliases: { disk1: base }\nhosts: { lab: { target: "sim:lab.json" } }`,
  "scsicfg.yaml": `version: 1
include: base/base.yaml
${set("max_lpt_scan: 2")}
groups:
  a: { ${set("escsi_maxphys: 3")}, sudo: true, scopes: [{ vendor: HP, saved: { esd_secs: 1 } }] }
  b: { ${set("escsi_maxphys: 4, max_internal_hipri: 4")}, scopes: [{ vendor: HP, state: absent }] }
hosts:
  db01: { target: ssh://db01, groups: [a, b], ${set("max_internal_hipri: 5")}, aliases: { disk1: own } }
  db02: { target: "ssh://ops@db02:2222", groups: [b, a], sudo: no }
`,
});
const { hosts } = loadConfig(space.fs, space.path("scsicfg.yaml"));

test("includes come first, then the top level, the groups in order, and the host", async () => {
  const [, db01, db02] = await Promise.all(
    hosts.map(async ({ desired }) => commandsOf(await planOver(memoryHost(sampleHost()), desired))),
  );
  expect(db01).toEqual([
    "save_attr -D /dev/rdisk/disk1 -a alias=own",
    "save_attr -a max_lunid=1 -a max_lpt_scan=2 -a escsi_maxphys=4 -a max_internal_hipri=5",
  ]);
  expect(db02.join()).toMatch(/ddr_add.*alias=base.*esd_secs=1.*escsi_maxphys=3/);
});

test("groups without hosts are pointed out", () => {
  expect(loadConfig(space.fs, space.write("lone.yaml", "version: 1\ngroups: { oracle: }")).warnings).toEqual([
    { code: "unused", summary: expect.stringContaining("group oracle is not used") },
  ]);
});

test("targets and sudo", () => {
  expect(hosts).toMatchObject([
    { name: "lab", target: { file: space.path("base/lab.json") }, sudo: false },
    { name: "db01", sudo: true },
    { name: "db02", target: { user: "ops", host: "db02", port: 2222 }, sudo: false },
  ]);
});

test.each([
  [["db*"], "db01 db02"],
  [["a,!db01"], "db02"],
  [["!b"], "lab"],
  [["lab", "db0[2-9]"], "lab db02"],
  [["db{01,03},lab"], "lab db01"],
])("--limit %j", (limits, names) => {
  expect(
    applyLimit(hosts, limits)
      .map(({ name }) => name)
      .join(" "),
  ).toBe(names);
});

test.each(["db03", "!db1", "a,!b", "", "!"])("--limit %j is an error", async (limit) => {
  expect((await problemsFrom(() => applyLimit(hosts, [limit])))[0].summary).toMatch(/no host/);
});
