import { expect, test } from "vitest";
import { reboot } from "../../src/sim/events.js";
import { runProgram } from "../../src/sim/programs.js";
import { disk, OPEN_V, sampleHost, tune, valuesOf } from "../support/in-memory.js";
import { liveHost } from "../support/live.js";
import { expectConvergence, MIXED_FILE, mixedHost } from "../support/scenarios.js";
import { Workspace } from "../support/workspace.js";

const scsimgr = (state, ...args) => runProgram(state, ["scsimgr", ...args]);

test("a boot starts from saved values", () => {
  const state = tune(
    sampleHost(),
    "save_attr -D /dev/rdisk/disk1 -a esd_secs=10",
    "set_attr -Cdisk -I1 -a esd_secs=300 -a max_q_depth=2",
  );
  reboot(state);
  expect(["esd_secs", "max_q_depth"].map((name) => valuesOf(state, ["-D", disk(1)], name))).toEqual([
    "10/30/10",
    "8/8/-",
  ]);
});

test.each([
  ["lost", false],
  ["kept", true],
])("disableAtReboot=%s", (disableAtReboot, disabled) => {
  const state = tune(sampleHost({ disableAtReboot }), "-f disable -D /dev/rdisk/disk2");
  reboot(state);
  expect(state.luns[2].disabled).toBe(disabled);
});

test("critical resource analysis refuses the boot disk's last path", () => {
  const state = sampleHost();
  expect(scsimgr(state, "-f", "disable", "-H", state.luns[0].paths[0].address)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("Critical Resource"),
  });
  expect(state.luns[0].paths[0].disabled).toBe(false);
});

test.each([
  ["nothing", "30/30/-"],
  ["saved", "30/30/30"],
])("resetLeaves=%s", (resetLeaves, values) => {
  const state = tune(
    sampleHost({ resetLeaves }),
    "save_attr -D /dev/rdisk/disk1 -a esd_secs=10",
    "save_attr -D /dev/rdisk/disk1 -a esd_secs=default",
  );
  expect(valuesOf(state, ["-D", disk(1)], "esd_secs")).toBe(values);
});

test.each([
  ["earlier-applied", "10/30/10"],
  ["none-applied", "30/30/-"],
])("badAttribute=%s", (badAttribute, values) => {
  const state = sampleHost({ badAttribute, errors: "stdout" });
  expect(
    scsimgr(state, "save_attr", "-D", disk(1), "-a", "esd_secs=10", "-a", "max_q_depth=0"),
  ).toMatchObject({ status: 0, stderr: "" });
  expect(valuesOf(state, ["-D", disk(1)], "esd_secs")).toBe(values);
});

test.each([
  ["drops", "8/8/-"],
  ["keeps", "4/8/4"],
])("deleteWithValues=%s", (deleteWithValues, values) => {
  const add = `-f ddr_add -N '${OPEN_V}'`;
  const state = tune(
    sampleHost({ deleteWithValues }),
    add,
    `save_attr -N '${OPEN_V}' -a max_q_depth=4`,
    `-f ddr_del -N '${OPEN_V}'`,
    add,
  );
  expect(valuesOf(state, ["-N", OPEN_V], "max_q_depth")).toBe(values);
});

test("-p prints current values, joined by colons", () => {
  expect(
    scsimgr(sampleHost(), "-p", "get_attr", "all_lun", "-a", "device_file", "-a", "wwid").stdout,
  ).toMatch(/\n\/dev\/pt\/pt0:\n$/);
});

test("the sim command makes and drives a host, also through executables", async () => {
  const space = new Workspace().withCommandOnPath();
  const { stdout, status } = await space.shell(`
    scsicfg sim create lab.json --disks 2 --paths 2 --switch errors=stdout
    scsicfg sim install lab.json bin
    bin/uname -n
    bin/scsimgr set_attr -a leg_mpath_enable=0
    scsicfg sim open lab.json disk2
    scsicfg sim run lab.json scsimgr -p get_attr all_lun -a leg_mpath_enable | tr '\\n' ' '
    scsicfg sim fail-path lab.json 0/2/1/0
    bin/ioscan -m lun | grep -c limited
    scsicfg sim heal-path lab.json 0/2/1/0
    scsicfg sim close lab.json disk2
    scsicfg sim reboot lab.json
    scsicfg sim switch lab.json | grep errors=`);
  expect(status).toBe(0);
  expect(stdout).toMatch(
    /\nlab\n[^]*true true false true true [^]*\n3\n[^]*3 paths came back[^]*errors=stdout/,
  );
  expect(space.host("lab.json").global.running).toEqual({});
  expect(await space.run("sim", "switch", "lab.json", "error=stdout")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("Did you mean errors?"),
  });
});

test("LUNs come, go, are replaced and are shared, and a target port fails", async () => {
  const space = new Workspace({ "scsicfg.yaml": "version: 1" });
  const { stdout, status } = await space.type(`
    scsicfg sim create a.json --disks 2
    scsicfg sim create b.json --disks 1 --array 1
    scsicfg sim add-lun a.json --vendor EMC --product SYMMETRIX --wwid naa.6000097000019260
    scsicfg sim share b.json a.json
    scsicfg sim remove-lun a.json disk1
    scsicfg sim remove-lun a.json tape0 --rmsf
    scsicfg sim replace-lun a.json disk2
    scsicfg sim fail-path b.json 50:06:0e:80:06:d7:f9:01
    scsicfg plan --target sim:a.json`);
  expect([status, stdout]).toEqual([
    0,
    expect.stringMatching(/3 paths failed[^]*disk1 is gone \(NO_HW\)[^]*disk2 are unauthenticated/),
  ]);
  const disksOf = (name) =>
    space
      .host(name)
      .luns.filter((lun) => lun.class === "disk")
      .slice(1);
  expect(
    disksOf("b.json")
      .slice(1)
      .map(({ instance, wwid }) => [instance - 1, wwid]),
  ).toEqual(disksOf("a.json").map(({ instance, wwid }) => [instance, wwid]));
  expect([disksOf("a.json")[2].wwid, space.host("a.json").luns.length]).toEqual(["0x6000097000019260", 5]);
});

test("a twin keeps attributes, built-in values and scopes that the simulator does not have by itself", async () => {
  const { host, space } = await liveHost(mixedHost(), `${MIXED_FILE}aliases: { disk1: a }`);
  host.intercept = (_argv, run) => {
    const output = run();
    return {
      ...output,
      stdout: output.stdout.replaceAll("sim_extra_secs", "vendor_secs").replaceAll("= 512\n", "= 1024\n"),
    };
  };
  await space.run("snapshot", "--out", "host.snapshot");
  expect((await space.run("sim", "create", "twin.json", "--from", "snapshot:host.snapshot")).status).toBe(0);
  space.write(
    "scsicfg.yaml",
    space
      .read("scsicfg.yaml")
      .replace("{ max_q_depth: 16,", "{ unchecked: { vendor_secs: 3 }, max_q_depth: 16,"),
  );
  const operations = async (...target) => (await space.json("plan", ...target)).hosts[0].operations;
  expect(await operations("--target", "sim:twin.json")).toEqual(await operations());
  await expectConvergence(space, "--target", "sim:twin.json");
  expect(host.writes).toEqual([]);
});

test("a port's values show through each of its target paths, and a path's are its own", () => {
  const state = sampleHost();
  const [first, second] = state.luns[1].paths;
  second.address = first.address.replace("0/2/1/0", "0/4/1/0");
  const [port, sameViaOther] = [first, second].map(({ address }) => address.replace(/\.\w+$/, ""));
  tune(
    state,
    `save_attr -H ${port} -a tport_max_qdepth=64`,
    `set_attr -H ${port} -a tport_max_qdepth=32`,
    `set_attr -H ${first.address} -a wrr_path_weight=3`,
  );
  const shown = () => [
    valuesOf(state, ["-H", sameViaOther], "tport_max_qdepth"),
    ...[first, second].map(({ address }) => valuesOf(state, ["-H", address], "wrr_path_weight")),
  ];
  expect(shown()).toEqual(["32/0/64", "3/1/-", "1/1/-"]);
  reboot(state);
  expect(shown()).toEqual(["64/0/64", "1/1/-", "1/1/-"]);
});
