import type { Layer, Wish } from "../model/desired.js";
import { lineOf, type Problem } from "../model/failure.js";
import { groupBy } from "../model/grouping.js";
import type { Level } from "../model/hierarchy.js";
import { listSome } from "../model/text.js";
import { RESET } from "../model/values.js";
import type { Goals } from "./goals.js";

/** Finds the clashes of aliases that show only on a host. */
export class AliasCheck {
  private readonly latest = new Map<Level, { layer: Layer; alias: Wish }>();

  constructor(
    private readonly goals: Goals,
    private readonly problems: Problem[],
  ) {}

  /** A later layer may rename a LUN. One `aliases` map may not name it twice, as by WWID and by device. */
  note(layer: Layer, level: Level, alias: Wish): void {
    const earlier = this.latest.get(level);
    this.latest.set(level, { layer, alias });
    if (earlier?.layer !== layer || earlier.alias.value === alias.value) return;
    const other = earlier.alias.source ? ` (${lineOf(earlier.alias.source)})` : "";
    this.problems.push({
      summary: `${level.key} has two aliases: "${earlier.alias.value}"${other} and "${alias.value}"`,
      hint: "Both keys name this LUN. Remove one of them.",
      source: alias.source,
    });
  }

  /** No alias that the file gives may end up on two LUNs. */
  finish(): void {
    const luns = [...this.goals.hierarchy.values()].flatMap((level) => {
      const wish = this.goals.valueGoal(level, "alias")?.saved;
      const saved = level.attributes.get("alias")?.saved ?? "";
      const alias = wish?.value ?? saved;
      return alias === "" || alias === RESET
        ? []
        : [{ device: level.key, alias, wish, isNew: alias !== saved }];
    });
    for (const [alias, holders] of groupBy(luns, (lun) => lun.alias)) {
      const declared = holders.filter(({ wish }) => wish);
      if (holders.length < 2 || (declared.length < 2 && !declared[0]?.isNew)) continue;
      this.problems.push({
        summary: `The alias "${alias}" would be on more than one LUN: ${listSome(
          holders.map(({ device }) => device),
          4,
        )}`,
        hint: "Give each LUN an alias of its own, or `default` to take it off the other.",
        source: declared.at(-1)?.wish?.source,
      });
    }
  }
}
