// Generated from schema/plan.schema.json by `npm run generate`.

export type Subject =
  | {
      kind: "global";
    }
  | {
      kind: "driver";
      driver: string;
    }
  | {
      kind: "scope";
      scope: string;
    }
  | {
      kind: "lun";
      device: Device;
      wwid: Wwid;
      /**
       * For a LUN without a WWID: its vendor, product and serial number.
       */
      inquiry?: string;
    }
  | {
      kind: "path";
      path: string;
      device: Device;
      wwid: Wwid;
      /**
       * For a LUN without a WWID: its vendor, product and serial number.
       */
      inquiry?: string;
    }
  | {
      kind: "port";
      /**
       * Its WWN or, on a bus without them, its target path.
       */
      port: string;
      /**
       * The target path through which it is written.
       */
      path: string;
    }
  | {
      kind: "hba";
      /**
       * Its hardware path.
       */
      path: string;
    };
/**
 * A LUN's character device file or, if it has none, its hardware path.
 */
export type Device = string;
/**
 * Empty if the LUN has none.
 */
export type Wwid = string;
/**
 * The state of a scope, path or LUN, for the verbs that change no attribute.
 */
export type ObjectState = "present" | "absent" | "enabled" | "disabled";
export type Risk = "last-path" | "enable-lun" | "disable-open-lun";
export type FindingCode =
  | "shadowed"
  | "pending"
  | "lost-at-reboot"
  | "unmanaged"
  | "no-match"
  | "path-unhealthy"
  | "lun-unreachable"
  | "expired"
  | "port-overcommitted"
  | "low-redundancy"
  | "hosts-disagree"
  | "undeclared-product";

/**
 * A saved plan, and the JSON output of plan, drift, apply and revert. Later releases may add keys.
 */
export interface Plan {
  formatVersion: 1;
  hosts: HostPlan[];
  /**
   * The command that wrote it. Only a plan can be applied.
   */
  kind: "plan" | "drift" | "apply" | "revert";
  createdAt: string;
  /**
   * Whether the hosts come from a `hosts` section.
   */
  fleet: boolean;
  /**
   * apply and revert with --journal: this run's number in that file.
   */
  journalRun?: number;
  /**
   * apply and revert: the journal's file.
   */
  journal?: string;
  /**
   * plan: the YAML files that it was made from, in the order in which they apply.
   */
  madeFrom?: FileDigest[];
  /**
   * plan and drift: the line that sums it up, for people.
   */
  headline?: string;
  /**
   * The codes of the findings that fail this run, unless they are accepted.
   */
  failOn?: FindingCode[];
  /**
   * plan --skip-unreadable: the hosts that the plan leaves out.
   */
  skipped?: SkippedHost[];
  /**
   * plan, with a port_queue check or a Markdown report: the array ports whose queue it changes.
   */
  portQueues?: PortQueue[];
  audit?: Audit;
  /**
   * apply and revert: what went wrong on no host in particular, such as a journal that cannot be written.
   */
  errors?: Problem[];
}
export interface HostPlan {
  name: string;
  status: "in-sync" | "changes" | "error";
  /**
   * In the order in which they run.
   */
  operations: Operation[];
  findings: Finding[];
  /**
   * The failed checks and the LUNs without I/O that the host has now, and that the plan fixes.
   */
  mended?: Finding[];
  /**
   * The findings that can be neither shown nor ruled out. Each message says why.
   */
  unjudged?: Finding[];
  /**
   * The LUNs that the file declares as disabled.
   */
  meantDisabled?: string[];
  /**
   * Limits of this plan, such as a LUN that could not be read.
   */
  warnings: string[];
  /**
   * The same warnings, each with its code.
   */
  warningDetails?: Problem[];
  errors: Problem[];
  /**
   * The host's `uname -n`. Absent if it could not be read.
   */
  nodeName?: string;
  /**
   * What `hostname` prints, which tells apart hosts with one node name. Absent if it could not be read.
   */
  hostname?: string;
  /**
   * The target that was read.
   */
  readFrom: string;
  /**
   * The target that `apply --plan` changes. Absent if only a snapshot is known.
   */
  target?: string;
  sudo: boolean;
  groups?: string[];
  simulated: boolean;
  snapshotTakenAt?: string;
  /**
   * drift: how each setting differs.
   */
  differences?: Difference[];
  /**
   * drift: what the next boot changes on the host as it is now.
   */
  reboot?: RebootChange[];
  since?: Since;
  result?: HostResult;
  /**
   * The aliases of the HBAs and target ports that were read, by address.
   */
  endpointAliases?: {
    [k: string]: string;
  };
  /**
   * The LUNs that the other keys name, by device.
   */
  luns?: {
    [k: string]: LunDetail;
  };
}
/**
 * One scsimgr command.
 */
export interface Operation {
  /**
   * The exact command. For reading: apply rebuilds it from verb, object and changes.
   */
  argv: string[];
  verb: "enable" | "ddr_add" | "save_attr" | "set_attr" | "ddr_del" | "disable" | "set_devid";
  phase: "enable" | "add" | "write" | "reset" | "delete" | "identify" | "disable";
  object: Subject;
  /**
   * save_attr and set_attr: one for each attribute. set_devid: one, for `identifier`.
   */
  changes: Change[];
  before?: ObjectState;
  after?: ObjectState;
  risks: Risk[];
  /**
   * The LUNs whose running value or paths it changes at once.
   */
  luns: string[];
  /**
   * The LUNs that take the value at their next first open.
   */
  lunsAtNextOpen: string[];
  source?: Position;
  reason?: string;
  /**
   * For a risky step: the alias that its LUN has.
   */
  alias?: string;
  /**
   * For a risky step: what its LUN is used for.
   */
  use?: string;
  /**
   * For a risky step on a scope: the LUNs that it puts at risk.
   */
  lunsAtRisk?: LunAtRisk[];
  /**
   * For a path that the file chose by its target port and not by its HBA: that port.
   */
  targetPort?: string;
}
export interface Change {
  attribute: string;
  /**
   * As it is sent. `default` resets. Only a revert's set_devid can have an empty one.
   */
  value: string;
  /**
   * The file has it under `unchecked`, so the catalogue's levels and ranges do not bind it.
   */
  unchecked?: boolean;
  before: Values;
  after: Values;
  /**
   * set_devid: all that get_devid printed before.
   */
  reply?: string;
  /**
   * set_devid in a revert: all that get_devid must print again.
   */
  wantedReply?: string;
  /**
   * How many LUNs take the value at once, take it at their next first open, and keep a narrower value.
   */
  reach: {
    now: number;
    atNextOpen: number;
    keepOwn: number;
  };
  source?: Position;
  reason?: string;
}
/**
 * An attribute as get_attr shows it.
 */
export interface Values {
  current: string;
  default: string;
  saved: string;
}
export interface Position {
  file: string;
  line: number;
  column: number;
}
export interface LunAtRisk {
  device: Device;
  wwid: Wwid;
  alias?: string;
  use?: string;
  /**
   * For a LUN without a WWID: its vendor, product and serial number.
   */
  inquiry?: string;
}
export interface Finding {
  code: FindingCode;
  message: string;
  /**
   * The LUNs, paths or scopes that it holds for.
   */
  objects: string[];
  /**
   * For paths: the LUN of each.
   */
  luns?: string[];
  hint?: string;
  source?: Position;
  /**
   * Each LUN under `objects` or `luns`.
   */
  lunDetails?: LunDetail[];
  /**
   * For a finding about a value: its attribute.
   */
  attribute?: string;
  /**
   * path-unhealthy: they have failed, and are not unauthenticated.
   */
  failed?: true;
  /**
   * path-unhealthy: the HBA or target port of which every path has failed.
   */
  lost?: string;
  /**
   * path-unhealthy: their LUNs have no active path left.
   */
  onlyStandbyLeft?: true;
  /**
   * lun-unreachable: whether these LUNs are open.
   */
  open?: boolean;
  accepted?: Acceptance;
  /**
   * In a plan: what the plan does to it.
   */
  effect?: "causes" | "worsens" | "eases" | "keeps" | "mends";
  /**
   * port-overcommitted: the sum, and in a plan the sum before it.
   */
  queue?: {
    sum: number;
    before?: number;
    limit: number;
    lowerBound: boolean;
  };
  /**
   * Set on those under `unjudged`.
   */
  unjudged?: true;
}
/**
 * What a person may know a LUN by. A text is empty where the LUN has none, or where it is unknown.
 */
export interface LunDetail {
  device: Device;
  alias: string;
  wwid: Wwid;
  /**
   * Such as `vgora: /u01, /oradata`.
   */
  use: string;
  volumeGroup: string;
}
/**
 * The `accept` entry that keeps a finding from failing a run.
 */
export interface Acceptance {
  reason: string;
  until?: string;
  source?: Position;
}
/**
 * An error or a warning.
 */
export interface Problem {
  /**
   * What kind it is. docs/reference.md lists the codes, and later releases may add some.
   */
  code?: string;
  summary: string;
  /**
   * The host's own words.
   */
  quote?: string[];
  /**
   * Its many cases, under a row of heads.
   */
  table?: string[][];
  hint?: string;
  /**
   * Lines for a configuration file, with which the hint ends.
   */
  paste?: string[];
  source?: Position;
  /**
   * The LUNs, paths or scopes that it is about.
   */
  objects?: string[];
}
export interface Difference {
  /**
   * unsaved: runs as wanted, but is not saved so. overridden: saved as wanted, but runs otherwise. wrong: neither. state: a scope, path or LUN is in another state.
   */
  kind: "unsaved" | "overridden" | "wrong" | "state";
  object: Subject;
  /**
   * An attribute, or `state`.
   */
  setting: string;
  wanted: string;
  running: string;
  saved?: string;
  source?: Position;
  /**
   * With --since. host: the value has changed since that snapshot. file: it has not. Absent if the snapshot lacks the value.
   */
  cause?: "host" | "file";
  /**
   * With --since: why there is no `cause`.
   */
  whyNoCause?: string;
}
export interface RebootChange {
  object: Subject;
  attribute: string;
  running: string;
  afterBoot: string;
}
/**
 * drift --since: what has changed on the host, besides its differences.
 */
export interface Since {
  takenAt: string;
  changes: HostChange[];
}
export interface HostChange {
  kind: "came" | "went" | "changed";
  object: Subject;
  /**
   * changed: an attribute, `state` or `device`.
   */
  setting?: string;
  /**
   * The running value, or the state.
   */
  before?: string;
  after?: string;
  savedBefore?: string;
  savedAfter?: string;
}
/**
 * apply and revert: what happened.
 */
export interface HostResult {
  outcome: "changed" | "in-sync" | "failed" | "not-tried";
  /**
   * One for each operation.
   */
  steps: StepResult[];
  /**
   * failed: not every step is undone, and `errors` say what is left.
   */
  rollback?: "done" | "failed";
}
export interface StepResult {
  /**
   * unconfirmed: answered, and not read back. ineffective: answered as a success, but the read-back differs. unknown: sent and never answered.
   */
  outcome: "done" | "failed" | "unconfirmed" | "ineffective" | "unknown" | "not-tried";
  /**
   * The command's exit status.
   */
  status?: number;
  reply?: string;
  /**
   * For a step that went wrong: whether the read-back found its object changed.
   */
  effect?: "none" | "some";
  /**
   * What the read-back showed for the attributes that did not stick.
   */
  got?: {
    [k: string]: Values;
  };
}
export interface FileDigest {
  /**
   * Relative to the main file's folder.
   */
  file: string;
  /**
   * Of its text as UTF-8, with line feeds between its lines and none at its end.
   */
  sha256: string;
}
export interface SkippedHost {
  name: string;
  errors: Problem[];
}
/**
 * The most I/Os that the hosts can send an array port, before and after a plan.
 */
export interface PortQueue {
  port: string;
  before: number;
  after: number;
  limit?: number;
  /**
   * Whether a host or a disk was not read.
   */
  lowerBound: boolean;
}
/**
 * Who made a saved plan or ran a change, from which files, and why. What is not known is absent.
 */
export interface Audit {
  /**
   * The git commit of the checkout that holds the YAML files.
   */
  commit?: string;
  /**
   * Whether any of those files differs from that commit, or is not in it.
   */
  modified?: boolean;
  /**
   * The person behind the CI job or sudo, or else the account.
   */
  user?: string;
  /**
   * The CI job's address.
   */
  job?: string;
  /**
   * What --message said.
   */
  message?: string;
}
