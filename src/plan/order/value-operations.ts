import type { Change, Operation } from "../../generated/plan.js";
import { positionOf } from "../../model/diagnostics.js";
import type { Level } from "../../model/hierarchy.js";
import { RESET, sameValue, type AttributeValues } from "../../model/values.js";
import { writeValue } from "../../operations/attribute.js";
import { writeArgv } from "../../operations/types.js";
import { getOrAdd } from "../../util/grouping.js";
import type { Projection } from "../projection.js";
import type { ValueWrite } from "./value-writes.js";

interface Sample {
  lun: Level;
  before: AttributeValues | undefined;
  effect?: keyof Change["reach"];
}

/** Makes the operations for value writes, in the order given, and learns from the projected host what each does. */
export class ValueOperations {
  constructor(
    private readonly writes: Map<Level, ValueWrite[]>,
    private readonly projection: Projection,
  ) {}

  /** One `save_attr` and one `set_attr` at most. */
  of(level: Level, writes: ValueWrite[], phase: "write" | "reset"): Operation[] {
    return (["save", "set"] as const).flatMap((slot) => {
      const declarations = writes.flatMap((write) => (write[slot] ? [{ write, declared: write[slot] }] : []));
      if (declarations.length === 0) return [];
      const verb = slot === "save" ? "save_attr" : "set_attr";
      const { object } = level;
      const reached = { now: new Set<string>(), atNextOpen: new Set<string>() };
      const changes = declarations.map(
        ({ write: { name: attribute }, declared: { value, unchecked, source, reason } }): Change => ({
          attribute,
          value,
          unchecked,
          ...this.write(level, { attribute, value }, verb, reached),
          source: positionOf(source),
          reason,
        }),
      );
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
    change: Pick<Change, "attribute" | "value">,
    verb: Operation["verb"],
    reached: Record<"now" | "atNextOpen", Set<string>>,
  ): Pick<Change, "before" | "after" | "reach"> {
    const [name, forecast] = [change.attribute, this.projection.values];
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
    const { before, after } = writeValue(this.projection, level, change, verb);
    const written = after.current;
    if (level.object.kind === "path" && !sameValue(name, previous, written))
      reached.now.add(level.object.device);
    for (const siblings of samples.values())
      for (const sample of siblings.values()) sample.effect = this.effectOn(sample, name, written);

    const reach = { now: 0, atNextOpen: 0, keepOwn: 0 };
    for (const { key, sample } of luns) {
      if (sample.effect) reach[sample.effect]++;
      if (sample.effect && sample.effect !== "keepOwn") reached[sample.effect].add(key);
    }
    return { before, after, reach };
  }

  private effectOn({ lun, before }: Sample, name: string, written: string): Sample["effect"] {
    const after = this.projection.values.valuesOf(lun, name);
    if (!before || !after) return undefined;
    if (!sameValue(name, before.current, after.current)) return "now";
    const waits = after.default !== before.default && after.current !== after.default;
    if (waits && this.projection.values.inherits(lun, name)) return "atNextOpen";
    return sameValue(name, after.current, written) || this.willReset(lun, name) ? undefined : "keepOwn";
  }

  /** Whether a later step takes away the value that a LUN has for now. */
  private willReset(lun: Level, name: string): boolean {
    const owner = this.projection.values.ownerOf(lun, name);
    const write = owner && this.writes.get(owner)?.find((candidate) => candidate.name === name);
    return write?.save?.value === RESET && !write.set;
  }
}
