import type { Change, Operation } from "../../generated/plan.js";
import { positionOf } from "../../model/failure.js";
import { Forecast } from "../../model/forecast.js";
import type { Level } from "../../model/hierarchy.js";
import { RESET, sameValue, type AttributeValues } from "../../model/values.js";
import { writeArgv } from "../../scsimgr/writes.js";
import { getOrAdd } from "../../util/grouping.js";
import type { ValueWrite } from "./value-writes.js";

const NO_VALUES: AttributeValues = { current: "", default: "", saved: "" };

interface Sample {
  lun: Level;
  before: AttributeValues | undefined;
  effect?: keyof Change["reach"];
}

/** Runs value writes on a forecast, in the order given, to learn what each does. */
export class Rehearsal {
  readonly forecast = new Forecast();

  constructor(private readonly writes: Map<Level, ValueWrite[]>) {}

  /** One `save_attr` and one `set_attr` at most. */
  operations(level: Level, writes: ValueWrite[], phase: "write" | "reset"): Operation[] {
    return (["save", "set"] as const).flatMap((slot) => {
      const declarations = writes.flatMap((write) => (write[slot] ? [{ write, declared: write[slot] }] : []));
      if (declarations.length === 0) return [];
      const verb = slot === "save" ? "save_attr" : "set_attr";
      const { object } = level;
      const reached = { now: new Set<string>(), atNextOpen: new Set<string>() };
      const changes = declarations.map(({ write, declared }): Change => {
        const afterOwnSave = slot === "set" && write.save !== undefined;
        const before =
          (afterOwnSave ? this.forecast.valuesOf(level, write.name) : level.attributes.get(write.name)) ??
          NO_VALUES;
        const reach = this.write(level, write.name, declared.value, slot === "save", reached);
        const after = this.forecast.valuesOf(level, write.name) ?? NO_VALUES;
        return {
          attribute: write.name,
          value: declared.value,
          unchecked: declared.unchecked,
          before,
          after,
          reach,
          source: positionOf(declared.source),
          reason: declared.reason,
        };
      });
      const { source, reason } = changes[0] ?? {};
      const argv = writeArgv({ verb, object, changes });
      return [
        {
          argv,
          verb,
          phase,
          object,
          changes,
          risks: [],
          luns: [...reached.now],
          lunsAtNextOpen: [...reached.atNextOpen],
          source,
          reason,
        },
      ];
    });
  }

  private write(
    level: Level,
    name: string,
    value: string,
    save: boolean,
    reached: Record<"now" | "atNextOpen", Set<string>>,
  ): Change["reach"] {
    const { forecast } = this;
    // LUNs that share a parent and a reading, and have no write of their own, fare alike: one stands for all.
    const samples = new Map<Level | undefined, Map<AttributeValues | Level | undefined, Sample>>();
    const luns = (level.lun ? [level] : level.covers).map((lun) => {
      const likeness = this.writes.has(lun) ? lun : lun.attributes.get(name);
      const siblings = getOrAdd(samples, lun.parent, () => new Map());
      return {
        key: lun.key,
        sample: getOrAdd(siblings, likeness, () => ({ lun, before: forecast.valuesOf(lun, name) })),
      };
    });
    const previous = forecast.valuesOf(level, name)?.current ?? "";
    forecast.write(level, name, value, save);
    const written = forecast.valuesOf(level, name)?.current ?? "";
    if (level.object.kind === "path" && !sameValue(name, previous, written))
      reached.now.add(level.object.device);
    for (const siblings of samples.values())
      for (const sample of siblings.values()) sample.effect = this.effectOn(sample, name, written);

    const reach = { now: 0, atNextOpen: 0, keepOwn: 0 };
    for (const { key, sample } of luns) {
      if (sample.effect) reach[sample.effect]++;
      if (sample.effect && sample.effect !== "keepOwn") reached[sample.effect].add(key);
    }
    return reach;
  }

  private effectOn({ lun, before }: Sample, name: string, written: string): Sample["effect"] {
    const after = this.forecast.valuesOf(lun, name);
    if (!before || !after) return undefined;
    if (!sameValue(name, before.current, after.current)) return "now";
    const waits = after.default !== before.default && after.current !== after.default;
    if (waits && this.forecast.inherits(lun, name)) return "atNextOpen";
    return sameValue(name, after.current, written) || this.willReset(lun, name) ? undefined : "keepOwn";
  }

  /** Whether a later step takes away the value that a LUN has for now. */
  private willReset(lun: Level, name: string): boolean {
    const owner = this.forecast.ownerOf(lun, name);
    const write = owner && this.writes.get(owner)?.find((candidate) => candidate.name === name);
    return write?.save?.value === RESET && !write.set;
  }
}
