import type { Finding } from "../generated/plan.js";
import type { LevelKind } from "../model/catalogue.js";
import type { Declared, State } from "../model/desired.js";
import type { Problem, Source, Warning } from "../model/diagnostics.js";
import { HostFabrics } from "../model/fabrics.js";
import type { Hierarchy, Level } from "../model/hierarchy.js";
import type { Lun, Observed } from "../model/observed.js";
import { RESET } from "../model/values.js";
import { buildHierarchy } from "../objects/hierarchy.js";
import { kindOf } from "../objects/kinds.js";
import { looksShipped } from "../objects/scope.js";
import { getOrAdd } from "../util/grouping.js";

export interface ValueGoal {
  saved?: Declared;
  runtime?: Declared;
  /** A reset is wanted even where the saved value equals the inherited one. */
  exact?: boolean;
  /** A write gave the object the value that it runs, so that is its own even where it looks inherited. */
  held?: boolean;
}

/** What each object of one host should be, with every selector resolved. A file and a journal both lead here. */
export class Goals {
  readonly hierarchy: Hierarchy;
  readonly values = new Map<Level, Map<string, ValueGoal>>();
  /** By a LUN's device or a path's address. */
  readonly states = new Map<string, Declared<State>>();
  /** By device. In a revert, `reply` is what get_devid printed before the apply. */
  readonly identifiers = new Map<string, Declared & { reply?: string }>();
  /** The identifiers that the file declares, by device, whether or not the LUN can take one now. */
  readonly declaredIdentifiers = new Map<string, Declared>();
  /** The paths whose state an entry gave by target port, and not by HBA. */
  readonly chosenByPort = new Set<string>();
  /** The LUNs that an entry under `luns` matches, by device. */
  readonly matchedLuns = new Set<string>();
  /** Selectors and scopes that cover nothing. */
  readonly findings: Finding[] = [];
  readonly warnings: Warning[] = [];
  /** The LUNs of whose paths the file declares values, by device. */
  readonly lunsWithPathValues = new Set<string>();
  /** The scopes whose values must hold on every LUN under them. */
  readonly enforced: Level[] = [];
  /** The entries that do not fit the host. With any, the goals may be shown and not acted on. */
  readonly problems: Problem[] = [];
  /** For each optional entry, and each name in one: what it asks for, if the host lacks that. */
  readonly optionals = new Map<Source, string | undefined>();

  constructor(
    readonly observed: Observed,
    /** Whether each scope should exist, by name. */
    readonly scopes: ReadonlyMap<string, Declared<boolean>>,
    /** Of the opt-in kinds, those that are managed. */
    readonly optedIn: ReadonlySet<LevelKind> = new Set(),
    readonly fabrics = new HostFabrics([], observed),
  ) {
    this.hierarchy = buildHierarchy(
      observed,
      [...scopes].flatMap(([name, { value }]) => (value ? [name] : [])),
    );
  }

  *managedLevels(): Generator<Level> {
    for (const level of this.hierarchy.values())
      if (!kindOf(level.object).isOptIn || this.optedIn.has(level.object.kind)) yield level;
  }

  /** The goal for an attribute, to be filled in. */
  forValue(level: Level, name: string): ValueGoal {
    return getOrAdd(
      getOrAdd(this.values, level, () => new Map()),
      name,
      () => ({}),
    );
  }

  valueGoal(level: Level, name: string): ValueGoal | undefined {
    return this.values.get(level)?.get(name);
  }

  /** The alias that a LUN runs once its goals are met. Empty if it has none. */
  aliasAfter({ device, attributes }: Lun): string {
    const level = this.hierarchy.get(device);
    const { saved, runtime = saved } = (level && this.valueGoal(level, "alias")) ?? {};
    const alias = runtime?.value ?? attributes.get("alias")?.current ?? "";
    return alias === RESET ? "" : alias;
  }

  /** Whether the file gives the LUN a value at a narrower level, so that the wider one is not meant for it. */
  isDeclaredBelow(lun: Level, wider: Level, name: string): boolean {
    for (let level: Level | undefined = lun; level && level !== wider; level = level.parent) {
      const { saved, runtime } = this.valueGoal(level, name) ?? {};
      if (runtime ?? (saved && saved.value !== RESET)) return true;
    }
    return false;
  }

  lunsMeantDisabled(): string[] {
    return [...this.observed.luns.keys()].filter((device) => this.isMeantDisabled(device));
  }

  readonly isMeantDisabled = (device: string): boolean => this.states.get(device)?.value === "disabled";

  /** Of such a scope only the saved values are anyone's doing. */
  isShipped(level: Level): boolean {
    return !this.scopes.has(level.key) && looksShipped(level);
  }

  /** Whether a value that the level runs unsaved may be one that HP gave it. */
  mayBeBuiltIn(level: Level, name: string): boolean {
    return !this.valueGoal(level, name)?.runtime && looksShipped(level);
  }

  isDoomed(level: Level): boolean {
    return this.scopes.get(level.key)?.value === false;
  }
}
