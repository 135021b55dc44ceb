// Decides which values must be written. The order and the effects are worked out in operations.ts and value-operations.ts.
import { waitsForReboot } from "../../model/catalogue.js";
import type { Declared } from "../../model/desired.js";
import { Forecast } from "../../model/forecast.js";
import { providerOf, type Level } from "../../model/hierarchy.js";
import {
  isSetting,
  RESET,
  runsInherited,
  sameValue,
  showsOwnValue,
  type AttributeValues,
} from "../../model/values.js";
import { anyHolds, type Cases } from "../../util/cases.js";
import { getOrAdd } from "../../util/grouping.js";
import type { Goals, ValueGoal } from "../goals.js";

/** The writes for one attribute of one object. A `save_attr` comes before a `set_attr`. */
export interface ValueWrite {
  name: string;
  save?: Declared;
  set?: Declared;
}

/** One attribute of one object, as a decision sees it. */
interface Situation {
  name: string;
  goal: ValueGoal;
  values: AttributeValues;
  /** Whether the plan may change the value that the object inherits. */
  parentMayMove: boolean;
  /** Whether a boot, after the plan's writes to wider levels, would give the object what it inherits. */
  bootsInherited: boolean;
}

/**
 * A reading cannot tell a value that is inherited from an own value that happens to be equal, nor whether this
 * release passes a scope's change on at once. Hence the cases that write a value which looks right.
 */
const MISSES_RUNNING_VALUE: Cases<[Situation, string]> = {
  "it runs another value": ({ name, values }, value) => !sameValue(name, values.current, value),
  "it may only inherit the value, and the parent moves": ({ name, values, parentMayMove }) =>
    parentMayMove && runsInherited(name, values),
};

const KEEPS_RUNNING_VALUE: Cases<[Situation]> = {
  "it runs a value that it does not inherit": ({ name, values }) => !runsInherited(name, values),
  "it may have an own value that does not show, and the parent moves": ({ parentMayMove }) => parentMayMove,
  "the apply that is being undone gave it an own value that does not show": ({ goal }) => goal.held === true,
};

const KEEPS_SAVED_VALUE: Cases<[Situation]> = {
  "a boot would not give it what it inherits": ({ bootsInherited }) => !bootsInherited,
  "a saved value would hold it back, and the parent moves": ({ values, parentMayMove }) =>
    values.saved !== "" && parentMayMove,
  "it had nothing saved before the apply that is being undone": ({ values, goal }) =>
    values.saved !== "" && goal.exact === true,
};

function mustSave(situation: Situation, { value }: Declared): boolean {
  const { name, goal, values } = situation;
  const decidesRunning = !goal.runtime && !waitsForReboot(name);
  return value === RESET
    ? anyHolds(KEEPS_SAVED_VALUE, situation) || (decidesRunning && anyHolds(KEEPS_RUNNING_VALUE, situation))
    : !sameValue(name, values.saved, value) ||
        (decidesRunning && anyHolds(MISSES_RUNNING_VALUE, situation, value));
}

/** A save also sets the running value, so after one the reading no longer counts. */
function mustSet(situation: Situation, { value }: Declared, save: Declared | undefined): boolean {
  return save
    ? !sameValue(situation.name, save.value, value)
    : anyHolds(MISSES_RUNNING_VALUE, situation, value);
}

function decide(situation: Situation): ValueWrite {
  const { saved, runtime } = situation.goal;
  const save = saved && mustSave(situation, saved) ? saved : undefined;
  const set = runtime && mustSet(situation, runtime, save) ? runtime : undefined;
  return { name: situation.name, save, set };
}

/** A scope's values are reset before it goes: what ddr_del does with them is unknown. */
function resetsOfDoomed(level: Level, { source, reason }: Declared<boolean>): ValueWrite[] {
  return [...level.attributes]
    .filter(([name, values]) => isSetting(name, values) && showsOwnValue(name, values))
    .map(([name]) => ({ name, save: { value: RESET, source, reason } }));
}

/** Is given the levels widest first, since what a level needs depends on the writes above it. */
class Decisions {
  readonly writes = new Map<Level, ValueWrite[]>();
  /** The values after the writes so far. Nothing inherits from a LUN, so those are left out. */
  private readonly forecast = new Forecast();

  constructor(private readonly goals: Goals) {}

  emptyScope(level: Level, presence: Declared<boolean>): void {
    this.writes.set(level, []);
    for (const reset of resetsOfDoomed(level, presence)) this.add(level, reset);
  }

  meetGoal(level: Level, name: string, goal: ValueGoal): void {
    const values = level.attributes.get(name);
    if (!values) return;
    // A new scope may bring back values that an earlier ddr_del left behind, so nothing is taken for granted.
    const parentMayMove = !level.exists || this.parentMayMove(level, name);
    const bootsInherited = this.forecast.savesNothingOfItsOwn(level, name);
    const write = decide({ name, goal, values, parentMayMove, bootsInherited });
    if (write.save ?? write.set) this.add(level, write);
  }

  private add(level: Level, write: ValueWrite): void {
    const { name, save, set } = write;
    getOrAdd(this.writes, level, () => []).push(write);
    if (save?.value === RESET) this.resetDoomedAbove(level, name, save);
    if (save && !level.lun) this.forecast.write(level, name, save.value, true);
    if (set && !level.lun) this.forecast.write(level, name, set.value, false);
  }

  private parentMayMove(level: Level, name: string): boolean {
    const provider = providerOf(level, name);
    const values = provider?.attributes.get(name);
    if (!provider || !values) return false;
    const write = this.writes.get(provider)?.find((candidate) => candidate.name === name);
    const value = (write?.set ?? write?.save)?.value;
    if (value !== undefined && value !== RESET) return !sameValue(name, value, values.current);
    return runsInherited(name, values) ? this.parentMayMove(provider, name) : value === RESET;
  }

  /** A reset takes what is inherited at its moment, so an unseen override on a scope that goes later must go first. */
  private resetDoomedAbove(level: Level, name: string, save: Declared): void {
    for (let above = providerOf(level, name); above; above = providerOf(above, name)) {
      const planned = this.goals.isDoomed(above) ? this.writes.get(above) : undefined;
      if (planned?.every((write) => write.name !== name) && this.parentMayMove(above, name))
        planned.push({ name, save });
    }
  }
}

/** The writes of each level, widest first. */
export function decideValueWrites(goals: Goals): Map<Level, ValueWrite[]> {
  const decisions = new Decisions(goals);
  for (const level of goals.hierarchy.values()) {
    const presence = goals.scopes.get(level.key);
    if (presence?.value === false) decisions.emptyScope(level, presence);
    else for (const [name, goal] of goals.values.get(level) ?? []) decisions.meetGoal(level, name, goal);
  }
  return decisions.writes;
}
