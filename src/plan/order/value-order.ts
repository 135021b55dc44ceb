// The order of value writes that depend on each other.
//
//   This value          is used by                       and is written
//   wrr_path_weight     load_bal_policy=weighted_rr      before it, or after it if the LUN leaves that policy
//   preferred_path      load_bal_policy=preferred_path   likewise
//   pref_tport          load_bal_policy=pref_tport       likewise
//   tport_max_qdepth    tport_qdepth_enable=true         likewise
//   tport_qdepth_enable tport_qd_dyn=true                likewise
import { PATH_ALIASES, POLICY, PORT_CAP, PORT_CAP_ENABLE, WEIGHT } from "../../model/catalogue.js";
import type { Level } from "../../model/hierarchy.js";
import { isZero, RESET, sameValue } from "../../model/values.js";
import type { ValueWrite } from "./value-writes.js";

const USES: [used: string, user: string, when: string][] = [
  ["preferred_path", POLICY, "preferred_path"],
  ["pref_tport", POLICY, "pref_tport"],
  [PORT_CAP, PORT_CAP_ENABLE, "true"],
  [PORT_CAP_ENABLE, "tport_qd_dyn", "true"],
];

/** The values that a write makes its object run, in turn. */
function valuesOn({ attributes }: Level, { name, save, set }: ValueWrite): string[] {
  return [save, set].flatMap((declared) =>
    declared?.value === RESET ? (attributes.get(name)?.default ?? "") : (declared?.value ?? []),
  );
}

/** The pairs of one object's writes that must keep their order. */
function precedences(level: Level, writes: ValueWrite[]): [ValueWrite, ValueWrite][] {
  if (writes.length === 1) return [];
  // Saving an alias can overwrite the hardware path alias.
  const alias = writes.find(({ name }) => name === "alias");
  const afterAlias = writes.flatMap((write): [ValueWrite, ValueWrite][] =>
    alias && PATH_ALIASES.includes(write.name) ? [[alias, write]] : [],
  );
  return afterAlias.concat(
    USES.flatMap(([usedName, userName, when]): [ValueWrite, ValueWrite][] => {
      const [used, user] = [usedName, userName].map((wanted) => writes.find(({ name }) => name === wanted));
      if (!used || !user) return [];
      const isOn = (value = ""): boolean => sameValue(userName, value, when);
      if (valuesOn(level, user).some(isOn)) return [[used, user]];
      return isOn(level.attributes.get(userName)?.current) ? [[user, used]] : [];
    }),
  );
}

/** One object's writes in groups, each of which is one `save_attr` and then one `set_attr`. */
export function groupsInOrder(level: Level, writes: ValueWrite[]): ValueWrite[][] {
  const pairs = precedences(level, writes);
  const earlierThan = (write: ValueWrite): ValueWrite[] =>
    pairs.flatMap(([first, second]) => (second === write ? first : []));
  const withEarlier = (write: ValueWrite): ValueWrite[] => [
    ...earlierThan(write).flatMap(withEarlier),
    write,
  ];
  const groups: ValueWrite[][] = [];
  for (const write of new Set(writes.flatMap(withEarlier))) {
    const group = groups.at(-1);
    const wouldOvertake =
      write.save && earlierThan(write).some((other) => other.set && group?.includes(other));
    if (group && !wouldOvertake) group.push(write);
    else groups.push([write]);
  }
  return groups;
}

/** Make before break: weights that are never 0, then those that pass through 0, then those that end there. */
export function weightRank(level: Level, writes: ValueWrite[]): number {
  const zeros = writes.flatMap((write) => (write.name === WEIGHT ? valuesOn(level, write).map(isZero) : []));
  return zeros.at(-1) ? 2 : Number(zeros.includes(true));
}
