// Ways in which mixedHost can change under a plan for MIXED_FILE, with the error that apply has for each.
import { coded } from "./expect.js";
import { OPEN_V, tune } from "./in-memory.js";
import { OLD_SCOPE } from "./scenarios.js";

const stale = (...facts) => coded("stale-plan", ...facts);

export const STALE_HOSTS = [
  ["another host", (state) => (state.nodeName += "x"), coded("wrong-host", "node name", /\w+x\b/)],
  [
    "a host of the same node name",
    (state) => (state.hostname = "other"),
    coded("wrong-host", "hostname", "other"),
  ],
  [
    "a replaced disk",
    (state) => (state.luns[3].wwid = "0x1111111111111111"),
    stale("disk3", "0x1111111111111111"),
  ],
  [
    "a path's LUN replaced",
    (state) => (state.luns[1].wwid = "0x1111111111111111"),
    stale("path", "0x1111111111111111"),
  ],
  [
    "a path that leads to another LUN",
    (state) => state.luns[2].paths.push(state.luns[1].paths.pop()),
    stale("path", "/dev/rdisk/disk2"),
  ],
  [
    "a running value",
    (state) => tune(state, "set_attr -a escsi_maxphys=100"),
    stale("escsi_maxphys", "global", "runs", "100", "512"),
  ],
  [
    "a saved value",
    (state) => tune(state, "save_attr -a escsi_maxphys=512"),
    stale("saved", "512", "(none)"),
  ],
  [
    "what a reset would inherit",
    (state) => tune(state, "set_attr -N /escsi/esdisk -a esd_secs=1"),
    stale("inherits", "1", "30"),
  ],
  ["a scope that was added", (state) => tune(state, `-f ddr_add -N '${OPEN_V}'`), stale("present", "absent")],
  [
    "a doomed scope's new value",
    (state) => tune(state, `save_attr -N '${OLD_SCOPE}' -a max_retries=3`),
    stale("gained", "max_retries"),
  ],
  [
    "a doomed scope's new running value",
    (state) => tune(state, `set_attr -N '${OLD_SCOPE}' -a max_retries=3`),
    stale("gained", "max_retries"),
  ],
  [
    "a LUN that was enabled",
    (state) => (state.luns[6].disabled = false),
    stale("disk6", "enabled", "disabled"),
  ],
  ["a LUN that was opened", (state) => (state.luns[8].open = true), stale("disable-open-lun")],
];

export function changeWhatDoesNotMatter(state) {
  tune(
    state,
    "save_attr -D /dev/rdisk/disk3 -a max_retries=9",
    "save_attr -D /dev/rdisk/disk5 -a alias=other",
    "set_attr -a max_lunid=7",
  );
  state.luns[2].paths[0].condition = "failed";
  state.luns[4].open = true;
}

export const FABRIC_B = "version: 1\npaths: [{ match: { hba: 0/4/1/0 }, state: disabled }]\n";

export function failFabricAOfDisk2(state) {
  for (const index of [0, 2]) state.luns[2].paths[index].condition = "failed";
}
