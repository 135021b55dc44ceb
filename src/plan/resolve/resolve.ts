import {
  type Declared,
  type Desired,
  groupPatterns,
  hasValues,
  type Layer,
  type LunRule,
  optedInKinds,
  pruneOf,
  type ScopeRule,
} from "../../model/desired.js";
import { Failure, positionOf, type Problem } from "../../model/diagnostics.js";
import { DuplicateIncludes, hasDuplicates } from "../../model/duplicate-includes.js";
import { HostFabrics } from "../../model/fabrics.js";
import type { Level } from "../../model/hierarchy.js";
import { isPartition } from "../../model/names/addresses.js";
import type { Lun, Observed } from "../../model/observed.js";
import { driverKey } from "../../objects/driver.js";
import { GLOBAL_KEY } from "../../objects/global.js";
import { Goals } from "../goals.js";
import { AliasCheck } from "./alias-check.js";
import { enforceScope } from "./enforce.js";
import { GoalWriter, IS_GONE } from "./goal-writer.js";
import { resolveIdentifier } from "./identifier-goals.js";
import { noMatchFinding } from "./no-match.js";
import { resolveEndpoints, resolvePaths, unseenWarnings } from "./path-goals.js";
import { pruneValues } from "./prune.js";
import { scopeEntries, scopeGoals } from "./scope-goals.js";
import { type LunSelection, namesLuns, Selection } from "./select.js";
import type { Clues, Recall } from "./successor.js";
import { groupProblems } from "./volume-groups.js";

/** Turns a file's entries into goals for the objects of one host. */
class Resolver {
  private readonly problems: Problem[];
  private readonly writer: GoalWriter;
  private readonly selection: Selection;
  private readonly aliases: AliasCheck;

  constructor(
    readonly goals: Goals,
    duplicates: DuplicateIncludes | undefined,
    aliasOf: (lun: Lun) => string,
    clues: Clues,
  ) {
    this.problems = goals.problems;
    this.writer = new GoalWriter(goals, duplicates);
    this.selection = new Selection(
      goals,
      goals,
      (lun, source) => this.writer.passOver(lun.device, "cannot be read", source),
      aliasOf,
      clues,
    );
    this.aliases = new AliasCheck(goals, this.problems);
  }

  addScope(name: string, rules: ScopeRule[]): void {
    const level = this.goals.hierarchy.get(name);
    const last = rules.at(-1);
    if (!level || !last?.present.value) return;
    for (const rule of rules) this.writer.addValues([level], rule, true);
    if (level.covers.length > 0 || last.optional) return;
    const finding = noMatchFinding("This scope covers no LUN", last.parts, this.goals.observed.luns.values());
    this.goals.findings.push({ ...finding, objects: [name], source: positionOf(last.source) });
  }

  addLayer(layer: Layer): void {
    this.writer.addValues(this.levels([GLOBAL_KEY]), layer.global, true);
    for (const [driver, values] of layer.drivers)
      this.writer.addValues(this.levels([driverKey(driver)]), values, true);
    for (const rule of layer.luns) this.addLuns(rule);
    for (const { key, lun, alias, optional } of layer.aliases) {
      const rule = { match: { [key]: [lun] }, optional, source: lun.source };
      for (const level of this.readable(this.selectLuns(rule), rule)) {
        this.aliases.note(layer, level, alias);
        this.writer.addValue([level], "saved", "alias", alias, true);
      }
    }
    for (const rule of layer.paths) resolvePaths(this.writer, this.selection, rule);
    for (const rule of layer.endpoints) resolveEndpoints(this.writer, this.selection, rule);
  }

  enforce(name: string, rules: ScopeRule[]): void {
    const [level, declared] = [
      this.goals.hierarchy.get(name),
      rules.findLast((rule) => rule.enforce)?.enforce,
    ];
    if (!level || !declared?.value) return;
    for (const { lun, key } of level.covers)
      if (lun?.unreadable) this.writer.passOver(key, "cannot be read", declared.source);
    enforceScope(this.goals, level, declared);
  }

  prune(declared: Declared<boolean>): void {
    for (const { lun, key } of this.goals.managedLevels())
      if (lun?.unreadable) this.writer.passOver(key, "cannot be read", declared.source);
    pruneValues(this.goals, declared);
  }

  finish(): Goals {
    this.aliases.finish();
    this.problems.unshift(...this.selection.absentNames());
    this.goals.warnings.push(...this.writer.warnings(), ...unseenWarnings(this.goals));
    return this.goals;
  }

  private levels(keys: string[]): Level[] {
    return keys.flatMap((key) => this.goals.hierarchy.get(key) ?? []);
  }

  private selectLuns(rule: LunSelection): Lun[] {
    for (const { value } of rule.match.device ?? [])
      if (isPartition(value))
        this.goals.warnings.push({
          code: "partition",
          summary: `${value} is a partition, and its entry holds for the whole disk.`,
        });
    return this.selection.selectLuns(rule);
  }

  private readable(luns: Lun[], rule: LunSelection): Level[] {
    for (const lun of luns) if (lun.unreadable) this.selection.cannotRead(lun, rule);
    return this.levels(luns.filter((lun) => !lun.unreadable).map((lun) => lun.device));
  }

  private addLuns(rule: LunRule): void {
    const luns = this.selectLuns(rule);
    for (const { device } of luns) this.goals.matchedLuns.add(device);
    const named = namesLuns(rule.match);
    if (hasValues(rule)) this.writer.addValues(this.readable(luns, rule), rule, named);
    if (rule.identifier) resolveIdentifier(this.writer, luns, rule.identifier, named);
    if (!rule.state) return;
    for (const lun of luns) {
      if (lun.gone && !named) this.writer.passOver(lun.device, IS_GONE, rule.source);
      else if (lun.isDisk) this.writer.addState(lun.device, rule.state);
      else if (named && lun.disabled !== (rule.state.value === "disabled")) {
        const summary = `${lun.device} is not a disk, and only disks can be enabled or disabled`;
        this.problems.push({
          code: "unsupported",
          summary,
          hint: "Name its lunpaths under `paths` instead.",
          source: rule.state.source,
        });
      }
    }
  }
}

function namesWwid(desired: Desired, wwid: string): boolean {
  return desired.some(
    ({ aliases, luns }) =>
      aliases.some(({ lun }) => lun.value === wwid) ||
      luns.some(({ match }) => match.wwid?.some(({ value }) => value === wwid)),
  );
}

function resolve(
  desired: Desired,
  observed: Observed,
  aliasOf: (lun: Lun) => string,
  recall: Recall,
): Resolver {
  const prune = pruneOf(desired);
  const scopes = scopeEntries(desired);
  const goals = new Goals(
    observed,
    scopeGoals(scopes, observed, prune),
    optedInKinds(desired),
    new HostFabrics(desired, observed),
  );
  goals.problems.push(...groupProblems(groupPatterns(desired), observed.use), ...goals.fabrics.problems);
  goals.warnings.push(...goals.fabrics.warnings());
  const clues = { recall, isInFile: (wwid: string) => namesWwid(desired, wwid) };
  const resolver = new Resolver(
    goals,
    hasDuplicates(desired) ? new DuplicateIncludes() : undefined,
    aliasOf,
    clues,
  );
  for (const [name, rules] of scopes) resolver.addScope(name, rules);
  for (const layer of desired) resolver.addLayer(layer);
  for (const [name, rules] of scopes) resolver.enforce(name, rules);
  if (prune) resolver.prune(prune);
  return resolver;
}

/** The goals of the entries that fit the host. The others are among its `problems`. */
export function resolveWhatFits(
  desired: Desired,
  observed: Observed,
  recall: Recall = () => undefined,
): Goals {
  // No entry that matches by alias gives one, so a first round without them settles every alias.
  let firstRound: Goals | undefined;
  const aliasOf = (lun: Lun): string =>
    (firstRound ??= resolve(desired, observed, () => "", recall).goals).aliasAfter(lun);
  return resolve(desired, observed, aliasOf, recall).finish();
}

/** Throws every entry that does not fit the host at once. */
export function resolveGoals(desired: Desired, observed: Observed, recall?: Recall): Goals {
  const goals = resolveWhatFits(desired, observed, recall);
  if (goals.problems.length > 0) throw new Failure(goals.problems);
  return goals;
}
