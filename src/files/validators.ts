// The build compiles each schema into a file of its own, which only a command that needs it loads.
import { createRequire } from "node:module";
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

const load = createRequire(import.meta.url);

export function validator<Name extends keyof Validated>(name: Name): Validator<Validated[Name]> {
  return load(`#validators/${name}`) as Validator<Validated[Name]>;
}
