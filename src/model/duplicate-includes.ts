import { getOrAdd } from "../util/grouping.js";
import { showValue } from "../util/text.js";
import type { Declared, Desired } from "./desired.js";
import { lineOf, type Warning } from "./diagnostics.js";

/**
 * Later wins, also where the later is a file or group that applies a second time. That overrides what was said
 * in between, which is seldom meant.
 */
export class DuplicateIncludes {
  private readonly declarations = new Map<string, { name: string; all: Declared<unknown>[] }>();

  /** `place` says which object the setting belongs to. Call it in the order in which the declarations apply. */
  note(place: string, name: string, declared: Declared<unknown>): void {
    getOrAdd(this.declarations, `${place}\n${name}`, () => ({ name, all: [] })).all.push(declared);
  }

  warnings(): Warning[] {
    const show = ({ value, source }: Declared<unknown>): string =>
      `${showValue(String(value))}${source ? ` (${lineOf(source)})` : ""}`;
    const warnings = [...this.declarations.values()].flatMap(({ name, all }) => {
      const firstTimes = [...new Set(all)];
      const [winner, meant] = [all.at(-1), firstTimes.at(-1)];
      if (!winner || !meant || winner.value === meant.value) return [];
      return `${name} ${show(winner)} applies a second time, and so overrides ${show(meant)}. Include each file, and list each group, only once.`;
    });
    return [...new Set(warnings)].map((summary) => ({ code: "duplicate-include", summary }));
  }
}

export function hasDuplicates(desired: Desired): boolean {
  return new Set(desired).size < desired.length;
}
