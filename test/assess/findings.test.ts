import { expect, test } from "vitest";
import { coded } from "../support/expect.js";
import { disk, OPEN_V, planOn, sampleHost, tune } from "../support/in-memory.js";

const findings = async (state, yaml, code) =>
  (await planOn(state, yaml)).findings.filter((finding) => finding.code === code);

test("an untouched host has none", async () => {
  expect(
    (await planOn(sampleHost(), "scopes: [{ driver: esdisk, saved: { esd_secs: 60 } }]")).findings,
  ).toEqual([]);
});

test("shadowed: by an undeclared LUN or scope value, but not by a declared one", async () => {
  const netapp = "/escsi/esdisk/0x0/NETAPP  ";
  const state = tune(
    sampleHost(),
    "save_attr -D /dev/rdisk/disk1 -a esd_secs=5",
    "save_attr -D /dev/rdisk/disk2 -a esd_secs=5",
    `-f ddr_add -N '${netapp}'`,
    `set_attr -N '${netapp}' -a esd_secs=7`,
  );
  const yaml =
    "scopes: [{ driver: esdisk, saved: { esd_secs: 60 } }]\nluns: [{ match: { device: disk2 }, saved: { esd_secs: 5 } }]";
  expect((await findings(state, yaml, "shadowed")).map(({ objects }) => objects)).toEqual([
    [disk(1)],
    [disk(4), disk(8)],
  ]);
});

test("pending: a global change waits for an open", async () => {
  const [pending] = await findings(sampleHost(), "global: { saved: { leg_mpath_enable: false } }", "pending");
  expect(pending).toMatchObject({
    message: "leg_mpath_enable runs as true and inherits false",
    objects: { length: 11 },
  });
});

test("lost-at-reboot: once, where the value is set", async () => {
  const state = tune(sampleHost(), "set_attr -N /escsi/esdisk -a esd_secs=60");
  expect(await findings(state, "", "lost-at-reboot")).toMatchObject([
    { objects: ["/escsi/esdisk"], message: expect.stringMatching(/60.*30/) },
  ]);
  expect(
    await findings(state, "scopes: [{ driver: esdisk, saved: { esd_secs: 60 } }]", "lost-at-reboot"),
  ).toEqual([]);
});

test("unmanaged: a saved value, an alias, a scope and a disabled path", async () => {
  const state = tune(
    sampleHost(),
    "save_attr -a max_lunid=9",
    "save_attr -D /dev/rdisk/disk1 -a alias=x",
    `-f ddr_add -N '${OPEN_V}'`,
  );
  const path = Object.assign(state.luns[2].paths[0], { disabled: true });
  expect((await findings(state, "", "unmanaged")).flatMap(({ objects }) => objects)).toEqual([
    "global",
    OPEN_V,
    disk(1),
    path.address,
  ]);
});

test.each([
  "scopes: [{ vendor: hp, product: OPEN-V }]",
  "luns: [{ match: { vendor: hp, product: OPEN-V } }]",
])("no-match: %s names the host's spelling", async (yaml) => {
  const [{ message, hint }] = await findings(sampleHost(), yaml, "no-match");
  expect(message).toContain('has vendor "HP", product "OPEN-V"');
  expect(hint).toContain("Case matters");
});

test("no-match: a product does not cover a longer one", async () => {
  expect(await findings(sampleHost(), "scopes: [{ vendor: HP, product: OPEN }]", "no-match")).toHaveLength(1);
});

test("a preferred target port that the LUN lacks is a warning", async () => {
  const warnings = async (port) =>
    (await planOn(sampleHost(), `luns: [{ match: { device: disk1 }, saved: { pref_tport: ${port} } }]`))
      .warningDetails;
  expect([await warnings("0x50060e8006d7f901"), await warnings("0x50060e8006d7f999")]).toMatchObject([
    [],
    [coded("no-effect", "disk1", "0x50060e8006d7f999")],
  ]);
});

test("path-unhealthy: with the command for a person, which is never planned", async () => {
  const state = sampleHost();
  state.luns[1].paths[0].condition = "unauthenticated";
  state.luns[2].paths[0].condition = "failed";
  const plan = await planOn(state, "paths: [{ match: { lun: { vendor: HP } }, state: enabled }]");
  expect(plan.operations).toEqual([]);
  expect(plan.findings.map(({ hint }) => /scsimgr \w+/.exec(hint)?.[0])).toEqual([
    "scsimgr replace_wwid",
    "scsimgr get_info",
  ]);
});
