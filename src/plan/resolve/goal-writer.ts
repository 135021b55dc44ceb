import {
  catalogue,
  didYouMeanAttribute,
  LOCKDOWN,
  PATH_ALIASES,
  POLICY,
  specOf,
} from "../../model/catalogue.js";
import { type Declared, type DeclaredValues, SLOTS, type State } from "../../model/desired.js";
import {
  lineOf,
  positionOf,
  type Problem,
  type Source,
  type Warning,
  warningAbout,
} from "../../model/diagnostics.js";
import { DuplicateIncludes } from "../../model/duplicate-includes.js";
import type { Level } from "../../model/hierarchy.js";
import { locksDown } from "../../model/io.js";
import { devicesOf, pathNamed } from "../../model/observed.js";
import {
  acceptsValue,
  type AttributeValues,
  inHostSpelling,
  isSetting,
  needsPath,
  RESET,
  sameValue,
} from "../../model/values.js";
import { nameOf } from "../../objects/subjects.js";
import { getOrAdd } from "../../util/grouping.js";
import { listSome } from "../../util/text.js";
import { Goals } from "../goals.js";

export const IS_GONE = "is gone, or belongs to a device that is gone";

function settable(level: Level, name: string): AttributeValues | undefined {
  const values = level.attributes.get(name);
  return values && acceptsValue(name, values) ? values : undefined;
}

/** An earlier `import` declared such values, which the host has and cannot be given. */
function statesAFact(level: Level, name: string, slot: string, { value }: Declared): boolean {
  const values = level.attributes.get(name);
  return slot === "runtime" && values?.isFact === true && sameValue(name, values.current, value);
}

function lacking(level: Level, name: string, { source }: Declared): Problem {
  const settings = [...level.attributes]
    .filter(([other, values]) => isSetting(other, values))
    .map(([other]) => other);
  const guess = catalogue.has(name) ? undefined : didYouMeanAttribute(name, settings);
  return {
    code: "unsupported",
    summary: `On this host, ${nameOf(level.object)} has no settable attribute ${name}`,
    hint: guess ?? `It has ${settings.join(", ") || "none"}.`,
    source,
  };
}

/** Gives objects their goals, and notes what they cannot take. */
export class GoalWriter {
  /** What an entry leaves out, by the words that say why. */
  private readonly passedOver = new Map<string, Set<string>>();

  constructor(
    readonly goals: Goals,
    private readonly duplicates: DuplicateIncludes | undefined,
  ) {}

  warnings(): Warning[] {
    const passedOver = [...this.passedOver].flatMap(([why, objects]) =>
      warningAbout("passed-over", objects, (names) => `${why}: ${names}.`),
    );
    return [...passedOver, ...(this.duplicates?.warnings() ?? [])];
  }

  passOver(object: string, why: string, source: Source | undefined): void {
    const entry = source ? lineOf(source) : "The file";
    getOrAdd(this.passedOver, `${entry} skips each device or path that ${why}`, () => new Set()).add(object);
  }

  addState(key: string, state: Declared<State>): void {
    this.goals.states.set(key, state);
    this.duplicates?.note(key, "state", state);
  }

  addValues(levels: Level[], values: DeclaredValues, named: boolean): void {
    for (const slot of SLOTS)
      for (const [name, declared] of values[slot]) this.addValue(levels, slot, name, declared, named);
  }

  addValue(
    levels: Level[],
    slot: "saved" | "runtime",
    name: string,
    declared: Declared,
    named: boolean,
  ): void {
    if (name === POLICY && declared.value === LOCKDOWN && !declared.unchecked)
      return this.requireLockdown(levels, declared);
    let taken = false;
    for (const level of levels) {
      const values = settable(level, name);
      if (values) this.goals.forValue(level, name)[slot] = this.forHost(level, name, declared, values);
      else if (named && !statesAFact(level, name, slot, declared))
        this.goals.problems.push(lacking(level, name, declared));
      if (values && declared.value !== RESET && !declared.unchecked)
        this.displaceOtherAlias(level, name, declared);
      if (values) this.duplicates?.note(`${level.key} ${slot}`, name, declared);
      taken ||= values !== undefined;
    }
    const [first] = levels;
    if (taken || named || !first) return;
    // The schema has not vouched for an unchecked name, so one that no LUN has is taken for a typing error.
    if (!specOf(name, declared)) this.goals.problems.push(lacking(first, name, declared));
    else
      this.goals.findings.push({
        code: "no-match",
        message: `None of the matched LUNs has ${name}`,
        objects: [],
        source: positionOf(declared.source),
      });
  }

  private requireLockdown(levels: Level[], { source }: Declared): void {
    const others = devicesOf(levels.flatMap(({ lun }) => (lun && !locksDown(lun) ? lun : [])));
    if (others.length > 0)
      this.goals.problems.push({
        code: "unsupported",
        summary: `The policy ${LOCKDOWN} cannot be given to ${listSome(others, 4)}`,
        hint: "Only tapes, changers and controllers have it, by themselves. To keep a disk on one path, use preferred_path.",
        objects: others,
        source,
      });
  }

  /** An object takes one kind of hardware path alias, so the later declaration resets the other kind. */
  private displaceOtherAlias(level: Level, name: string, { source, reason }: Declared): void {
    for (const other of PATH_ALIASES.includes(name) ? PATH_ALIASES : [])
      if (other !== name && settable(level, other))
        Object.assign(this.goals.forValue(level, other), {
          saved: { value: RESET, source, reason },
          runtime: undefined,
        });
  }

  /** The declared value as this host spells it. */
  private forHost(level: Level, name: string, declared: Declared, values: AttributeValues): Declared {
    const kind = specOf(name, declared)?.kind;
    if (kind === undefined) return { ...declared, value: inHostSpelling(declared.value, values) };
    if (!level.lun || !needsPath(name, declared.value, values)) return declared;
    const path = pathNamed(level.lun, declared.value);
    if (path) return { ...declared, value: path.address };
    const hint = `Its paths are ${level.lun.paths.map(({ address }) => address).join(", ")}.`;
    this.goals.problems.push({
      code: "not-found",
      summary: `${declared.value} is not a path of ${level.key}`,
      hint,
      source: declared.source,
    });
    return declared;
  }
}
