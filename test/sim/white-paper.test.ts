// The worked examples of HP's white paper on scsimgr (March 2008), as current/default/saved.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { bareHost, simLun } from "../../src/sim/create.js";
import { openLun } from "../../src/sim/events.js";
import { disk, tune, valuesOf } from "../support/in-memory.js";
import { ROOT } from "../support/scratch-folder.js";
import { Workspace } from "../support/workspace.js";

const hostWith = (...instances) =>
  bareHost(
    "paper",
    instances.map((instance) => simLun({ instance })),
  );
const ofDisk = (state, instance, name) => valuesOf(state, ["-D", disk(instance)], name);

test("a scope reaches closed disks", () => {
  const state = hostWith(15);
  expect(valuesOf(state, ["-N", "/escsi/esdisk"], "esd_secs")).toBe("30/30/-");
  tune(state, "set_attr -N /escsi/esdisk -a esd_secs=60");
  expect(valuesOf(state, ["-N", "/escsi/esdisk"], "esd_secs")).toBe("60/30/-");
  expect(ofDisk(state, 15, "esd_secs")).toBe("60/60/-");
  expect(ofDisk(state, 15, "state")).toBe("UNOPEN/-/-");
});

test("a global value waits for an open", () => {
  const state = tune(hostWith(100, 101), "save_attr -a leg_mpath_enable=false");
  expect([100, 101].map((instance) => ofDisk(state, instance, "leg_mpath_enable"))).toEqual([
    "true/false/-",
    "true/false/-",
  ]);
  tune(state, "save_attr -D /dev/rdisk/disk100 -a leg_mpath_enable=true");
  state.luns.forEach(openLun);
  expect([100, 101].map((instance) => ofDisk(state, instance, "leg_mpath_enable"))).toEqual([
    "true/false/true",
    "false/false/-",
  ]);
});

const FIRST = "/escsi/esdisk/0x0/HP      /ST3360LCB       ";
const SECOND = "/escsi/esdisk/0x0/HP      /ST39103FC2      ";
const tuningHost = () =>
  bareHost(
    "paper",
    ["OTHER", "ST3360LCB", "ST39103FC2"].map((product, instance) => simLun({ instance, product })),
  );

function expectTuned(state) {
  state.luns.forEach(openLun);
  expect(valuesOf(state, ["-N", FIRST], "path_fail_secs")).toBe("160/120/160");
  expect(ofDisk(state, 0, "path_fail_secs")).toBe("240/120/240");
  expect(ofDisk(state, 1, "load_bal_policy")).toBe("least_cmd_load/least_cmd_load/-");
  expect(ofDisk(state, 1, "max_q_depth")).toBe("8/8/-");
  expect(ofDisk(state, 2, "max_q_depth")).toBe("4/4/-");
  expect(ofDisk(state, 2, "path_fail_secs")).toBe("120/120/-");
}

test("tuning by product", () => {
  expectTuned(
    tune(
      tuningHost(),
      `-f ddr_add -N '${FIRST}'`,
      `-f ddr_add -N '${SECOND}'`,
      `save_attr -N '${FIRST}' -a path_fail_secs=160 -a load_bal_policy=least_cmd_load`,
      `save_attr -N '${SECOND}' -a max_q_depth=4`,
      "save_attr -D /dev/rdisk/disk0 -a path_fail_secs=240",
    ),
  );
});

test("examples/tuning-by-product.yaml gives the same values", async () => {
  const space = new Workspace({
    "scsicfg.yaml": readFileSync(`${ROOT}/examples/tuning-by-product.yaml`),
  }).saveHost(tuningHost());
  expect((await space.run("apply", "--yes", "--target", "sim:host.json")).status).toBe(0);
  expectTuned(space.host());
});

test("an alias sets current and saved", () => {
  const state = tune(hostWith(1), "save_attr -D /dev/rdisk/disk1 -a 'alias=Engineering - XPD08934-1'");
  expect(ofDisk(state, 1, "alias")).toBe("Engineering - XPD08934-1/-/Engineering - XPD08934-1");
});
