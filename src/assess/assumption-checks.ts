import { catalogue } from "../model/catalogue.js";
import { providerOf } from "../model/hierarchy.js";
import type { Observed } from "../model/observed.js";
import { isSetting, sameValue } from "../model/values.js";
import { buildHierarchy } from "../objects/hierarchy.js";
import { mayHaveBuiltIns } from "../objects/scope.js";
import { groupBy } from "../util/grouping.js";
import { count, listSome, showValue } from "../util/text.js";

/** Where a host differs from what scsicfg knows or assumes. */
export interface AssumptionChecks {
  /** Settable attributes that the catalogue lacks, with their levels. */
  uncatalogued: string[];
  /** What speaks against trusting a plan for this host. */
  doubts: string[];
  /** How many values are not inherited as assumed. */
  unexplained: number;
}

export function checkAssumptions(observed: Observed): AssumptionChecks {
  const unknown = new Map<string, Set<string>>();
  const unexplained: string[] = [];
  for (const level of buildHierarchy(observed).values()) {
    for (const [name, values] of level.attributes) {
      if (!isSetting(name, values) || (mayHaveBuiltIns(level.object) && catalogue.has(name))) continue;
      if (!catalogue.has(name))
        unknown.set(name, (unknown.get(name) ?? new Set<string>()).add(level.object.kind));
      const provider = providerOf(level, name);
      const provided = provider?.attributes.get(name)?.current;
      if (provided === undefined || sameValue(name, provided, values.default)) continue;
      unexplained.push(
        `${level.key} inherits ${name} ${showValue(values.default)}, and ${provider?.key ?? ""} has ${showValue(provided)}`,
      );
    }
  }
  const luns = [...observed.luns.values()];
  const unclear = luns.flatMap(({ paths }) =>
    paths.filter((path) => path.condition === "unknown" && !path.disabled).map(({ address }) => address),
  );
  const unreadable = groupBy(
    luns.filter((lun) => lun.unreadable),
    (lun) => lun.unreadable?.at(-1) ?? "no output",
  );
  return {
    uncatalogued: [...unknown].map(([name, levels]) => `${name} (${[...levels].join(", ")})`),
    unexplained: unexplained.length,
    doubts: [
      ...[...unreadable].map(
        ([said, some]) =>
          `${listSome(
            some.map(({ device }) => device),
            5,
          )} cannot be read: ${said}`,
      ),
      ...(unclear.length > 0
        ? [
            `The state of ${count(unclear.length, "path")} is not understood, and counts as not usable: ${listSome(unclear, 3)}`,
          ]
        : []),
      ...(unexplained.length > 0
        ? [
            `Inheritance is not as assumed, so a plan's counts of LUNs may be off: ${listSome(unexplained, 3)}`,
          ]
        : []),
    ],
  };
}
