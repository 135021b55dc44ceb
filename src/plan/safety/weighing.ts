// Weights, and the policy that uses them, can take a LUN's I/O as a disable can.
import type { Change, Operation } from "../../generated/plan.js";
import { POLICY, WEIGHT } from "../../model/catalogue.js";
import { Forecast } from "../../model/forecast.js";
import type { Hierarchy, Level } from "../../model/hierarchy.js";
import { WEIGHTED } from "../../model/io.js";
import type { Lun, Observed, ReadOnDemand } from "../../model/observed.js";
import { parseNumber } from "../../model/values.js";
import { buildHierarchy } from "../../objects/hierarchy.js";
import { keyOf, keysOf, shownValues } from "../../objects/subjects.js";

const bearsOnIo = ({ attribute }: Change): boolean => attribute === WEIGHT || attribute === POLICY;

/** Whether the step could leave a LUN without I/O, and so must be judged on a fresh reading. */
export function mayTakeIo({ verb, changes }: Operation): boolean {
  return (
    verb === "disable" ||
    changes.some(({ attribute, after: { current } }) =>
      attribute === WEIGHT ? !parseNumber(current) : attribute === POLICY && current === WEIGHTED,
    )
  );
}

function lunsUnder(level: Level | undefined): Lun[] {
  return level?.lun ? [level.lun] : (level?.covers.flatMap(({ lun }) => lun ?? []) ?? []);
}

/** Follows the writes of weights and policies, one by one. */
export class Weighing {
  readonly writes: Operation[];
  private readonly hierarchy: Hierarchy;
  private readonly forecast = new Forecast();

  constructor(observed: Observed, operations: Operation[]) {
    this.writes = operations.filter(({ changes }) => changes.some(bearsOnIo));
    this.hierarchy =
      this.writes.length > 0 ? buildHierarchy(observed, keysOf(operations, "ddr_add")) : new Map();
  }

  /** The LUNs that a write can reach. */
  lunsOf({ object }: Operation): Lun[] {
    const level = this.hierarchy.get(keyOf(object));
    return lunsUnder(level && object.kind === "path" ? this.hierarchy.get(object.device) : level);
  }

  write({ verb, object, changes }: Operation): void {
    const level = this.hierarchy.get(keyOf(object));
    for (const { attribute, value } of changes.filter(bearsOnIo))
      if (level) this.forecast.write(level, attribute, value, verb === "save_attr");
  }

  writeAll(): this {
    for (const operation of this.writes) this.write(operation);
    return this;
  }

  /** The LUN with the policy and the weights that it has by now. Its paths keep their order. */
  view(lun: Lun): Lun {
    if (this.writes.length === 0) return lun;
    const renewed = <Holder extends ReadOnDemand>(holder: Holder, key: string, name: string): Holder => {
      const level = this.hierarchy.get(key);
      const values = level && this.forecast.valuesOf(level, name);
      if (!values || !holder.attributes || values.current === holder.attributes.get(name)?.current)
        return holder;
      return { ...holder, attributes: new Map(holder.attributes).set(name, values) };
    };
    return {
      ...renewed(lun, lun.device, POLICY),
      paths: lun.paths.map((path) => renewed(path, path.address, WEIGHT)),
    };
  }

  /** The LUNs whose weights decide whether these writes, or their undoing, are safe. */
  lunsToWeigh(observed: Observed): Lun[] {
    const mayMeanWeights = ({ object, changes }: Operation): boolean =>
      changes
        .flatMap(({ attribute, before, after }) =>
          attribute === POLICY ? [before, after, shownValues(observed, object, POLICY)] : [],
        )
        .some((values) => [values?.current, values?.default, values?.saved].includes(WEIGHTED));
    return this.writes.filter(mayMeanWeights).flatMap((operation) => this.lunsOf(operation));
  }
}
