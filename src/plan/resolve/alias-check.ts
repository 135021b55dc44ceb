import type { Operation, Subject } from "../../generated/plan.js";
import { PATH_ALIASES, specOf } from "../../model/catalogue.js";
import type { Declared, Layer } from "../../model/desired.js";
import { lineOf, type Problem } from "../../model/diagnostics.js";
import type { Hierarchy, Level } from "../../model/hierarchy.js";
import type { Observed } from "../../model/observed.js";
import { RESET } from "../../model/values.js";
import { buildHierarchy } from "../../objects/hierarchy.js";
import { nameOf, partKey, shownValues } from "../../objects/subjects.js";
import { groupBy } from "../../util/grouping.js";
import { capitalized, listSome } from "../../util/text.js";
import type { Goals } from "../goals.js";

/** Finds the clashes of aliases that show only on a host. */
export class AliasCheck {
  private readonly latest = new Map<Level, { layer: Layer; alias: Declared }>();

  constructor(
    private readonly goals: Goals,
    private readonly problems: Problem[],
  ) {}

  /** A later layer may rename a LUN. One `aliases` map may not name it twice, as by WWID and by device. */
  note(layer: Layer, level: Level, alias: Declared): void {
    const earlier = this.latest.get(level);
    this.latest.set(level, { layer, alias });
    if (earlier?.layer !== layer || earlier.alias.value === alias.value) return;
    const other = earlier.alias.source ? ` (${lineOf(earlier.alias.source)})` : "";
    this.problems.push({
      code: "name-clash",
      summary: `${level.key} has two aliases: "${earlier.alias.value}"${other} and "${alias.value}"`,
      hint: "Both keys name this LUN. Remove one of them.",
      source: alias.source,
    });
  }

  /** No alias that the file gives may end up on two objects. */
  finish(): void {
    const { goals } = this;
    const declaredOf: DeclaredAlias = (level, name, slot) => {
      const goal = goals.valueGoal(level, name);
      return slot === "saved" ? goal?.saved : (goal?.runtime ?? goal?.saved);
    };
    for (const { text, declared } of aliasClashes(goals.hierarchy, declaredOf)) {
      this.problems.push({
        code: "name-clash",
        summary: capitalized(text),
        hint: "Give each an alias of its own, or `default` to take it off the other.",
        source: declared?.source,
      });
    }
  }
}

type DeclaredAlias = (level: Level, name: string, slot: "saved" | "current") => Declared | undefined;

/** The attributes, and the slots of each, in which no two objects may have one name. */
const NAME_SPACES = [
  { names: ["alias"], slots: ["current"], noun: "LUN" },
  { names: ["alias"], slots: ["saved"], noun: "LUN" },
  { names: PATH_ALIASES, slots: ["current", "saved"], noun: "object" },
] as const;

/** The aliases that declarations would put on a second object. What the host has twice already may stay. */
function aliasClashes(
  hierarchy: Hierarchy,
  declaredOf: DeclaredAlias,
): { text: string; declared?: Declared }[] {
  const clashes = new Map<string, { text: string; declared?: Declared }>();
  for (const { names, slots, noun } of NAME_SPACES) {
    const named: { key: string; alias: string; declared?: Declared; isNew: boolean; isSaved: boolean }[] = [];
    for (const level of hierarchy.values())
      for (const name of names)
        for (const slot of slots) {
          const [wanted, now] = [declaredOf(level, name, slot), level.attributes.get(name)?.[slot] ?? ""];
          const [alias, declared] = [wanted?.value ?? now, wanted && specOf(name, wanted) && wanted];
          if (alias !== "" && alias !== RESET)
            named.push({ key: level.key, alias, declared, isNew: alias !== now, isSaved: slot === "saved" });
        }
    for (const [alias, holders] of groupBy(named, (each) => each.alias)) {
      const [keys, askedFor] = [
        new Set(holders.map(({ key }) => key)),
        holders.filter(({ declared }) => declared),
      ];
      const isAskedFor =
        askedFor.some(({ isNew }) => isNew) || askedFor.filter(({ isSaved }) => isSaved).length > 1;
      if (keys.size === 1 || !isAskedFor) continue;
      const text = `the alias "${alias}" would be on more than one ${noun}: ${listSome([...keys], 4)}`;
      clashes.set(`${noun} ${alias}`, { text, declared: askedFor.at(-1)?.declared });
    }
  }
  return [...clashes.values()];
}

/** The same rules for operations that were planned earlier, or from a journal. */
export function aliasClashesOf(observed: Observed, operations: Operation[]): string[] {
  const writes = operations.flatMap(({ verb, object, changes }) =>
    changes.flatMap((change) =>
      ["alias", ...PATH_ALIASES].includes(change.attribute) && specOf(change.attribute, change)
        ? { verb, object, change }
        : [],
    ),
  );
  if (writes.length === 0) return [];
  const byPart = (some: typeof writes): Map<string, Declared> =>
    new Map(some.map(({ object, change }) => [partKey(object, change.attribute), change]));
  const written = {
    current: byPart(writes),
    saved: byPart(writes.filter(({ verb }) => verb === "save_attr")),
  };
  const hasAfter = (object: Subject, name: string): boolean =>
    (written.current.get(partKey(object, name))?.value ??
      (shownValues(observed, object, name)?.current || RESET)) !== RESET;
  const withBothKinds = writes
    .filter(
      ({ object, change }) =>
        PATH_ALIASES.includes(change.attribute) && PATH_ALIASES.every((name) => hasAfter(object, name)),
    )
    .map(({ object }) => `${nameOf(object)} would have both kinds of hardware path alias`);
  const clashes = aliasClashes(buildHierarchy(observed), ({ object }, name, slot) =>
    written[slot].get(partKey(object, name)),
  );
  return [...withBothKinds, ...clashes.map(({ text }) => text)];
}
