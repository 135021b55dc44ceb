import type { FindingCode, Subject } from "../generated/plan.js";
import type { Source } from "./diagnostics.js";
import type { EndpointName } from "./observed.js";
import type { ScopeParts } from "./scope.js";

/** Something that the file asks for, with where and why. */
export interface Declared<Value = string> {
  value: Value;
  source?: Source;
  reason?: string;
  unchecked?: boolean;
}

export type State = "enabled" | "disabled";

export const SLOTS = ["saved", "runtime"] as const;

export interface DeclaredValues {
  saved: Map<string, Declared>;
  runtime: Map<string, Declared>;
}

export function hasValues({ saved, runtime }: DeclaredValues): boolean {
  return saved.size + runtime.size > 0;
}

export const LUN_KEYS = [
  "wwid",
  "device",
  "vendor",
  "product",
  "revision",
  "driver",
  "alias",
  "serial",
  "volume_group",
] as const;
export type LunKey = (typeof LUN_KEYS)[number];
export type PathKey = "path" | "hba" | "target_port" | "fabric";

/** Every key must hold, with any of its values. */
export type Selector<Key extends string> = Partial<Record<Key, Declared[]>>;

interface Rule {
  source: Source;
  optional: boolean;
}

export interface ScopeRule extends Rule, DeclaredValues {
  parts: ScopeParts;
  present: Declared<boolean>;
  enforce?: Declared<boolean>;
}

export interface LunRule extends Rule, DeclaredValues {
  match: Selector<LunKey>;
  state?: Declared<State>;
  identifier?: Declared;
}

export interface AliasRule {
  key: "wwid" | "device";
  lun: Declared;
  alias: Declared;
  optional: boolean;
}

export interface PathRule extends Rule, DeclaredValues {
  match: Selector<PathKey>;
  lun: Selector<LunKey>;
  state?: Declared<State>;
}

export interface EndpointRule extends Rule, DeclaredValues {
  kind: EndpointName;
  match: Selector<PathKey>;
}

export interface AcceptRule {
  code: FindingCode;
  match?: Selector<LunKey>;
  reason: string;
  until?: string;
  source: Source;
}

export const REDUNDANCY_KEYS = ["paths", "active", "hbas", "fabrics"] as const;
export type Redundancy = Record<(typeof REDUNDANCY_KEYS)[number], number>;

export interface RedundancyRule extends Partial<Redundancy> {
  match: Selector<LunKey>;
  source: Source;
}

export interface PortLimit {
  port: string;
  limit: number;
  source?: Source;
}

export interface Checks {
  redundancy: RedundancyRule[];
  portLimits: PortLimit[];
  sameOnShared: Declared[];
  everyProductDeclared?: Declared<boolean>;
}

/** The settings of one file, group or host entry. */
export interface Layer {
  global: DeclaredValues;
  drivers: Map<string, DeclaredValues>;
  scopes: ScopeRule[];
  luns: LunRule[];
  aliases: AliasRule[];
  paths: PathRule[];
  endpoints: EndpointRule[];
  prune?: Declared<boolean>;
  /** The array ports of each fabric. Only the top level of a file has any. */
  fabrics: Map<string, Declared[]>;
  checks: Checks;
  accept: AcceptRule[];
  /** The `until` of each entry that has one. */
  deadlines: Declared[];
}

/** What one host should be. Later layers win. */
export type Desired = readonly Layer[];

/** The kinds of lunpath and endpoint of which the file declares a value. */
export function optedInKinds(desired: Desired): Set<Subject["kind"]> {
  return new Set(
    desired.flatMap(({ paths, endpoints }) => [
      ...(paths.some(hasValues) ? ["path" as const] : []),
      ...endpoints.filter(hasValues).map(({ kind }) => kind),
    ]),
  );
}

/** The `prune: true` that holds, if one does. */
export function pruneOf(desired: Desired): Declared<boolean> | undefined {
  const last = desired.findLast((layer) => layer.prune)?.prune;
  return last?.value ? last : undefined;
}

/** Every match of LUNs in the file. */
export function lunMatches(desired: Desired): Selector<LunKey>[] {
  return desired.flatMap(({ luns, paths, checks, accept }) => [
    ...luns.map(({ match }) => match),
    ...paths.map(({ lun }) => lun),
    ...checks.redundancy.map(({ match }) => match),
    ...accept.flatMap(({ match }) => match ?? []),
  ]);
}

/** The names and globs by which the file matches volume groups. */
export function groupPatterns(desired: Desired): Declared[] {
  return [...new Set(lunMatches(desired).flatMap((match) => match.volume_group ?? []))];
}
