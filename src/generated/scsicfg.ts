// Generated from schema/scsicfg.schema.json by `npm run generate`.

/**
 * Files that apply before this one, relative to it.
 */
export type Names = string | Text[] | null;
export type Text = string | number;
/**
 * Where the host is: ssh://[user@]host[:port], sim:FILE or snapshot:FILE.
 */
export type Target = string;
/**
 * Run scsimgr, ioscan and the programs that need root with `sudo -n`.
 */
export type Sudo = boolean;
/**
 * Attributes of the whole SCSI stack.
 */
export type GlobalEntry = {
  saved?: GlobalSaved;
  runtime?: GlobalRuntime;
  reason?: Reason;
  until?: Until;
} | null;
/**
 * Values to run with now and after every boot (save_attr). `default` removes one, so that it is inherited again.
 */
export type GlobalSaved = {
  /**
   * Use multi-pathing through legacy device files. A global change reaches a LUN at its next first open. Built in: true.
   */
  leg_mpath_enable?: true | false | 1 | 0 | "true" | "false" | "yes" | "no" | "on" | "off" | "default";
  /**
   * The largest I/O, in 4 KB pages. Built in: 512.
   */
  escsi_maxphys?: number | string;
  /**
   * The highest LUN id that a scan probes.
   */
  max_lunid?: number | string;
  /**
   * The stack's limit on its own high-priority I/Os.
   */
  max_internal_hipri?: number | string;
  /**
   * The stack's limit on lunpaths in a scan.
   */
  max_lpt_scan?: number | string;
  /**
   * Let the stack scan for devices by itself.
   */
  auto_scan_enable?: true | false | 1 | 0 | "true" | "false" | "yes" | "no" | "on" | "off" | "default";
  /**
   * Turn on hardware path aliases. Needs a reboot.
   */
  hwp_alias_enable?: true | false | 1 | 0 | "true" | "false" | "yes" | "no" | "on" | "off" | "default";
  unchecked?: Unchecked;
} | null;
/**
 * Attributes that the catalogue lacks. They are checked against the host instead.
 */
export type Unchecked = {
  [k: string]: string | number | boolean;
} | null;
/**
 * Values to run with until the next boot (set_attr). They win over `saved`.
 */
export type GlobalRuntime = {
  /**
   * Use multi-pathing through legacy device files. A global change reaches a LUN at its next first open. Built in: true.
   */
  leg_mpath_enable?: true | false | 1 | 0 | "true" | "false" | "yes" | "no" | "on" | "off";
  /**
   * The largest I/O, in 4 KB pages. Built in: 512.
   */
  escsi_maxphys?: number | string;
  /**
   * The highest LUN id that a scan probes.
   */
  max_lunid?: number | string;
  /**
   * The stack's limit on its own high-priority I/Os.
   */
  max_internal_hipri?: number | string;
  /**
   * The stack's limit on lunpaths in a scan.
   */
  max_lpt_scan?: number | string;
  /**
   * Let the stack scan for devices by itself.
   */
  auto_scan_enable?: true | false | 1 | 0 | "true" | "false" | "yes" | "no" | "on" | "off";
  /**
   * Turn on hardware path aliases. Needs a reboot.
   */
  hwp_alias_enable?: true | false | 1 | 0 | "true" | "false" | "yes" | "no" | "on" | "off";
  unchecked?: Unchecked;
} | null;
/**
 * Why, for the reviewer. Shown beside the change in the plan.
 */
export type Reason = string | number;
/**
 * The last day, in UTC, for which the entry is meant, written as 2027-01-31. Past it the entry still applies, and gives the finding `expired`.
 */
export type Until = string;
/**
 * A driver's own global attributes, by driver name, such as estape.
 */
export type Drivers = {
  estape?: DriverEntry;
  [k: string]: DriverEntry | undefined;
} | null;
/**
 * Attributes of one driver.
 */
export type DriverEntry = {
  saved?: DriverSaved;
  runtime?: DriverRuntime;
  reason?: Reason;
  until?: Until;
} | null;
/**
 * Values to run with now and after every boot (save_attr). `default` removes one, so that it is inherited again.
 */
export type DriverSaved = {
  /**
   * Refuse to open the tape device files that rewind on close. Built in: 0.
   */
  norewind_close_disabled?: true | false | 1 | 0 | "true" | "false" | "yes" | "no" | "on" | "off" | "default";
  /**
   * Reserve a tape drive while it is open, for drives that hosts share. Built in: 0.
   */
  st_ats_enable?: true | false | 1 | 0 | "true" | "false" | "yes" | "no" | "on" | "off" | "default";
  unchecked?: Unchecked;
} | null;
/**
 * Values to run with until the next boot (set_attr). They win over `saved`.
 */
export type DriverRuntime = {
  /**
   * Refuse to open the tape device files that rewind on close. Built in: 0.
   */
  norewind_close_disabled?: true | false | 1 | 0 | "true" | "false" | "yes" | "no" | "on" | "off";
  /**
   * Reserve a tape drive while it is open, for drives that hosts share. Built in: 0.
   */
  st_ats_enable?: true | false | 1 | 0 | "true" | "false" | "yes" | "no" | "on" | "off";
  unchecked?: Unchecked;
} | null;
/**
 * Settable attribute scopes: values that every LUN of a driver, type, vendor, product or revision inherits.
 */
export type Scopes = ScopeEntry[] | null;
/**
 * Values to run with now and after every boot (save_attr). `default` removes one, so that it is inherited again.
 */
export type ScopeSaved = {
  /**
   * The queue depth: how many I/Os may be outstanding. Built in: 8.
   */
  max_q_depth?: number | string;
  /**
   * How I/O is spread over a disk's paths. Tapes, changers and controllers have path_lockdown instead. Built in: round_robin.
   */
  load_bal_policy?:
    | "round_robin"
    | "least_cmd_load"
    | "cl_round_robin"
    | "preferred_path"
    | "closest_path"
    | "pref_tport"
    | "weighted_rr"
    | "default";
  /**
   * Seconds without a successful I/O before a path is taken offline. Releases before September 2007 stop at 600. Built in: 120.
   */
  path_fail_secs?: number | string;
  /**
   * Seconds to wait for a LUN that has lost its paths before its I/O fails. Releases before September 2007 stop at 600. Built in: 120.
   */
  transient_secs?: number | string;
  /**
   * The time-out of an I/O, in seconds. Built in: 30.
   */
  esd_secs?: number | string;
  /**
   * How often a failed I/O is tried again, when retries are not infinite. Built in: 45.
   */
  max_retries?: number | string;
  /**
   * The time-out of a FORMAT command, in seconds. Built in: 86400.
   */
  format_secs?: number | string;
  /**
   * The time-out of a START UNIT command, in seconds. Built in: 60.
   */
  start_unit_secs?: number | string;
  /**
   * Retry I/O without limit. Built in: true.
   */
  infinite_retries_enable?: true | false | 1 | 0 | "true" | "false" | "yes" | "no" | "on" | "off" | "default";
  /**
   * Wait between retries.
   */
  retry_delay_enabled?: true | false | 1 | 0 | "true" | "false" | "yes" | "no" | "on" | "off" | "default";
  /**
   * Follow the array's asymmetric access (ALUA) states when choosing paths. Built in: true.
   */
  alua_enabled?: true | false | 1 | 0 | "true" | "false" | "yes" | "no" | "on" | "off" | "default";
  /**
   * How an offline path is probed. Built in: basic.
   */
  ping_type?: "none" | "basic" | "extended" | "default";
  /**
   * When a path that answers probes is used again. Built in: immediate.
   */
  ping_recovery?: "immediate" | "count_based" | "time_based" | "default";
  /**
   * The time that time_based recovery waits for.
   */
  ping_time_threshold?: number | string;
  /**
   * The number of good probes that count_based recovery waits for.
   */
  ping_count_threshold?: number | string;
  /**
   * SCSI features that the driver must not use, such as WCE, RW16, ALL or NONE. Sent as typed.
   */
  disable_flags?: string | number;
  unchecked?: Unchecked;
} | null;
/**
 * Values to run with until the next boot (set_attr). They win over `saved`.
 */
export type ScopeRuntime = {
  /**
   * The queue depth: how many I/Os may be outstanding. Built in: 8.
   */
  max_q_depth?: number | string;
  /**
   * How I/O is spread over a disk's paths. Tapes, changers and controllers have path_lockdown instead. Built in: round_robin.
   */
  load_bal_policy?:
    | "round_robin"
    | "least_cmd_load"
    | "cl_round_robin"
    | "preferred_path"
    | "closest_path"
    | "pref_tport"
    | "weighted_rr";
  /**
   * Seconds without a successful I/O before a path is taken offline. Releases before September 2007 stop at 600. Built in: 120.
   */
  path_fail_secs?: number | string;
  /**
   * Seconds to wait for a LUN that has lost its paths before its I/O fails. Releases before September 2007 stop at 600. Built in: 120.
   */
  transient_secs?: number | string;
  /**
   * The time-out of an I/O, in seconds. Built in: 30.
   */
  esd_secs?: number | string;
  /**
   * How often a failed I/O is tried again, when retries are not infinite. Built in: 45.
   */
  max_retries?: number | string;
  /**
   * The time-out of a FORMAT command, in seconds. Built in: 86400.
   */
  format_secs?: number | string;
  /**
   * The time-out of a START UNIT command, in seconds. Built in: 60.
   */
  start_unit_secs?: number | string;
  /**
   * Retry I/O without limit. Built in: true.
   */
  infinite_retries_enable?: true | false | 1 | 0 | "true" | "false" | "yes" | "no" | "on" | "off";
  /**
   * Wait between retries.
   */
  retry_delay_enabled?: true | false | 1 | 0 | "true" | "false" | "yes" | "no" | "on" | "off";
  /**
   * Follow the array's asymmetric access (ALUA) states when choosing paths. Built in: true.
   */
  alua_enabled?: true | false | 1 | 0 | "true" | "false" | "yes" | "no" | "on" | "off";
  /**
   * How an offline path is probed. Built in: basic.
   */
  ping_type?: "none" | "basic" | "extended";
  /**
   * When a path that answers probes is used again. Built in: immediate.
   */
  ping_recovery?: "immediate" | "count_based" | "time_based";
  /**
   * The time that time_based recovery waits for.
   */
  ping_time_threshold?: number | string;
  /**
   * The number of good probes that count_based recovery waits for.
   */
  ping_count_threshold?: number | string;
  /**
   * SCSI features that the driver must not use, such as WCE, RW16, ALL or NONE. Sent as typed.
   */
  disable_flags?: string | number;
  unchecked?: Unchecked;
} | null;
/**
 * Do not report the scope where it covers no LUN. It is still added.
 */
export type ScopeOptional = boolean;
/**
 * Values and states of single LUNs. Later entries win.
 */
export type Luns = LunEntry[] | null;
/**
 * The World Wide Identifier: 16 or 32 hex digits. One that a disk shares with a controller means the disk.
 *
 * @minItems 1
 */
export type Texts = string | number | Text[];
/**
 * The LUN by class and instance (/dev/rdisk/disk4, /dev/disk/disk4 or disk4), its hardware path, or any file that ioscan lists for it.
 *
 * @minItems 1
 */
export type Texts1 = string | number | Text[];
/**
 * The INQUIRY vendor, exactly, without padding.
 *
 * @minItems 1
 */
export type Texts2 = string | number | Text[];
/**
 * The INQUIRY product, exactly, without padding.
 *
 * @minItems 1
 */
export type Texts3 = string | number | Text[];
/**
 * The INQUIRY firmware revision.
 *
 * @minItems 1
 */
export type Texts4 = string | number | Text[];
/**
 * The class driver, such as esdisk or estape.
 *
 * @minItems 1
 */
export type Texts5 = string | number | Text[];
/**
 * The alias that the LUN has after the plan. * stands for any text, ? for one character, and [0-9] for one of several.
 *
 * @minItems 1
 */
export type Texts6 = string | number | Text[];
/**
 * The serial number, without padding. Several LUNs can share one.
 *
 * @minItems 1
 */
export type Texts7 = string | number | Text[];
/**
 * An LVM volume group or a VxVM disk group, active or not: vgora, /dev/vgora or a glob such as vg*.
 *
 * @minItems 1
 */
export type Texts8 = string | number | Text[];
/**
 * Values to run with now and after every boot (save_attr). `default` removes one, so that it is inherited again.
 */
export type LunSaved = {
  /**
   * Use multi-pathing through legacy device files. A global change reaches a LUN at its next first open. Built in: true.
   */
  leg_mpath_enable?: true | false | 1 | 0 | "true" | "false" | "yes" | "no" | "on" | "off" | "default";
  /**
   * A name of your choice for the LUN.
   */
  alias?: string | number;
  /**
   * The queue depth: how many I/Os may be outstanding. Built in: 8.
   */
  max_q_depth?: number | string;
  /**
   * How I/O is spread over a disk's paths. Tapes, changers and controllers have path_lockdown instead. Built in: round_robin.
   */
  load_bal_policy?:
    | "round_robin"
    | "least_cmd_load"
    | "cl_round_robin"
    | "preferred_path"
    | "closest_path"
    | "pref_tport"
    | "weighted_rr"
    | "path_lockdown"
    | "default";
  /**
   * Seconds without a successful I/O before a path is taken offline. Releases before September 2007 stop at 600. Built in: 120.
   */
  path_fail_secs?: number | string;
  /**
   * Seconds to wait for a LUN that has lost its paths before its I/O fails. Releases before September 2007 stop at 600. Built in: 120.
   */
  transient_secs?: number | string;
  /**
   * The time-out of an I/O, in seconds. Built in: 30.
   */
  esd_secs?: number | string;
  /**
   * How often a failed I/O is tried again, when retries are not infinite. Built in: 45.
   */
  max_retries?: number | string;
  /**
   * The time-out of a FORMAT command, in seconds. Built in: 86400.
   */
  format_secs?: number | string;
  /**
   * The time-out of a START UNIT command, in seconds. Built in: 60.
   */
  start_unit_secs?: number | string;
  /**
   * Retry I/O without limit. Built in: true.
   */
  infinite_retries_enable?: true | false | 1 | 0 | "true" | "false" | "yes" | "no" | "on" | "off" | "default";
  /**
   * Wait between retries.
   */
  retry_delay_enabled?: true | false | 1 | 0 | "true" | "false" | "yes" | "no" | "on" | "off" | "default";
  /**
   * Follow the array's asymmetric access (ALUA) states when choosing paths. Built in: true.
   */
  alua_enabled?: true | false | 1 | 0 | "true" | "false" | "yes" | "no" | "on" | "off" | "default";
  /**
   * How an offline path is probed. Built in: basic.
   */
  ping_type?: "none" | "basic" | "extended" | "default";
  /**
   * When a path that answers probes is used again. Built in: immediate.
   */
  ping_recovery?: "immediate" | "count_based" | "time_based" | "default";
  /**
   * The time that time_based recovery waits for.
   */
  ping_time_threshold?: number | string;
  /**
   * The number of good probes that count_based recovery waits for.
   */
  ping_count_threshold?: number | string;
  /**
   * The path that a disk uses under the preferred_path policy.
   */
  preferred_path?: string | number;
  /**
   * The target port that a disk uses under the pref_tport policy.
   */
  pref_tport?: string | number;
  /**
   * The one path that a tape, changer or controller uses. Can be changed only while the device is closed.
   */
  lpt_to_lockdown?: string | number;
  /**
   * The density code that a tape's BEST device files use. Built in: 127.
   */
  best_density?: number | string;
  /**
   * The compression code that a tape's BEST device files use. Built in: 0.
   */
  best_compression?: number | string;
  /**
   * The sense data by which a tape drive asks for cleaning. Built in: 4294967295.
   */
  clean_req_sns_info?: number | string;
  /**
   * The type that a tape drive reports to programs. Built in: 0.
   */
  mt_type?: number | string;
  /**
   * The time-out, in seconds, for reading a changer's element addresses. Built in: 600.
   */
  readaddr_secs?: number | string;
  /**
   * The time-out, in seconds, for a changer's exchange of media. Built in: 600.
   */
  exchange_secs?: number | string;
  /**
   * A name for the whole hardware path, unique on the host. It takes the place of the object's hwp_comp_alias. Since March 2010.
   */
  hwp_abs_alias?: string | number;
  /**
   * A name for the last part of the hardware path, unique on the host. It takes the place of the object's hwp_abs_alias. Since March 2010.
   */
  hwp_comp_alias?: string | number;
  unchecked?: Unchecked;
} | null;
/**
 * Values to run with until the next boot (set_attr). They win over `saved`.
 */
export type LunRuntime = {
  /**
   * Use multi-pathing through legacy device files. A global change reaches a LUN at its next first open. Built in: true.
   */
  leg_mpath_enable?: true | false | 1 | 0 | "true" | "false" | "yes" | "no" | "on" | "off";
  /**
   * A name of your choice for the LUN.
   */
  alias?: string | number;
  /**
   * The queue depth: how many I/Os may be outstanding. Built in: 8.
   */
  max_q_depth?: number | string;
  /**
   * How I/O is spread over a disk's paths. Tapes, changers and controllers have path_lockdown instead. Built in: round_robin.
   */
  load_bal_policy?:
    | "round_robin"
    | "least_cmd_load"
    | "cl_round_robin"
    | "preferred_path"
    | "closest_path"
    | "pref_tport"
    | "weighted_rr"
    | "path_lockdown";
  /**
   * Seconds without a successful I/O before a path is taken offline. Releases before September 2007 stop at 600. Built in: 120.
   */
  path_fail_secs?: number | string;
  /**
   * Seconds to wait for a LUN that has lost its paths before its I/O fails. Releases before September 2007 stop at 600. Built in: 120.
   */
  transient_secs?: number | string;
  /**
   * The time-out of an I/O, in seconds. Built in: 30.
   */
  esd_secs?: number | string;
  /**
   * How often a failed I/O is tried again, when retries are not infinite. Built in: 45.
   */
  max_retries?: number | string;
  /**
   * The time-out of a FORMAT command, in seconds. Built in: 86400.
   */
  format_secs?: number | string;
  /**
   * The time-out of a START UNIT command, in seconds. Built in: 60.
   */
  start_unit_secs?: number | string;
  /**
   * Retry I/O without limit. Built in: true.
   */
  infinite_retries_enable?: true | false | 1 | 0 | "true" | "false" | "yes" | "no" | "on" | "off";
  /**
   * Wait between retries.
   */
  retry_delay_enabled?: true | false | 1 | 0 | "true" | "false" | "yes" | "no" | "on" | "off";
  /**
   * Follow the array's asymmetric access (ALUA) states when choosing paths. Built in: true.
   */
  alua_enabled?: true | false | 1 | 0 | "true" | "false" | "yes" | "no" | "on" | "off";
  /**
   * How an offline path is probed. Built in: basic.
   */
  ping_type?: "none" | "basic" | "extended";
  /**
   * When a path that answers probes is used again. Built in: immediate.
   */
  ping_recovery?: "immediate" | "count_based" | "time_based";
  /**
   * The time that time_based recovery waits for.
   */
  ping_time_threshold?: number | string;
  /**
   * The number of good probes that count_based recovery waits for.
   */
  ping_count_threshold?: number | string;
  /**
   * The path that a disk uses under the preferred_path policy.
   */
  preferred_path?: string | number;
  /**
   * The target port that a disk uses under the pref_tport policy.
   */
  pref_tport?: string | number;
  /**
   * The one path that a tape, changer or controller uses. Can be changed only while the device is closed.
   */
  lpt_to_lockdown?: string | number;
  /**
   * The density code that a tape's BEST device files use. Built in: 127.
   */
  best_density?: number | string;
  /**
   * The compression code that a tape's BEST device files use. Built in: 0.
   */
  best_compression?: number | string;
  /**
   * The sense data by which a tape drive asks for cleaning. Built in: 4294967295.
   */
  clean_req_sns_info?: number | string;
  /**
   * The type that a tape drive reports to programs. Built in: 0.
   */
  mt_type?: number | string;
  /**
   * The time-out, in seconds, for reading a changer's element addresses. Built in: 600.
   */
  readaddr_secs?: number | string;
  /**
   * The time-out, in seconds, for a changer's exchange of media. Built in: 600.
   */
  exchange_secs?: number | string;
  /**
   * A name for the whole hardware path, unique on the host. It takes the place of the object's hwp_comp_alias. Since March 2010.
   */
  hwp_abs_alias?: string | number;
  /**
   * A name for the last part of the hardware path, unique on the host. It takes the place of the object's hwp_abs_alias. Since March 2010.
   */
  hwp_comp_alias?: string | number;
  unchecked?: Unchecked;
} | null;
/**
 * Whether it carries I/O.
 */
export type State = "enabled" | "disabled";
/**
 * Pass over this entry where it matches nothing.
 */
export type Optional = boolean;
/**
 * WWID or device file -> alias, in printable ASCII. `default` removes the alias.
 */
export type Aliases = {
  [k: string]: string | number | boolean;
} | null;
/**
 * As `aliases`, but a LUN that the host lacks is skipped, so that one list serves many hosts.
 */
export type OptionalAliases = {
  [k: string]: string | number | boolean;
} | null;
/**
 * States and values of lunpaths. Later entries win.
 */
export type Paths = PathEntry[] | null;
/**
 * A lunpath's hardware path (HBA.target.lun), or its name, such as lunpath12.
 *
 * @minItems 1
 */
export type Texts9 = string | number | Text[];
/**
 * An HBA's whole hardware path, such as 0/4/1/0.
 *
 * @minItems 1
 */
export type Texts10 = string | number | Text[];
/**
 * A target port: 0x50001fe150006e69 or 50:00:1f:e1:50:00:6e:69.
 *
 * @minItems 1
 */
export type Texts11 = string | number | Text[];
/**
 * A name under `fabrics`: every path of the HBAs that are on that fabric.
 *
 * @minItems 1
 */
export type Texts12 = string | number | Text[];
/**
 * Values to run with now and after every boot (save_attr). `default` removes one, so that it is inherited again.
 */
export type PathSaved = {
  /**
   * How many I/Os in a row the path takes under the weighted_rr policy. 0 takes it out of use.
   */
  wrr_path_weight?: number | string;
  /**
   * A name for the whole hardware path, unique on the host. It takes the place of the object's hwp_comp_alias. Since March 2010.
   */
  hwp_abs_alias?: string | number;
  /**
   * A name for the last part of the hardware path, unique on the host. It takes the place of the object's hwp_abs_alias. Since March 2010.
   */
  hwp_comp_alias?: string | number;
  unchecked?: Unchecked;
} | null;
/**
 * Values to run with until the next boot (set_attr). They win over `saved`.
 */
export type PathRuntime = {
  /**
   * How many I/Os in a row the path takes under the weighted_rr policy. 0 takes it out of use.
   */
  wrr_path_weight?: number | string;
  /**
   * A name for the whole hardware path, unique on the host. It takes the place of the object's hwp_comp_alias. Since March 2010.
   */
  hwp_abs_alias?: string | number;
  /**
   * A name for the last part of the hardware path, unique on the host. It takes the place of the object's hwp_abs_alias. Since March 2010.
   */
  hwp_comp_alias?: string | number;
  unchecked?: Unchecked;
} | null;
/**
 * Values of the arrays' target ports, as this host uses them. Later entries win.
 */
export type Ports = PortEntry[] | null;
/**
 * A target port: 0x50001fe150006e69 or 50:00:1f:e1:50:00:6e:69.
 *
 * @minItems 1
 */
export type Texts13 = string | number | Text[];
/**
 * Values to run with now and after every boot (save_attr). `default` removes one, so that it is inherited again.
 */
export type PortSaved = {
  /**
   * The most I/Os that this host sends the port, whatever max_q_depth says. It holds while tport_qdepth_enable is true.
   */
  tport_max_qdepth?: number | string;
  /**
   * Cap the port's queue at tport_max_qdepth.
   */
  tport_qdepth_enable?: true | false | 1 | 0 | "true" | "false" | "yes" | "no" | "on" | "off" | "default";
  /**
   * Let the stack adjust the port's cap. Valid only with tport_qdepth_enable.
   */
  tport_qd_dyn?: true | false | 1 | 0 | "true" | "false" | "yes" | "no" | "on" | "off" | "default";
  /**
   * A name of your choice for the port.
   */
  tport_alias?: string | number;
  unchecked?: Unchecked;
} | null;
/**
 * Values to run with until the next boot (set_attr). They win over `saved`.
 */
export type PortRuntime = {
  /**
   * The most I/Os that this host sends the port, whatever max_q_depth says. It holds while tport_qdepth_enable is true.
   */
  tport_max_qdepth?: number | string;
  /**
   * Cap the port's queue at tport_max_qdepth.
   */
  tport_qdepth_enable?: true | false | 1 | 0 | "true" | "false" | "yes" | "no" | "on" | "off";
  /**
   * Let the stack adjust the port's cap. Valid only with tport_qdepth_enable.
   */
  tport_qd_dyn?: true | false | 1 | 0 | "true" | "false" | "yes" | "no" | "on" | "off";
  /**
   * A name of your choice for the port.
   */
  tport_alias?: string | number;
  unchecked?: Unchecked;
} | null;
/**
 * Values of the host's HBAs. Later entries win.
 */
export type Hbas = HbaEntry[] | null;
/**
 * An HBA's whole hardware path, such as 0/4/1/0.
 *
 * @minItems 1
 */
export type Texts14 = string | number | Text[];
/**
 * Values to run with now and after every boot (save_attr). `default` removes one, so that it is inherited again.
 */
export type HbaSaved = {
  /**
   * A name for the whole hardware path, unique on the host. It takes the place of the object's hwp_comp_alias. Since March 2010.
   */
  hwp_abs_alias?: string | number;
  /**
   * A name for the last part of the hardware path, unique on the host. It takes the place of the object's hwp_abs_alias. Since March 2010.
   */
  hwp_comp_alias?: string | number;
  unchecked?: Unchecked;
} | null;
/**
 * Values to run with until the next boot (set_attr). They win over `saved`.
 */
export type HbaRuntime = {
  /**
   * A name for the whole hardware path, unique on the host. It takes the place of the object's hwp_comp_alias. Since March 2010.
   */
  hwp_abs_alias?: string | number;
  /**
   * A name for the last part of the hardware path, unique on the host. It takes the place of the object's hwp_abs_alias. Since March 2010.
   */
  hwp_comp_alias?: string | number;
  unchecked?: Unchecked;
} | null;
/**
 * Reset saved values and delete added scopes that the file does not name. Never enables or disables anything.
 */
export type Prune = boolean;
/**
 * What must hold of the SAN. A check only ever gives findings.
 */
export type Checks = {
  /**
   * The least that matched LUNs must have. Later entries win.
   */
  redundancy?: RedundancyCheck[] | null;
  /**
   * How many I/Os all hosts together may send an array port. Later entries win.
   */
  port_queue?: PortQueueCheck[] | null;
  same_on_shared_luns?: Names1;
  /**
   * Report disks of which no vendor's or product's scope, and no `luns` entry, speaks.
   */
  every_product_declared?: boolean;
} | null;
/**
 * The array ports. Each has the limit to itself.
 *
 * @minItems 1
 */
export type Texts15 = string | number | Text[];
/**
 * Attributes that a LUN must run alike on all hosts that share it.
 */
export type Names1 = string | Text[] | null;
/**
 * Findings that are known, and that neither fail a run nor reach monitoring.
 */
export type Accept = AcceptEntry[] | null;
/**
 * @minItems 1
 */
export type Texts16 = string | number | Text[];
/**
 * Settings for the hosts that list this group.
 */
export type GroupEntry = {
  sudo?: Sudo;
  global?: GlobalEntry;
  drivers?: Drivers;
  scopes?: Scopes;
  luns?: Luns;
  aliases?: Aliases;
  optional_aliases?: OptionalAliases;
  paths?: Paths;
  ports?: Ports;
  hbas?: Hbas;
  prune?: Prune;
  checks?: Checks;
  accept?: Accept;
} | null;
/**
 * One host: the top level applies first, then its groups in order, then this entry.
 */
export type HostEntry = {
  target?: Target;
  groups?: Names2;
  sudo?: Sudo;
  global?: GlobalEntry;
  drivers?: Drivers;
  scopes?: Scopes;
  luns?: Luns;
  aliases?: Aliases;
  optional_aliases?: OptionalAliases;
  paths?: Paths;
  ports?: Ports;
  hbas?: Hbas;
  prune?: Prune;
  checks?: Checks;
  accept?: Accept;
} | null;
/**
 * The groups that apply to this host, in order.
 */
export type Names2 = string | Text[] | null;

/**
 * The SCSI settings that one HP-UX 11i v3 host, or a fleet of them, should have.
 */
export interface ConfigFile {
  /**
   * The version of this file format.
   */
  version: 1;
  include?: Names;
  target?: Target;
  sudo?: Sudo;
  global?: GlobalEntry;
  drivers?: Drivers;
  scopes?: Scopes;
  luns?: Luns;
  aliases?: Aliases;
  optional_aliases?: OptionalAliases;
  paths?: Paths;
  ports?: Ports;
  hbas?: Hbas;
  prune?: Prune;
  checks?: Checks;
  accept?: Accept;
  /**
   * Some array ports of each SAN fabric, by its name. An HBA is on the fabric of the ports that it reaches.
   */
  fabrics?: {
    [k: string]: Texts16;
  } | null;
  /**
   * Settings that hosts share, by group name.
   */
  groups?: {
    [k: string]: GroupEntry;
  } | null;
  /**
   * The fleet, by host name.
   */
  hosts?: {
    [k: string]: HostEntry;
  } | null;
  /**
   * Ignored: a place to define YAML anchors.
   *
   * This interface was referenced by `ConfigFile`'s JSON-Schema definition
   * via the `patternProperty` "^x-".
   */
  [k: string]:
    | {
        [k: string]: unknown;
      }
    | 1
    | Names
    | Target
    | Sudo
    | GlobalEntry
    | Drivers
    | Scopes
    | Luns
    | Aliases
    | OptionalAliases
    | Paths
    | Ports
    | Hbas
    | Checks
    | Accept
    | {
        [k: string]: Texts16;
      }
    | null
    | {
        [k: string]: GroupEntry;
      }
    | {
        [k: string]: HostEntry;
      }
    | undefined;
}
export interface ScopeEntry {
  /**
   * The scope as `scsimgr ddr_name` prints it, in place of the keys `driver`, `type`, `vendor`, `product` and `revision`.
   */
  name?: string;
  /**
   * The class driver; esdisk unless given.
   */
  driver?: string;
  /**
   * The SCSI peripheral device type: disk 0x0, tape 0x1, CD/DVD 0x5, changer 0x8. With a vendor, 0x0 unless given.
   */
  type?: string | number;
  /**
   * The INQUIRY vendor, up to 8 characters, without padding.
   */
  vendor?: string | number;
  /**
   * The INQUIRY product, up to 16 characters, without padding.
   */
  product?: string | number;
  /**
   * The INQUIRY firmware revision, up to 4 characters.
   */
  revision?: string | number;
  /**
   * `absent` resets the scope's values and deletes it.
   */
  state?: "present" | "absent";
  saved?: ScopeSaved;
  runtime?: ScopeRuntime;
  /**
   * Make the scope's declared values hold on every LUN under it: a plan resets undeclared values of these attributes on narrower scopes and on LUNs.
   */
  enforce?: boolean;
  optional?: ScopeOptional;
  reason?: Reason;
  until?: Until;
}
export interface LunEntry {
  match: LunMatch;
  saved?: LunSaved;
  runtime?: LunRuntime;
  /**
   * The device identifier (set_devid). It is stored in the device, so every host sees it. It is never pruned.
   */
  identifier?: string | number;
  state?: State;
  optional?: Optional;
  reason?: Reason;
  until?: Until;
}
/**
 * Which LUNs. Every key must hold; a list means any of its values.
 */
export interface LunMatch {
  wwid?: Texts;
  device?: Texts1;
  vendor?: Texts2;
  product?: Texts3;
  revision?: Texts4;
  driver?: Texts5;
  alias?: Texts6;
  serial?: Texts7;
  volume_group?: Texts8;
}
export interface PathEntry {
  match: PathMatch;
  saved?: PathSaved;
  runtime?: PathRuntime;
  state?: State;
  optional?: Optional;
  reason?: Reason;
  until?: Until;
}
/**
 * Which lunpaths. Every key must hold; a list means any of its values.
 */
export interface PathMatch {
  path?: Texts9;
  hba?: Texts10;
  target_port?: Texts11;
  fabric?: Texts12;
  lun?: LunMatch;
}
export interface PortEntry {
  match: PortMatch;
  saved?: PortSaved;
  runtime?: PortRuntime;
  optional?: Optional;
  reason?: Reason;
  until?: Until;
}
/**
 * Which ports: `target_port`, with one or a list.
 */
export interface PortMatch {
  target_port: Texts13;
}
export interface HbaEntry {
  match: HbaMatch;
  saved?: HbaSaved;
  runtime?: HbaRuntime;
  optional?: Optional;
  reason?: Reason;
  until?: Until;
}
/**
 * Which HBAs: `hba`, with one or a list.
 */
export interface HbaMatch {
  hba: Texts14;
}
export interface RedundancyCheck {
  match: LunMatch;
  /**
   * The fewest usable paths.
   */
  paths?: number;
  /**
   * The fewest HBAs that those go through.
   */
  hbas?: number;
  /**
   * The fewest usable paths that are not standby.
   */
  active?: number;
  /**
   * The fewest fabrics with a usable path.
   */
  fabrics?: number;
  reason?: Reason;
  until?: Until;
}
export interface PortQueueCheck {
  target_port: Texts15;
  /**
   * The most I/Os that the port takes, from its vendor.
   */
  limit: number;
  reason?: Reason;
  until?: Until;
}
export interface AcceptEntry {
  /**
   * The finding's code.
   */
  finding:
    | "lun-unreachable"
    | "path-unhealthy"
    | "expired"
    | "no-match"
    | "shadowed"
    | "pending"
    | "lost-at-reboot"
    | "unmanaged"
    | "port-overcommitted"
    | "low-redundancy"
    | "hosts-disagree"
    | "undeclared-product";
  match?: LunMatch;
  reason: Reason;
  until?: Until;
}
