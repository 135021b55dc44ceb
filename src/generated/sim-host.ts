// Generated from schema/sim-host.schema.json by `npm run generate`.

/**
 * A simulated HP-UX host.
 */
export interface SimState {
  formatVersion: 1;
  nodeName: string;
  /**
   * What `hostname` prints, if that is not the node name.
   */
  hostname?: string;
  release: string;
  switches: Switches;
  global: Store;
  drivers: {
    [k: string]: Store;
  };
  scopes: {
    [k: string]: Store;
  };
  /**
   * Saved values that ddr_del left behind.
   */
  deletedScopes: {
    [k: string]: ValueMap;
  };
  luns: SimLun[];
  /**
   * By WWN or, on a bus without them, by target path.
   */
  ports?: {
    [k: string]: Store;
  };
  /**
   * By hardware path.
   */
  hbas?: {
    [k: string]: Store;
  };
  /**
   * Sets of settable attributes, each with its built-in value, for objects that differ from the catalogue.
   */
  profiles?: ValueMap[];
  volumeGroups?: SimGroup[];
}
/**
 * How each open question about scsimgr falls. The first value is the default.
 */
export interface Switches {
  /**
   * Whether `name=default` removes the saved value, saves the inherited value in its place, or also makes that the object's own running value
   */
  resetLeaves?: "nothing" | "saved" | "saved-and-running";
  /**
   * Whether an error has status 1 on stderr, or status 0 on stdout
   */
  errors?: "stderr" | "stdout";
  /**
   * Whether the -a arguments before a bad one are applied
   */
  badAttribute?: "earlier-applied" | "none-applied";
  /**
   * Whether get_attr all_lun skips, or stops at, the third LUN
   */
  bulkRead?: "complete" | "skips" | "stops";
  /**
   * How ddr_list prints a scope
   */
  scopeList?: "quoted" | "bare" | "bare-trimmed" | "quoted-trimmed";
  /**
   * What ddr_add does with a name that lacks its padding
   */
  unpaddedScope?: "refused" | "registered";
  /**
   * What ddr_del does with a scope's saved values
   */
  deleteWithValues?: "drops" | "keeps" | "refuses";
  /**
   * What ddr_del, set_devid and a lunpath's disable print
   */
  successWording?: "usual" | "silent" | "other";
  /**
   * A disabled lunpath's word in lun_map
   */
  disabledPathState?: "DISABLED" | "UNOPEN" | "FAILED" | "ACTIVE";
  /**
   * Whether a disable outlasts a reboot
   */
  disableAtReboot?: "lost" | "kept";
  /**
   * What happens to an alias of more than 64 characters
   */
  longAlias?: "accepted" | "refused" | "truncated";
  /**
   * Whether an alias may hold more than letters, digits, blanks, dots, dashes and underscores
   */
  aliasCharacters?: "any" | "plain";
  /**
   * When an esdisk scope's change reaches LUNs (next-open: before March 2008)
   */
  scopeReach?: "at-once" | "next-open";
  /**
   * How vid, pid and serial_number print
   */
  inquiryText?: "quoted" | "bare";
  /**
   * Whether firmware_rev and dev_type exist
   */
  inquiryAttributes?: "present" | "absent";
  /**
   * Whether get_attr shows the path that an open tape, changer or controller is locked to
   */
  lockdownPath?: "shown" | "hidden";
  /**
   * Whether lunpaths and target ports have settable attributes (absent: an older release)
   */
  pathAttributes?: "present" | "absent";
  /**
   * Whether get_attr all_lpt names each lunpath by its hardware path or as lunpath12, stops at the third, or is refused
   */
  bulkPathRead?: "complete" | "by-name" | "stops" | "refused";
  /**
   * Whether a disabled lunpath still shows and takes its attributes
   */
  disabledPathRead?: "answers" | "refused";
  /**
   * The header of get_attr for a target path
   */
  portHeader?: "usual" | "other" | "none";
  /**
   * The built-in wrr_path_weight
   */
  builtInWeight?: "1" | "0";
  /**
   * What get_devid prints around the text
   */
  identifierWording?: "labelled" | "quoted" | "sentence" | "heading" | "bare";
  /**
   * Whether set_devid takes an empty text
   */
  emptyIdentifier?: "accepted" | "refused";
  /**
   * Whether the built-in values of a scope that HP ships show as its default, or as its current values alone
   */
  shippedScopeValues?: "default" | "current";
  /**
   * What ddr_del does with a scope that HP ships
   */
  shippedScopeDelete?: "deleted" | "refused";
}
/**
 * An object's own values.
 */
export interface Store {
  saved: ValueMap;
  running: ValueMap;
  /**
   * Its place among the profiles.
   */
  profile?: number;
  facts?: ValueMap1;
  shipped?: ValueMap2;
}
export interface ValueMap {
  [k: string]: string;
}
/**
 * Further attributes that it shows, and that cannot be set.
 */
export interface ValueMap1 {
  [k: string]: string;
}
/**
 * For a scope that HP ships: its built-in values.
 */
export interface ValueMap2 {
  [k: string]: string;
}
export interface SimLun {
  /**
   * disk, tape, autoch, ctl, or another driver's.
   */
  class: string;
  instance: number;
  /**
   * If not the usual one.
   */
  hardwarePath?: string;
  /**
   * Its device files, if not the usual ones.
   */
  files?: string[];
  driver: string;
  type: number;
  wwid: string;
  vendor: string;
  product: string;
  revision: string;
  serial: string;
  /**
   * Its device identifier, or false if it lacks the feature. Unless given, a disk that is not critical has an empty one, and other LUNs lack it.
   */
  identifier?: string | boolean;
  open: boolean;
  disabled: boolean;
  /**
   * A boot disk, or data in use: critical resource analysis protects it while it is open.
   */
  critical?: boolean;
  /**
   * Its attributes cannot be read.
   */
  unreadable?: boolean;
  /**
   * The hardware is gone: ioscan shows NO_HW.
   */
  gone?: boolean;
  /**
   * ioscan does not list it.
   */
  unlisted?: boolean;
  /**
   * The WWID of another disk, which answers on its unauthenticated paths.
   */
  replacement?: string;
  /**
   * The path that an open tape, changer or controller uses, if not its lpt_to_lockdown or else its first.
   */
  lockedTo?: string;
  values: Store;
  stale: ValueMap3;
  paths: SimPath[];
  /**
   * It does not show the path that it is locked to.
   */
  hidesLock?: boolean;
  /**
   * Such as /dev/rdsk/c2t1d0.
   */
  legacyFiles?: string[];
  /**
   * setboot names it.
   */
  boot?: boolean;
  /**
   * Where the whole disk is mounted.
   */
  mounts?: string[];
  /**
   * The whole disk is swap.
   */
  swap?: boolean;
}
/**
 * Inherited values that it keeps until its next first open.
 */
export interface ValueMap3 {
  [k: string]: string;
}
export interface SimPath {
  address: string;
  instance: number;
  condition: "active" | "standby" | "failed" | "unauthenticated" | "testing";
  disabled: boolean;
  /**
   * By default, Fibre Channel if its LUN has several paths.
   */
  transport?: "fibre_channel" | "sas";
  /**
   * The lists that lack it.
   */
  missingFrom?: ("lun_map" | "health")[];
  values?: Store;
  /**
   * The counters of get_stat that are not 0, by label.
   */
  counts?: {
    [k: string]: number;
  };
}
/**
 * A volume group of LVM, or a disk group of VxVM.
 */
export interface SimGroup {
  name: string;
  /**
   * lvm, unless given. lvm2 is a version 2 group.
   */
  manager?: "lvm" | "lvm2" | "vxvm";
  /**
   * Its device files, as the manager has them.
   */
  disks: string[];
  inactive?: boolean;
  /**
   * A directory for each of its volumes.
   */
  mounts?: string[];
  swap?: boolean;
}
