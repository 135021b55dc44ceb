import { sampleHost, tune } from "./in-memory.js";

export const DRIFT_FILE = `version: 1
target: sim:host.json
scopes:
  - driver: esdisk
    saved: { path_fail_secs: 60 }
  - vendor: HP
    product: OPEN-V
    saved: { max_q_depth: 16 }
luns:
  - match: { vendor: NETAPP }
    saved: { esd_secs: 45 }
paths:
  - match: { hba: 0/4/1/0 }
    state: enabled
`;

/** Against DRIFT_FILE: one setting of each kind of difference, and some trouble on the paths. */
export function driftedHost(disks = 8) {
  const openV = "'/escsi/esdisk/0x0/HP      /OPEN-V          '";
  const state = tune(
    sampleHost({}, disks),
    "set_attr -N /escsi/esdisk -a path_fail_secs=60",
    `-f ddr_add -N ${openV}`,
    `save_attr -N ${openV} -a max_q_depth=16`,
    "save_attr -D /dev/rdisk/disk2 -a max_q_depth=2",
    "save_attr -D /dev/rdisk/disk4 -a esd_secs=45",
    "set_attr -D /dev/rdisk/disk4 -a esd_secs=300",
  );
  for (const lun of state.luns.filter(({ instance }) => instance % 50 === 3))
    lun.paths[1].condition = "failed";
  state.luns[5].paths[3].disabled = true;
  return state;
}
