import type { MaxAge } from "../fleet/survey.js";
import type { FindingCode, Risk } from "../generated/plan.js";

// The options of the commands once they are parsed, whether they came as flags or from a program.

export interface HostSettings {
  file?: string;
  target?: string;
  sudo?: boolean;
  limit?: string[];
  parallel: number;
  timeout: number;
  maxAge?: MaxAge;
}

export interface ReportSettings<Format extends string> {
  format: Format;
  report?: { format: Format; file: string }[];
  verbose?: boolean;
}

export const PLAN_FORMATS = ["text", "json", "markdown", "diff", "sh"] as const;
export const DRIFT_FORMATS = ["text", "json", "markdown", "html", "junit", "nagios", "prometheus"] as const;

export interface PlanSettings extends HostSettings, ReportSettings<(typeof PLAN_FORMATS)[number]> {
  out?: string;
  message?: string;
  allow?: Risk[];
  skipUnreadable?: boolean;
  failOn?: FindingCode[];
}

export interface DriftSettings extends HostSettings, ReportSettings<(typeof DRIFT_FORMATS)[number]> {
  strict?: boolean;
  failOn?: FindingCode[];
  since?: string;
}

export interface ChangeSettings extends HostSettings {
  yes?: boolean;
  allow?: Risk[];
  failOn?: FindingCode[];
  message?: string;
  rollback?: boolean;
  journal?: string;
  lockTimeout: number;
  disableTimeout: number;
  batch: { size: number; percent: boolean };
  maxFailures: number;
}

export interface ApplySettings extends ChangeSettings {
  /** A saved plan's file, or its content. */
  plan?: string | object;
  madeFrom?: string;
}

export interface RevertSettings extends ChangeSettings {
  skipChanged?: boolean;
  run?: number;
}

export const DEFAULTS = {
  parallel: 16,
  timeout: 120,
  lockTimeout: 60,
  disableTimeout: 900,
  batch: { size: 1, percent: false },
  maxFailures: 0,
} satisfies ChangeSettings;
