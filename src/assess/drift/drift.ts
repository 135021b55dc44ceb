import type { Difference, Operation, Plan, RebootChange, Subject } from "../../generated/plan.js";
import { IDENTIFIER } from "../../model/device-identifier.js";
import { Forecast } from "../../model/forecast.js";
import type { Level } from "../../model/hierarchy.js";
import { DISK_SCOPE } from "../../model/scope.js";
import { isSetting, RESET, runsInherited, sameValue, type AttributeValues } from "../../model/values.js";
import { keyOf, nameOf, partKey } from "../../objects/subjects.js";
import { isIdentifierWrite } from "../../operations/identifier.js";
import type { Goals, ValueGoal } from "../../plan/goals.js";
import { getOrAdd } from "../../util/grouping.js";
import type { Coverage, Port } from "../ports.js";
import { changeAtBoot } from "../reboot.js";
import type { SinglePoint } from "../what-if.js";
import type { LunGroup } from "./topology.js";

/** What the JSON leaves out, because only pictures and test cases need it. */
export interface HostDetail {
  luns: number;
  /** How many objects the file speaks for, by setting. */
  settings: Map<string, number>;
  /** How many LUNs do not run a setting that is meant for them. */
  missed: Map<string, number>;
  topology: LunGroup[];
  points: SinglePoint[];
}

export interface DriftReport {
  plan: Plan;
  strict: boolean;
  ports: { port: Port; limit?: number }[];
  coverage: Coverage;
  /** By host name. A host that was not read has none. */
  details: Map<string, HostDetail>;
}

function differenceKind(
  level: Level,
  name: string,
  { saved, runtime }: ValueGoal,
  now: AttributeValues,
): Difference["kind"] | undefined {
  const running = runtime?.value ?? saved?.value ?? RESET;
  const runsRight = running === RESET ? runsInherited(name, now) : sameValue(name, now.current, running);
  if (!saved) return runsRight ? undefined : "wrong";
  const savedRight =
    saved.value === RESET
      ? new Forecast().savesNothingOfItsOwn(level, name)
      : sameValue(name, now.saved, saved.value);
  if (runsRight) return savedRight ? undefined : "unsaved";
  return savedRight ? "overridden" : "wrong";
}

/** How the host differs from its goals today. A write that only holds a value while its parent moves is no difference. */
export function differencesOf(goals: Goals, operations: Operation[]): Difference[] {
  const differences = new Map<string, Difference>();
  for (const operation of operations) {
    const { object, changes, before, after, source } = operation;
    if (before && after)
      differences.set(partKey(object), {
        kind: "state",
        object,
        setting: "state",
        wanted: after,
        running: before,
        source,
      });
    for (const {
      value: wanted,
      before: { current: running, saved },
    } of isIdentifierWrite(operation) ? changes : [])
      differences.set(partKey(object, IDENTIFIER), {
        kind: "wrong",
        object,
        setting: IDENTIFIER,
        wanted,
        running,
        saved,
        source,
      });
    const level = goals.hierarchy.get(keyOf(object));
    for (const { attribute, source: line } of changes) {
      const now = level?.attributes.get(attribute);
      const goal = level && !goals.isDoomed(level) ? goals.valueGoal(level, attribute) : undefined;
      const kind = level && now && goal && differenceKind(level, attribute, goal, now);
      if (!kind) continue;
      const wanted = (kind === "unsaved" ? goal.saved : (goal.runtime ?? goal.saved))?.value ?? RESET;
      differences.set(partKey(object, attribute), {
        kind,
        object,
        setting: attribute,
        wanted,
        running: now.current,
        saved: now.saved,
        source: line,
      });
    }
  }
  return [...differences.values()];
}

/** What a boot would change on the host as it is now. */
export function rebootChanges(goals: Goals): RebootChange[] {
  const today = new Forecast();
  const changes: RebootChange[] = [];
  for (const level of goals.managedLevels()) {
    for (const [attribute, values] of level.exists ? level.attributes : []) {
      const afterBoot = changeAtBoot(today, level, attribute, values);
      if (afterBoot !== undefined && (values.saved !== "" || !goals.mayBeBuiltIn(level, attribute)))
        changes.push({ object: level.object, attribute, running: values.current, afterBoot });
    }
  }
  return changes;
}

/** A name that all LUNs, or all paths, share for one setting, and that is the same on every host. */
export function settingLabel(object: Subject, setting: string): string {
  const owner = object.kind === "lun" ? "LUNs" : object.kind === "path" ? "paths" : nameOf(object);
  return `${owner}: ${setting}`;
}

/** How many objects the file speaks for, by setting. */
export function declaredSettings({
  values,
  scopes,
  states,
  identifiers,
  observed,
}: Goals): Map<string, number> {
  const counts = new Map<string, { objects: number }>();
  const add = (object: Subject, setting: string): number =>
    getOrAdd(counts, settingLabel(object, setting), () => ({ objects: 0 })).objects++;
  for (const scope of scopes.keys()) if (scope !== DISK_SCOPE) add({ kind: "scope", scope }, "state");
  for (const [level, goals] of values) for (const name of goals.keys()) add(level.object, name);
  for (const device of identifiers.keys()) add({ kind: "lun", device, wwid: "" }, IDENTIFIER);
  for (const key of states.keys())
    add({ kind: observed.luns.has(key) ? "lun" : "path", path: key, device: key, wwid: "" }, "state");
  return new Map([...counts].map(([label, { objects }]) => [label, objects]));
}

/** By setting of the stack or a scope: how many LUNs run another value, though the file gives them none. */
export function missedSettings(goals: Goals): Map<string, number> {
  const missed = new Map<string, number>();
  for (const [level, values] of goals.values) {
    for (const name of level.covers.length > 0 ? values.keys() : []) {
      const passedOn = level.attributes.get(name)?.current ?? "";
      const misses = (lun: Level): boolean => {
        const shown = lun.attributes.get(name);
        if (!shown || !isSetting(name, shown) || goals.isDeclaredBelow(lun, level, name)) return false;
        return !sameValue(name, shown.current, passedOn);
      };
      missed.set(settingLabel(level.object, name), level.covers.filter(misses).length);
    }
  }
  return missed;
}
