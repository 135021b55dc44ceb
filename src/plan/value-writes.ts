// Decides which values must be written. The order and the effects are worked out in operations.ts and rehearsal.ts.
import { waitsForReboot } from "../model/catalogue.js";
import type { Wish } from "../model/desired.js";
import { getOrAdd } from "../model/grouping.js";
import { providerOf, type Level } from "../model/hierarchy.js";
import {
  isSetting,
  RESET,
  runsInherited,
  sameValue,
  savesNothingOfItsOwn,
  type Reading,
} from "../model/values.js";
import type { Goals, ValueGoal } from "./goals.js";

/** The writes for one attribute of one object. A `save_attr` comes before a `set_attr`. */
export interface ValueWrite {
  name: string;
  save?: Wish;
  set?: Wish;
}

/**
 * A reading cannot tell a value that is inherited from an own value that happens to be equal, nor whether this
 * release passes a scope's change on at once. So when the parent may move, such a value is written regardless.
 */
function decide(
  name: string,
  goal: ValueGoal,
  reading: Reading,
  parentMayMove: boolean,
): Omit<ValueWrite, "name"> {
  const { saved, runtime } = goal;
  const runs = ({ value }: Wish): boolean =>
    sameValue(name, reading.current, value) && !(parentMayMove && runsInherited(name, reading));

  const savingSetsRunning = !runtime && !waitsForReboot(name);
  let mustSave = false;
  if (saved?.value === RESET) {
    const keepsSaved =
      reading.saved !== "" && (goal.exact === true || parentMayMove || !savesNothingOfItsOwn(name, reading));
    mustSave = keepsSaved || (savingSetsRunning && (parentMayMove || !runsInherited(name, reading)));
  } else if (saved) {
    mustSave = !sameValue(name, reading.saved, saved.value) || (savingSetsRunning && !runs(saved));
  }
  const mustSet =
    runtime && (mustSave && saved ? !sameValue(name, saved.value, runtime.value) : !runs(runtime));
  return { save: mustSave ? saved : undefined, set: mustSet ? runtime : undefined };
}

/** A scope's values are reset before it goes: what ddr_del does with them is unknown. */
function resetsOfDoomed(level: Level, { source, reason }: Wish<boolean>): { name: string; save: Wish }[] {
  return [...level.attributes]
    .filter(
      ([name, reading]) =>
        isSetting(name, reading) && (reading.saved !== "" || !runsInherited(name, reading)),
    )
    .map(([name]) => ({ name, save: { value: RESET, source, reason } }));
}

/** The writes of each level, widest first. */
export function decideValueWrites(goals: Goals): Map<Level, ValueWrite[]> {
  const writes = new Map<Level, ValueWrite[]>();

  const parentMayMove = (level: Level, name: string): boolean => {
    const provider = providerOf(level, name);
    const reading = provider?.attributes.get(name);
    if (!provider || !reading) return false;
    const write = writes.get(provider)?.find((candidate) => candidate.name === name);
    const value = (write?.set ?? write?.save)?.value;
    if (value !== undefined && value !== RESET) return !sameValue(name, value, reading.current);
    if (!runsInherited(name, reading)) return value === RESET;
    return parentMayMove(provider, name);
  };

  // A reset takes what is inherited at its moment, so an unseen override on a scope that goes later must go first.
  const resetDoomedAbove = (level: Level, name: string, save: Wish): void => {
    for (let above = providerOf(level, name); above; above = providerOf(above, name)) {
      const planned = goals.isDoomed(above) && parentMayMove(above, name) ? writes.get(above) : undefined;
      if (planned?.every((write) => write.name !== name)) planned.push({ name, save });
    }
  };

  for (const level of goals.hierarchy.values()) {
    const presence = goals.scopes.get(level.key);
    if (presence && goals.isDoomed(level)) {
      const resets = resetsOfDoomed(level, presence);
      writes.set(level, resets);
      for (const { name, save } of resets) resetDoomedAbove(level, name, save);
      continue;
    }
    for (const [name, goal] of goals.values.get(level) ?? []) {
      const reading = level.attributes.get(name);
      // A new scope may bring back values that an earlier ddr_del left behind, so nothing is taken for granted.
      const write = reading && decide(name, goal, reading, !level.exists || parentMayMove(level, name));
      if (write?.save ?? write?.set) getOrAdd(writes, level, () => []).push({ name, ...write });
      if (write?.save?.value === RESET) resetDoomedAbove(level, name, write.save);
    }
  }
  return writes;
}
