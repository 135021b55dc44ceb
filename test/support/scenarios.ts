// Hosts and files that the suites over each kind of target share.
import { expect } from "vitest";
import { SWITCHES } from "../../src/sim/switches.js";
import { OPEN_V, sampleHost, tune, valuesOf } from "./in-memory.js";

export const AWKWARD_ALIAS = "it's a:b $(date)";
export const OLD_SCOPE = "/escsi/esdisk/0x0/COMPAQ  ";

export function mixedHost(switches = {}) {
  const state = tune(
    sampleHost(switches),
    `-f ddr_add -N '${OLD_SCOPE}'`,
    `save_attr -N '${OLD_SCOPE}' -a esd_secs=90`,
    "save_attr -D /dev/rdisk/disk3 -a esd_secs=45",
  );
  state.luns[1].paths[0].disabled = true;
  state.luns[6].disabled = true;
  return state;
}

/** With mixedHost, every verb in every phase. */
export const MIXED_FILE = `version: 1
global: { saved: { escsi_maxphys: 256 } }
scopes:
  - { vendor: HP, product: OPEN-V, saved: { max_q_depth: 16, load_bal_policy: least_cmd_load } }
  - { vendor: COMPAQ, state: absent }
luns:
  - { match: { device: disk3 }, saved: { esd_secs: default }, runtime: { max_q_depth: 4 } }
  - { match: { device: disk6 }, state: enabled }
  - { match: { device: disk8 }, state: disabled }
paths:
  - { match: { lun: { device: disk1 } }, state: enabled }
  - { match: { hba: 0/4/1/0, lun: { device: disk1 } }, state: disabled, reason: Fabric B }
`;
export const MIXED_STEPS = 12;
export const ALLOW = ["--allow", "enable-lun"];

export function expectMixedApplied(state) {
  expect(valuesOf(state, [], "escsi_maxphys")).toBe("256/512/256");
  expect(valuesOf(state, ["-N", OPEN_V], "max_q_depth")).toBe("16/8/16");
  expect(valuesOf(state, ["-D", "/dev/rdisk/disk3"], "max_q_depth")).toBe("4/16/-");
  expect(valuesOf(state, ["-D", "/dev/rdisk/disk3"], "esd_secs")).toMatch(/^30\/30\/(-|30)$/);
  expect(Object.keys(state.scopes).filter((scope) => !state.scopes[scope].shipped)).toEqual([
    "/escsi/esdisk",
    OPEN_V,
  ]);
  expect(state.luns[1].paths.map((path) => path.disabled)).toEqual([false, true, false, true]);
  expect([state.luns[6].disabled, state.luns[8].disabled]).toEqual([false, true]);
}

const PORT = "0x50060e8006d7f900";

export function weighedHost(switches = {}) {
  const state = sampleHost(switches);
  state.luns[3].identifier = "Engineering 200";
  return tune(state, `save_attr -H ${state.luns[1].paths[0].address} -a wrr_path_weight=9`);
}

/** With weighedHost: a port, weights that rise, are reset and fall to 0, their policy, identifiers and a disable. */
export const WEIGHED_FILE = `version: 1
ports: [{ match: { target_port: "${PORT}" }, saved: { tport_qdepth_enable: true, tport_max_qdepth: 256 } }]
paths:
  - { match: { hba: 0/2/1/0, lun: { device: disk1 } }, saved: { wrr_path_weight: default } }
  - { match: { hba: 0/4/1/0, lun: { device: disk1 } }, saved: { wrr_path_weight: 3 } }
  - { match: { path: lunpath2 }, runtime: { wrr_path_weight: 0 }, state: disabled }
luns:
  - { match: { device: disk1 }, saved: { load_bal_policy: weighted_rr } }
  - { match: { device: [disk2, disk3] }, identifier: Engineering 20 }
`;
export const WEIGHED_STEPS = 9;

export function expectWeighedApplied(state) {
  const { paths } = state.luns[1];
  const [, second, , fourth] = paths.map(({ address }) =>
    valuesOf(
      { ...state, switches: { ...state.switches, disabledPathRead: "answers" } },
      ["-H", address],
      "wrr_path_weight",
    ).split("/"),
  );
  expect([second[0], second[2], fourth[0], fourth[2], paths[1].disabled]).toEqual(["0", "3", "3", "3", true]);
  expect(paths[0].values?.saved.wrr_path_weight).not.toBe("9");
  expect(state.ports[PORT].saved).toEqual({ tport_max_qdepth: "256", tport_qdepth_enable: "true" });
  expect(state.luns[1].values.saved).toEqual({ load_bal_policy: "weighted_rr" });
  expect([2, 3].map((instance) => state.luns[instance].identifier)).toEqual([
    "Engineering 20",
    "Engineering 20",
  ]);
}

export const SCENARIOS = [
  {
    name: "weights, a port and identifiers",
    host: weighedHost,
    file: WEIGHED_FILE,
    check: expectWeighedApplied,
  },
  { name: "every verb", host: mixedHost, file: MIXED_FILE, check: expectMixedApplied },
  {
    name: "an HBA's alias that takes the place of the other kind, and a tape's density",
    host: (switches) => tune(sampleHost(switches), "save_attr -H 0/4/1/0 -a hwp_comp_alias=old"),
    file: `version: 1
hbas: [{ match: { hba: 0/4/1/0 }, saved: { hwp_abs_alias: fcd0 } }]
luns: [{ match: { device: tape0 }, saved: { best_density: 0x46 } }]
`,
    check(state) {
      expect(state.hbas["0/4/1/0"].saved).toEqual({ hwp_abs_alias: "fcd0" });
      expect(valuesOf(state, ["-D", "/dev/rtape/tape0_BEST"], "best_density")).toBe("70/88/70");
    },
  },
  {
    name: "aliases, a driver and a preferred path",
    host: sampleHost,
    file: `version: 1
drivers: { estape: { saved: { norewind_close_disabled: on } } }
luns: [{ match: { device: disk2 }, saved: { preferred_path: lunpath6, unchecked: { sim_extra_secs: 0x10 } } }]
aliases: { disk1: Engineering - XPD08934-1, tape0: backup }
`,
    check(state) {
      expect(valuesOf(state, ["-d", "estape"], "norewind_close_disabled")).toBe("1/0/1");
      expect(state.luns[1].values.saved.alias).toBe("Engineering - XPD08934-1");
      expect(state.luns[2].values.saved).toEqual({
        preferred_path: state.luns[2].paths[1].address,
        sim_extra_secs: "16",
      });
    },
  },
  {
    name: "parents that move under pinned and reset LUNs, by revision",
    host: (switches) =>
      tune(
        sampleHost(switches),
        "save_attr -D /dev/rdisk/disk5 -a max_q_depth=8 -a alias=old",
        "save_attr -a max_lunid=9",
      ),
    file: `version: 1
prune: true
global: { saved: { leg_mpath_enable: false } }
scopes: [{ vendor: HP, product: OPEN-V, revision: 7006, saved: { max_q_depth: 32 } }]
luns:
  - { match: { device: disk1 }, runtime: { max_q_depth: 8 } }
  - { match: { device: disk2 }, saved: { max_q_depth: default, leg_mpath_enable: default } }
`,
    check(state) {
      const running = (instance, name) =>
        valuesOf(state, ["-D", `/dev/rdisk/disk${instance}`], name).split("/")[0];
      expect([1, 2, 4, 5].map((instance) => running(instance, "max_q_depth"))).toEqual([
        "8",
        "32",
        "8",
        "32",
      ]);
      expect([running(2, "leg_mpath_enable"), running(5, "alias")]).toEqual(["false", "-"]);
    },
  },
];

/** Apply, plan again, expect nothing. */
export async function expectConvergence(space, ...target: string[]) {
  expect(await space.run("plan", "--detailed-exitcode", ...target)).toMatchObject({ status: 2, stderr: "" });
  expect(await space.run("apply", "--yes", ...ALLOW, ...target)).toMatchObject({
    status: 0,
    stderr: expect.not.stringContaining("error"),
  });
  const again = await space.run("plan", "--format", "json", ...target);
  expect(JSON.parse(again.stdout).hosts[0]).toMatchObject({ status: "in-sync", operations: [] });
}

/** Replaces a disk's settable attributes in a get_attr reply with a complaint. */
export function breakOffDisk(reply: string, instance: number) {
  return reply.replace(
    new RegExp(`(LUN : /dev/rdisk/disk${instance}\\n[^]*?)name = leg_mpath[^]*?(?= +SCSI ATTR|$)`),
    "$1scsimgr: I/O error\n",
  );
}

/** The default way, and then each other value of each switch alone. */
export const SWITCH_SETTINGS = [
  {},
  ...[...SWITCHES].flatMap(([name, { enum: values }]) => values.slice(1).map((value) => ({ [name]: value }))),
];
