import type { Problem, Warning } from "../model/diagnostics.js";

/** What `probe` found out, and its JSON. */
export interface ProbeReport {
  formatVersion: 1;
  /** By the name of the simulator's switch. */
  answers: Record<string, string>;
  assumptions: { name: string; text: string; verdict: "held" | "failed" | "untested" }[];
  features: { name: string; verdict: "trusted" | "limited" | "not-trusted" | "untested"; limits: string[] }[];
  /** The start of one reply to each read whose form is not published. */
  samples: { argv: string[]; status: number; lines: string[] }[];
  /** How the host differs from what the probe found. Empty if all is put back. */
  remains: string[];
  errors: Problem[];
  host: string;
  simulated: boolean;
  journal: string;
}

/** Another host of the file, and what could not be read there. */
export interface OtherHost {
  name: string;
  warnings: Warning[];
}

/** What a probe is about to do. */
export interface ProbePlan {
  host: string;
  device: string;
  /** What else the disk is known by. */
  disk: { product: string; wwid: string; alias: string };
  /** None of them is known to use the disk. */
  otherHosts: OtherHost[];
  /** What could not be read of the disk's own host. */
  warnings: Warning[];
  steps: { argv: string[]; condition?: string }[];
  reads: string[][];
}
