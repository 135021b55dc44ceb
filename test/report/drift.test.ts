import { XMLParser } from "fast-xml-parser";
import { expect, test } from "vitest";
import { DRIFT_FILE, driftedHost } from "../support/drifted.js";
import { OPEN_V, sampleHost, tune } from "../support/in-memory.js";
import { Workspace } from "../support/workspace.js";

const drifted = () => new Workspace({ "scsicfg.yaml": DRIFT_FILE }).saveHost(driftedHost());

test("it tells unsaved, overridden and wrong apart, and lists what a reboot changes", async () => {
  const { status, stdout } = await drifted().run("drift", "--format", "json");
  const [{ differences, reboot }] = JSON.parse(stdout).hosts;
  expect(status).toBe(2);
  expect(
    differences.map(({ kind, setting, running, saved = "" }) =>
      `${kind} ${setting} ${running} ${saved}`.trim(),
    ),
  ).toEqual([
    "state state disabled",
    "overridden esd_secs 300 45",
    "wrong esd_secs 30",
    "unsaved path_fail_secs 60",
  ]);
  expect(reboot.map(({ attribute, running, afterBoot }) => `${attribute} ${running} ${afterBoot}`)).toEqual([
    "path_fail_secs 60 120",
    "esd_secs 300 45",
  ]);
});

test("the text says the same, with the worst last", async () => {
  expect((await drifted().run("drift")).stdout).toMatch(
    /shadowed[^]*not saved[^]*120 after a reboot[^]*overridden at run time[^]*300[^]*Wrong: another[^]*disk8[^]*path-unhealthy/,
  );
});

test.each(["markdown", "html"])("%s says the same", async (format) => {
  expect((await drifted().run("drift", "--format", format)).stdout).toMatch(
    /Wrong: another[^]*disk8[^]*overridden at run time[^]*300[^]*not saved[^]*120 after a reboot[^]*shadowed/,
  );
});

test("findings are drift only with --strict", async () => {
  const space = drifted();
  await space.run("apply", "--yes");
  const failures = async (...flags) => {
    const { status, stdout } = await space.run("drift", "--format", "junit", ...flags);
    return [status, new XMLParser({ ignoreAttributes: false }).parse(stdout).testsuites["@_failures"]];
  };
  expect([await failures(), await failures("--strict")]).toEqual([
    [0, "0"],
    [2, "3"],
  ]);
  space.saveHost(driftedHost());
  expect(await failures()).toEqual([2, "3"]);
});

test("explain shows each level, the winner and the line, at three moments", async () => {
  const space = drifted();
  const { stdout } = await space.run("explain", "/dev/disk/disk1", "path_fail_secs");
  expect(stdout.replace(/ +/g, " ")).toContain(` built-in 120 120 120
 scope "/escsi/esdisk" 60 * 60 * 60 * scsicfg.yaml:5 (saved: 60)
 scope "${OPEN_V.replace(/ +/g, " ")}" - - -
 /dev/rdisk/disk1 - - -
 in effect (* wins) 60 60 60
 A reboot without apply gives 120.`);
  expect((await space.run("explain", "60060E8006D7F9000040D7F900000002")).stdout).toMatch(
    /disk2 +2 \* +2 \* +2 \*/,
  );
  expect(await space.run("explain", "disk1", "esd_sec")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("Did you mean esd_secs?"),
  });
});

test("import groups equal LUNs by WWID, and points out where a scope would do", async () => {
  const state = tune(
    sampleHost(),
    ...[1, 2, 3, 5].map((instance) => `save_attr -D /dev/rdisk/disk${instance} -a max_q_depth=4`),
    "set_attr -D /dev/pt/pt0 -a alias=x",
  );
  const { stdout } = await new Workspace().saveHost(state).run("import", "--target", "sim:host.json");
  expect(stdout).toMatch(
    /on 4 HP OPEN-V LUNs, but would also reach the other 2:\n# +- { vendor: HP, product: OPEN-V, saved: { max_q_depth: 4 } }/,
  );
  expect(stdout).toMatch(
    /wwid:\n( +- "0x\w{32}" +# disk\d\n){4} +saved:\n +max_q_depth: 4\n +- match: { device: \/dev\/pt\/pt0 }\n +runtime:/,
  );
});

test("import does not turn a change that waits for an open into overrides", async () => {
  const space = new Workspace().saveHost(tune(sampleHost(), "save_attr -a leg_mpath_enable=false"));
  const { stdout } = await space.run("import", "--target", "sim:host.json");
  expect(stdout).toMatch(/leg_mpath_enable: false\n\n# Left out: the old leg_mpath_enable/);
});
