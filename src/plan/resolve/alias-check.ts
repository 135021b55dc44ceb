import type { Operation, Subject } from "../../generated/plan.js";
import { PATH_ALIASES, specOf } from "../../model/catalogue.js";
import type { Declared, Layer } from "../../model/desired.js";
import { adviceToPaste, lineOf, type Problem } from "../../model/diagnostics.js";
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
    const clashes = aliasClashes(goals.hierarchy, declaredOf);
    const moves = clashes.filter(isMove);
    if (moves.length > 1) this.problems.push(movesProblem(moves));
    for (const { text, declared } of clashes.filter((clash) => moves.length === 1 || !isMove(clash))) {
      this.problems.push({
        code: "name-clash",
        summary: capitalized(text),
        hint: "Give each an alias of its own, or `default` to take it off the other.",
        source: declared?.source,
      });
    }
  }
}

interface Clash {
  attribute: string;
  alias: string;
  text: string;
  declared?: Declared;
  /** The objects that the file gives the alias, and the others that have it. */
  takers: Level[];
  keepers: Level[];
}

const isMove = ({ takers, keepers, attribute }: Clash): boolean =>
  attribute === "alias" && takers.length === 1 && keepers.length > 0;

/** LUNs go by WWID, so that the hosts of a cluster get the same error, which is then shown once. */
function movesProblem(moves: Clash[]): Problem {
  const names = (levels: Level[]): string[] => levels.map(({ lun, key }) => lun?.wwid || key);
  const sorted = moves.toSorted((a, b) => (a.declared?.source?.line ?? 0) - (b.declared?.source?.line ?? 0));
  return {
    code: "name-clash",
    summary: `The file moves ${moves.length} aliases to other LUNs, and does not take them off those that have them`,
    objects: sorted.map(({ alias }) => alias),
    table: [
      ["ALIAS", "IS ON", "GOES TO"],
      ...sorted.map(({ alias, keepers, takers }) => [
        alias,
        names(keepers).join(" "),
        names(takers).join(" "),
      ]),
    ],
    ...adviceToPaste("To take them off, add these lines. They may stay after the old LUNs are gone.", [
      "optional_aliases:",
      ...sorted.flatMap(({ alias, keepers }) =>
        names(keepers).map((name) => `  "${name}": default  # was ${alias}`),
      ),
    ]),
    source: sorted[0]?.declared?.source,
  };
}

type DeclaredAlias = (level: Level, name: string, slot: "saved" | "current") => Declared | undefined;

/** The attributes, and the slots of each, in which no two objects may have one name. */
const NAME_SPACES = [
  { names: ["alias"], slots: ["current"], noun: "LUN" },
  { names: ["alias"], slots: ["saved"], noun: "LUN" },
  { names: PATH_ALIASES, slots: ["current", "saved"], noun: "object" },
] as const;

/** The aliases that declarations would put on a second object. What the host has twice already may stay. */
function aliasClashes(hierarchy: Hierarchy, declaredOf: DeclaredAlias): Clash[] {
  const clashes = new Map<string, Clash>();
  for (const { names, slots, noun } of NAME_SPACES) {
    const named: { level: Level; alias: string; declared?: Declared; isNew: boolean; isSaved: boolean }[] =
      [];
    for (const level of hierarchy.values())
      for (const name of names)
        for (const slot of slots) {
          const [wanted, now] = [declaredOf(level, name, slot), level.attributes.get(name)?.[slot] ?? ""];
          const [alias, declared] = [wanted?.value ?? now, wanted && specOf(name, wanted) && wanted];
          if (alias !== "" && alias !== RESET)
            named.push({ level, alias, declared, isNew: alias !== now, isSaved: slot === "saved" });
        }
    for (const [alias, holders] of groupBy(named, (each) => each.alias)) {
      const [levels, askedFor] = [
        [...new Set(holders.map(({ level }) => level))],
        holders.filter(({ declared }) => declared),
      ];
      const isAskedFor =
        askedFor.some(({ isNew }) => isNew) || askedFor.filter(({ isSaved }) => isSaved).length > 1;
      if (levels.length === 1 || !isAskedFor) continue;
      const text = `the alias "${alias}" would be on more than one ${noun}: ${listSome(
        levels.map(({ key }) => key),
        4,
      )}`;
      const takers = levels.filter((level) => askedFor.some((each) => each.level === level));
      const keepers = levels.filter((level) => !takers.includes(level));
      clashes.set(`${noun} ${alias}`, {
        attribute: names[0],
        alias,
        text,
        declared: askedFor.at(-1)?.declared,
        takers,
        keepers,
      });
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
