// Every read-only command that scsicfg runs on a host.
import { lunSelector } from "../objects/lun.js";

export const SUPPORTED_RELEASE = "B.11.31";

export const reads = {
  release: ["uname", "-r"],
  nodeName: ["uname", "-n"],
  hostname: ["hostname"],
  global: ["scsimgr", "get_attr"],
  scopeList: ["scsimgr", "ddr_list"],
  lunList: ["ioscan", "-m", "lun"],
  health: ["ioscan", "-P", "health"],
  allLuns: ["scsimgr", "get_attr", "all_lun"],
  allPaths: ["scsimgr", "lun_map"],
  allLunpaths: ["scsimgr", "get_attr", "all_lpt"],
  /** Whether `ps` shows a process as the lock needs it. */
  process: ["env", "UNIX95=1", "ps", "-p", "1", "-o", "pgid=", "-o", "args="],
  driver: (driver: string) => ["scsimgr", "get_attr", "-d", driver],
  scope: (scope: string) => ["scsimgr", "get_attr", "-N", scope],
  lun: (device: string) => ["scsimgr", "get_attr", ...lunSelector(device)],
  paths: (device: string) => ["scsimgr", "lun_map", ...lunSelector(device)],
  /** Of a lunpath or a target path. */
  path: (address: string) => ["scsimgr", "get_attr", "-H", address],
  identifier: (device: string) => ["scsimgr", "get_devid", ...lunSelector(device)],
  counters: (address: string) => ["scsimgr", "get_stat", "-H", address],
  scopeOf: (device: string) => ["scsimgr", "ddr_name", ...lunSelector(device), "rev"],
};
