// The build compiles each schema into a file of its own, which only a command that needs it loads.
import load from "#validators";
import type { ErrorObject } from "ajv";
import type { JournalRecord } from "../generated/journal.js";
import type { Plan } from "../generated/plan.js";
import type { ConfigFile } from "../generated/scsicfg.js";
import type { SimState } from "../generated/sim-host.js";

export interface Validated {
  scsicfg: ConfigFile;
  "scsicfg-first-error": ConfigFile;
  plan: Plan;
  journal: JournalRecord;
  "sim-host": SimState;
}

export interface Validator<Data> {
  (data: unknown): data is Data;
  errors?: ErrorObject[] | null;
}

export function validator<Name extends keyof Validated>(name: Name): Validator<Validated[Name]> {
  return load(name) as Validator<Validated[Name]>;
}
