// What programs see of the library. Nothing here may be renamed or removed.
import type { FindingCode, Plan, Risk } from "../generated/plan.js";

/** Seconds, or a time such as "90s", "5m" or "1h". */
export type Duration = number | string;

/** What a call tells `onEvent`. Later releases may add types. */
export type ScsicfgEvent =
  /** A line that the command prints on standard error. Its wording may change. */
  | { type: "note" | "warning"; message: string }
  /** `read` counts hosts, and `apply` counts steps. */
  | { type: "progress"; task: "read" | "apply"; done: number; total: number }
  /** apply and revert have planned every host, and have not yet written anything. */
  | { type: "plan"; plan: Plan }
  /** The host has answered a step. Only the result tells whether the step had its effect. */
  | { type: "step"; host: string; number: number; argv: string[]; reply: string };

export interface CommonOptions {
  /** Where relative file names start. By default, the process's working directory. */
  cwd?: string;
  /** Takes the place of the process's environment, also for ssh. */
  env?: Record<string, string | undefined>;
  /** Aborting it acts like Ctrl-C. */
  signal?: AbortSignal;
  /** It is not awaited. An error that it throws is ignored, so that it cannot stop an apply half way. */
  onEvent?: (event: ScsicfgEvent) => unknown;
  /** The YAML file. By default, scsicfg.yaml. */
  file?: string;
  /** ssh://[user@]host[:port], sim:FILE, snapshot:FILE or snapshot:FOLDER */
  target?: string;
  sudo?: boolean;
  /** Names or globs of hosts and groups. `!` excludes. */
  limit?: string | readonly string[];
  /** How many hosts are read at a time. */
  parallel?: number;
  /** How long a command on the host may stay silent. */
  timeout?: Duration;
  failOn?: FindingCode | readonly FindingCode[];
}

export interface ReadOptions extends CommonOptions {
  /** Refuses a snapshot that is older than this, as in "36h". */
  maxAge?: string;
  /** Also writes these reports. Each is FORMAT=FILE, as in "markdown=plan.md". */
  report?: string | readonly string[];
  /** Lists everything in the text report. */
  verbose?: boolean;
}

export interface PlanOptions extends ReadOptions {
  /** Saves the plan in this file. */
  out?: string;
  message?: string;
  /** The risks that a report in the format `sh` may take. */
  allow?: Risk | readonly Risk[];
  skipUnreadable?: boolean;
}

export interface DriftOptions extends ReadOptions {
  strict?: boolean;
  /** snapshot:FILE or snapshot:FOLDER */
  since?: string;
}

export interface ChangeOptions extends CommonOptions {
  /** Without this, a plan that marks a risk is refused. */
  allow?: Risk | readonly Risk[];
  /** By default, a new file under .scsicfg/. The result names it. */
  journal?: string;
  message?: string;
  rollback?: boolean;
  lockTimeout?: Duration;
  disableTimeout?: Duration;
  /** A number of hosts, or a share such as "25%". */
  batch?: number | string;
  maxFailures?: number;
  /** Has no effect, since the library never asks. */
  yes?: true;
}

export interface ApplyOptions extends ChangeOptions {
  /** What `plan` resolved to, or the name of a saved plan. */
  plan: Plan | string;
  /** Refuses the plan unless it was made from this YAML file and its includes, as they are now. */
  madeFrom?: string;
}

export interface RevertOptions extends ChangeOptions {
  /** The journal of the apply to undo. The revert's own journal is a new file under .scsicfg/. */
  journal: string;
  skipChanged?: boolean;
  /** Which apply, if the journal holds several. */
  run?: number | undefined;
}
