import { expect, test } from "vitest";
import { sampleHost } from "../support/in-memory.js";
import { Workspace } from "../support/workspace.js";

const depth = (value) => `scopes: [{ driver: esdisk, saved: { max_q_depth: ${value} } }]`;

function diamond(base, oracle, site = "") {
  return new Workspace({
    "scsicfg.yaml": "version: 1\ntarget: sim:host.json\ninclude: [oracle.yaml, site.yaml]",
    "base.yaml": base,
    "oracle.yaml": `include: [base.yaml]\n${oracle}`,
    "site.yaml": `include: [base.yaml]\n${site}`,
  }).saveHost(sampleHost());
}
const planOf = async (space) => (await space.json("plan")).hosts[0];

test("a file that is included twice wins, with one warning that names both lines", async () => {
  const space = diamond(depth(16), depth(32));
  const warning = "max_q_depth 16 (base.yaml:1) applies a second time, and so overrides 32 (oracle.yaml:2)";
  expect(await planOf(space)).toMatchObject({
    operations: [{ changes: [{ value: "16" }] }],
    warnings: [expect.stringContaining(warning)],
  });
  expect(await space.run("validate")).toMatchObject({ status: 0, stderr: expect.stringContaining(warning) });
});

test.concurrent.each([
  ["prune: true", "prune: false"],
  ["scopes: [{ vendor: HP }]", "scopes: [{ vendor: HP, state: absent }]"],
  [
    "luns: [{ match: { vendor: HP }, saved: { esd_secs: 10 } }]",
    "luns: [{ match: { device: disk1 }, saved: { esd_secs: 20 } }]",
  ],
  [
    "paths: [{ match: { lun: { vendor: HP } }, state: enabled }]",
    "paths: [{ match: { hba: 0/4/1/0 }, state: disabled }]",
  ],
])("so it does with %s over %s", async (base, oracle) => {
  expect((await planOf(diamond(base, oracle))).warnings).toEqual([
    expect.stringMatching(/base.yaml:1.*oracle.yaml:2/),
  ]);
});

test.concurrent.each([
  ["nothing is taken back", depth(16), "aliases: { disk1: a }", ""],
  ["a later file decides anyway", depth(16), depth(32), depth(64)],
])("there is none where %s", async (_name, base, oracle, site) => {
  expect((await planOf(diamond(base, oracle, site))).warnings).toEqual([]);
});
