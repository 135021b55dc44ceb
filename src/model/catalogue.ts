import attributes from "../../schema/attributes.json";
import type { Subject } from "../generated/plan.js";
import { didYouMean } from "../util/nearest.js";

export type LevelKind = Subject["kind"];

export interface AttributeSpec {
  /** A `flag` is a boolean that prints as 0 or 1; `words` is a list whose separator is unknown. */
  kind: "number" | "boolean" | "flag" | "choice" | "text" | "words" | "lunpath" | "port";
  levels: LevelKind[];
  description: string;
  builtIn?: string;
  minimum?: number;
  choices?: string[];
  /** What a text must look like, as a regular expression and in words. */
  form?: { pattern: string; text: string };
  /** What older releases, other tools and other systems call it. Only hints use these. */
  otherNames?: string[];
  /** Wrong values that published guides give, with the right ones. */
  misprints?: Record<string, string>;
  needs?: "reboot" | "closed";
  /** The numbers that are legal and get a warning, each with what may follow. */
  dangers?: { atMost?: number; atLeast?: number; levels?: LevelKind[]; reason: string }[];
  /** The one class of LUN that has it. */
  lunClass?: string;
  /** Files were released before the catalogue had it, so only a file that declares it has it pruned. */
  optIn?: boolean;
}

/** The drivers that the catalogue's `driver` and `scope` levels are known for. */
export const TAPE_DRIVER = "estape";
export const DISK_DRIVER = "esdisk";

export const DRIVER_OF_CLASS: ReadonlyMap<string, string> = new Map([
  ["disk", DISK_DRIVER],
  ["tape", TAPE_DRIVER],
  ["autoch", "eschgr"],
  ["ctl", "esctl"],
]);
export const NATIVE_DRIVERS = [...DRIVER_OF_CLASS.values()];

export const catalogue: ReadonlyMap<string, AttributeSpec> = new Map(
  Object.entries(attributes as Record<string, AttributeSpec>),
);

/** The attributes that decide together which paths carry I/O. */
export const POLICY = "load_bal_policy";
export const WEIGHT = "wrr_path_weight";

/** The policy of tapes, changers and controllers. A file may state it, and scsicfg never writes it. */
export const LOCKDOWN = "path_lockdown";

/** An object takes one of these at a time, and no two objects may have the same name in either. */
export const PATH_ALIASES = ["hwp_abs_alias", "hwp_comp_alias"];

export const PORT_CAP = "tport_max_qdepth";
export const PORT_CAP_ENABLE = "tport_qdepth_enable";

export const READ_ONLY_ATTRIBUTES: ReadonlySet<string> = new Set([
  "state",
  "device_file",
  "hw_path",
  "wwid",
  "serial_number",
  "vid",
  "pid",
  "total_path_cnt",
  "capacity",
  "block_size",
  "firmware_rev",
  "dev_type",
  "lpt_lockdown",
]);

/** What binds a declared value. An opt-in attribute under `unchecked` is treated as before the catalogue had it. */
export function specOf(name: string, { unchecked }: { unchecked?: boolean }): AttributeSpec | undefined {
  const spec = catalogue.get(name);
  return unchecked && spec?.optIn ? undefined : spec;
}

export function attributesAt(level: LevelKind): [string, AttributeSpec][] {
  return [...catalogue].filter(([, spec]) => spec.levels.includes(level));
}

/** `driver` is the owner of a scope or of driver attributes. */
export function isCataloguedAt(name: string, level: LevelKind, driver?: string): boolean {
  if (level === "scope" && driver !== DISK_DRIVER) return false;
  if (level === "driver" && driver !== TAPE_DRIVER) return false;
  return catalogue.get(name)?.levels.includes(level) ?? false;
}

/** Whether such an attribute's `current` moves before the reboot is not published, so only `saved` is judged. */
export function waitsForReboot(name: string): boolean {
  return catalogue.get(name)?.needs === "reboot";
}

const lettersOf = (name: string): string => name.toLowerCase().replace(/[^a-z0-9]/g, "");

/** The attribute that is known elsewhere by this name. */
export function attributeKnownAs(name: string): string | undefined {
  const isIt = (other: string): boolean => lettersOf(other) === lettersOf(name);
  return [...catalogue].find(([, { otherNames = [] }]) => otherNames.some(isIt))?.[0];
}

/** A question for a hint. Another name of an attribute counts for more than a similar spelling. */
export function didYouMeanAttribute(name: string, candidates: string[]): string | undefined {
  const meant = attributeKnownAs(name);
  return meant === undefined ? didYouMean(name, candidates) : `Did you mean ${meant}?`;
}
