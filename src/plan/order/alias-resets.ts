// HP-UX takes a hardware path alias only if the object has none of the other kind, and no other object has the name.
import { PATH_ALIASES } from "../../model/catalogue.js";
import type { Level } from "../../model/hierarchy.js";
import { RESET } from "../../model/values.js";
import { getOrAdd } from "../../util/grouping.js";
import type { ValueWrite } from "./value-writes.js";

/**
 * Takes out of `writes` the resets of hardware path aliases, which must come before any is given. An object that is
 * renamed gets such a reset too, if its old name goes to another.
 */
export function takeAliasResets(writes: Map<Level, ValueWrite[]>): [Level, ValueWrite[]][] {
  const all = [...writes].flatMap(([level, some]) =>
    some.flatMap((write) =>
      PATH_ALIASES.includes(write.name) && !(write.save ?? write.set)?.unchecked ? { level, write } : [],
    ),
  );
  const takers = new Map(
    all.flatMap(({ level, write: { save, set } }) => [save, set].map((each) => [each?.value, level])),
  );
  const resets = new Map<Level, ValueWrite[]>();
  for (const { level, write } of all) {
    const { name, save, set } = write;
    const { current = "", saved = "" } = level.attributes.get(name) ?? {};
    const losesName = [current, saved].some((old) => (takers.get(old) ?? level) !== level);
    if (save?.value !== RESET && !losesName) continue;
    getOrAdd(resets, level, () => []).push({ name, save: { ...(save ?? set), value: RESET } });
    if (save?.value === RESET) write.save = undefined;
    // The reset also takes the saved name, which is to stay.
    else if (!save && saved !== "") write.save = { ...set, value: saved };
  }
  return [...resets];
}
