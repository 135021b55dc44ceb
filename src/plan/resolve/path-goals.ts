// The goals of lunpaths and endpoints.
import { specOf } from "../../model/catalogue.js";
import {
  type Declared,
  type DeclaredValues,
  type EndpointRule,
  hasValues,
  type PathRule,
  SLOTS,
  type State,
} from "../../model/desired.js";
import { type Problem, type Warning, warningAbout } from "../../model/diagnostics.js";
import type { Level } from "../../model/hierarchy.js";
import { type Path, presentPaths, type ReadOnDemand } from "../../model/observed.js";
import { endpointKindOf } from "../../objects/kinds.js";
import { deviceOf, keyOf } from "../../objects/subjects.js";
import { groupBy } from "../../util/grouping.js";
import { listSome } from "../../util/text.js";
import { Goals } from "../goals.js";
import { GoalWriter, IS_GONE } from "./goal-writer.js";
import { type LunPath, Selection, unreadableProblem } from "./select.js";

const isRemnant = ({ lun, path }: LunPath): boolean =>
  lun.gone || (path.health === "" && (path.name === "" || path.condition === "failed"));

/** A path that the host lists only in part would not show a disable. If it is dead, it needs none. */
function addState(
  writer: GoalWriter,
  found: LunPath,
  { match, source }: PathRule,
  state: Declared<State>,
): void {
  const [{ goals }, { lun, path }] = [writer, found];
  goals.chosenByPort[match.target_port && !match.hba ? "add" : "delete"](path.address);
  const mustChange = path.disabled !== (state.value === "disabled");
  if (mustChange && isRemnant(found) && !match.path) {
    goals.states.delete(path.address);
    writer.passOver(path.address, IS_GONE, source);
  } else if (mustChange && path.health === "") {
    goals.problems.push({
      code: "unreadable",
      summary: `ioscan gives no health for ${path.address} of ${lun.device}, so its disable could not be read back`,
      hint: "Have the host list that path again, or keep the entry from matching it.",
      source: state.source,
    });
  } else writer.addState(path.address, state);
}

function unreadProblem(
  what: string,
  objects: (ReadOnDemand & { name: string })[],
  { source }: Pick<Problem, "source">,
): Problem[] {
  const [first] = objects;
  if (!first) return [];
  const names = `${what} ${listSome(
    objects.map(({ name }) => name),
    3,
  )}`;
  if (!first.unreadable)
    return [
      {
        code: "unreadable",
        summary: `The attributes of ${names} were not read, and the plan needs them`,
        hint: "The snapshot lacks them. Take it again with this file at hand, as `scsicfg snapshot -f FILE`, or plan against the host.",
        source,
      },
    ];
  return [
    {
      code: "unreadable",
      summary: `The attributes of ${names} cannot be read, and the plan needs them`,
      quote: first.unreadable,
      hint: "An older release of HP-UX 11i v3 lacks these attributes. Otherwise fix the path, or keep the entry from matching it.",
      source,
    },
  ];
}

/** Gives the values to the levels. A catalogued attribute that none of them shows is one that the release lacks. */
function addValues(writer: GoalWriter, levels: Level[], rule: DeclaredValues, what: string): void {
  for (const slot of SLOTS) {
    for (const [name, declared] of rule[slot]) {
      const isLacking =
        levels.length > 0 && specOf(name, declared) && !levels.some(({ attributes }) => attributes.has(name));
      if (isLacking)
        writer.goals.problems.push({
          code: "unsupported",
          summary: `This host's release lacks ${name}: its ${what}s have no such attribute`,
          hint: "Update HP-UX 11i v3, or keep the entry from this host. Target ports have had attributes since March 2009, and hardware path aliases came in March 2010.",
          source: declared.source,
        });
      else writer.addValue(levels, slot, name, declared, true);
    }
  }
}

function addPathValues(writer: GoalWriter, found: LunPath[], rule: PathRule): void {
  const { goals } = writer;
  const levels: Level[] = [];
  const unread: Path[] = [];
  const hasDisks = found.some(({ lun }) => lun.isDisk);
  for (const each of found) {
    const { lun, path } = each;
    const level = goals.hierarchy.get(path.address);
    const isNamed = rule.match.path !== undefined;
    // An entry for an HBA or a port takes in the paths of tapes and controllers, which may have no settings.
    const isBystander = hasDisks && !lun.isDisk && !isNamed;
    const takesValues = SLOTS.every((slot) =>
      [...rule[slot].keys()].every((name) => level?.attributes.has(name)),
    );
    goals.lunsWithPathValues.add(lun.device);
    if (lun.gone ? !isNamed || rule.optional : isRemnant(each) && !isNamed)
      writer.passOver(path.address, IS_GONE, rule.source);
    else if (lun.gone) goals.problems.push(unreadableProblem(lun, rule.source));
    else if (level && deviceOf(level.object) === lun.device && (takesValues || !isBystander))
      levels.push(level);
    else if (path.mutedByDisable)
      writer.passOver(path.address, "shows no attributes until it is enabled", rule.source);
    else if (!level && !isBystander) unread.push(path);
  }
  goals.problems.push(
    ...unreadProblem(
      "the lunpath",
      unread.map((path) => ({ ...path, name: path.address })),
      rule,
    ),
  );
  addValues(writer, levels, rule, "lunpath");
}

export function resolvePaths(writer: GoalWriter, selection: Selection, rule: PathRule): void {
  const found = selection.selectPaths(rule);
  if (hasValues(rule)) addPathValues(writer, found, rule);
  for (const each of found) if (rule.state) addState(writer, each, rule, rule.state);
}

export function resolveEndpoints(writer: GoalWriter, selection: Selection, rule: EndpointRule): void {
  const [{ goals }, kind] = [writer, endpointKindOf(rule)];
  const found = selection.selectPaths({ ...rule, lun: {} }).map(({ path }) => kind.ofLunpath(path.address));
  if (!hasValues(rule)) return;
  const byKey = [...groupBy(found, keyOf)];
  const unread = byKey
    .map(([key, [object]]) => ({ ...goals.observed.endpoints.get(key), name: kind.address(object) }))
    .filter(({ attributes }) => !attributes);
  goals.problems.push(...unreadProblem(`the ${kind.noun}`, unread, rule));
  addValues(
    writer,
    byKey.flatMap(([key]) => goals.hierarchy.get(key) ?? []),
    rule,
    kind.noun,
  );
}

/** Says which lunpaths and endpoints of a kind that the file manages could not be looked at for undeclared values. */
export function unseenWarnings({ observed, optedIn }: Goals): Warning[] {
  const paths = optedIn.has("path") ? presentPaths(observed) : [];
  const unseen = [
    ...paths.flatMap(({ attributes, address }) => (attributes ? [] : address)),
    ...[...observed.endpoints].flatMap(([key, { object, attributes }]) =>
      attributes || !optedIn.has(object.kind) ? [] : key,
    ),
  ];
  return warningAbout(
    "not-read",
    unseen,
    (names) =>
      `The attributes of ${names} were not read, so undeclared values there are neither reported nor pruned.`,
  );
}
