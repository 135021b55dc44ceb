import type { Operation } from "../../generated/plan.js";
import type { Declared, Layer } from "../../model/desired.js";
import { lineOf, type Problem } from "../../model/diagnostics.js";
import type { Level } from "../../model/hierarchy.js";
import type { Lun, Observed } from "../../model/observed.js";
import { RESET } from "../../model/values.js";
import { keyOf } from "../../objects/subjects.js";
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

  /** No alias that the file gives may end up on two LUNs. */
  finish(): void {
    const { goals } = this;
    const declaredOf = (lun: Lun, slot: AliasSlot): Declared | undefined => {
      const level = goals.hierarchy.get(lun.device);
      const goal = level && goals.valueGoal(level, "alias");
      return slot === "saved" ? goal?.saved : (goal?.runtime ?? goal?.saved);
    };
    for (const { alias, holders, declared } of aliasClashes(goals.observed, declaredOf)) {
      this.problems.push({
        code: "name-clash",
        summary: capitalized(clashText(alias, holders)),
        hint: "Give each LUN an alias of its own, or `default` to take it off the other.",
        source: declared?.source,
      });
    }
  }
}

type AliasSlot = "saved" | "current";

interface Clash {
  alias: string;
  holders: string[];
  declared?: Declared;
}

function clashText(alias: string, holders: string[]): string {
  return `the alias "${alias}" would be on more than one LUN: ${listSome(holders, 4)}`;
}

/** The aliases that declarations would put on a second LUN, saved or running. What the host has twice already may stay. */
function aliasClashes(
  { luns }: Observed,
  declaredOf: (lun: Lun, slot: AliasSlot) => Declared | undefined,
): Clash[] {
  const clashes = new Map<string, Clash>();
  for (const slot of ["current", "saved"] as const) {
    const named = [...luns.values()].flatMap((lun) => {
      const [declared, now] = [declaredOf(lun, slot), lun.attributes.get("alias")?.[slot] ?? ""];
      const alias = declared?.value ?? now;
      return alias === "" || alias === RESET
        ? []
        : [{ device: lun.device, alias, declared, isNew: alias !== now }];
    });
    for (const [alias, holders] of groupBy(named, (lun) => lun.alias)) {
      const askedFor = holders.filter(({ declared }) => declared);
      const isAskedFor = askedFor.some(({ isNew }) => isNew) || (slot === "saved" && askedFor.length > 1);
      if (holders.length > 1 && isAskedFor)
        clashes.set(alias, {
          alias,
          holders: holders.map(({ device }) => device),
          declared: askedFor.at(-1)?.declared,
        });
    }
  }
  return [...clashes.values()];
}

/** The same rule for operations that were planned earlier, or from a journal. */
export function aliasClashesOf(observed: Observed, operations: Operation[]): string[] {
  const written = { current: new Map<string, Declared>(), saved: new Map<string, Declared>() };
  for (const { verb, object, changes } of operations) {
    const change = changes.find(({ attribute }) => attribute === "alias");
    if (change) written.current.set(keyOf(object), change);
    if (change && verb === "save_attr") written.saved.set(keyOf(object), change);
  }
  if (written.current.size === 0) return [];
  return aliasClashes(observed, (lun, slot) => written[slot].get(lun.device)).map(({ alias, holders }) =>
    clashText(alias, holders),
  );
}
