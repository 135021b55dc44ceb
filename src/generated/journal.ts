// Generated from schema/journal.schema.json by `npm run generate`.

/**
 * One line of a journal. A run starts with `begin`, and `runId` tells apart the lines of runs that overlap. The last `outcome` of a step holds, and a step that has an `intent` and no `outcome` is unknown. Later releases may add keys.
 */
export type JournalRecord =
  | {
      formatVersion: 1;
      type: "begin";
      time?: string;
      runId?: string;
      command: "apply" | "revert";
      by: string;
      fleet: boolean;
      audit?: Audit;
      plannedBy?: Audit1;
    }
  | {
      type: "host";
      time?: string;
      runId?: string;
      host: string;
      nodeName: string;
      hostname?: string;
      target: string;
      sudo: boolean;
      groups?: string[];
      /**
       * The names of the LUNs that the steps reach.
       */
      luns?: LunAtRisk[];
    }
  | {
      type: "intent";
      time?: string;
      runId?: string;
      host: string;
      step: number;
      rollback?: boolean;
      operation: Operation;
    }
  | {
      type: "outcome";
      time?: string;
      runId?: string;
      host: string;
      step: number;
      rollback?: boolean;
      result: StepResult;
    }
  | {
      /**
       * Leads the line that a revert adds, which may follow a torn one.
       */
      formatVersion?: 1;
      type: "end";
      time?: string;
      runId?: string;
      host: string;
      rollback?: boolean;
      /**
       * Empty if every step was done and read back.
       */
      errors: Problem[];
      /**
       * The steps of a run in this file that a rollback or a revert has undone on this host.
       */
      undone?: {
        run: number;
        /**
         * That run's `runId`, or else the SHA-256 of its `begin` line. It overrides `run`, which moves when journals are joined.
         */
        runKey?: string;
        steps: number[];
        /**
         * Other steps, of which only these attributes are undone.
         */
        partly?: {
          step: number;
          attributes: string[];
        }[];
      };
    };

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
/**
 * Who made a saved plan or ran a change, from which files, and why. What is not known is absent.
 */
export interface Audit1 {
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
export interface LunAtRisk {
  /**
   * A LUN's character device file or, if it has none, its hardware path.
   */
  device: string;
  /**
   * Empty if the LUN has none.
   */
  wwid: string;
  alias?: string;
  use?: string;
  /**
   * For a LUN without a WWID: its vendor, product and serial number.
   */
  inquiry?: string;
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
  object:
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
        /**
         * A LUN's character device file or, if it has none, its hardware path.
         */
        device: string;
        /**
         * Empty if the LUN has none.
         */
        wwid: string;
        /**
         * For a LUN without a WWID: its vendor, product and serial number.
         */
        inquiry?: string;
      }
    | {
        kind: "path";
        path: string;
        /**
         * A LUN's character device file or, if it has none, its hardware path.
         */
        device: string;
        /**
         * Empty if the LUN has none.
         */
        wwid: string;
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
   * save_attr and set_attr: one for each attribute. set_devid: one, for `identifier`.
   */
  changes: Change[];
  /**
   * The state of a scope, path or LUN, for the verbs that change no attribute.
   */
  before?: "present" | "absent" | "enabled" | "disabled";
  /**
   * The state of a scope, path or LUN, for the verbs that change no attribute.
   */
  after?: "present" | "absent" | "enabled" | "disabled";
  risks: ("last-path" | "enable-lun" | "disable-open-lun")[];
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
