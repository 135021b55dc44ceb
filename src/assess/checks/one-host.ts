// The checks that one host answers by itself.
import type { Declared, LunKey, RedundancyRule, Selector } from "../../model/desired.js";
import { ioOfPath, isOpenAndDisabled, redundancyOf, usablePaths } from "../../model/io.js";
import { parseScope } from "../../model/scope.js";
import { Goals } from "../../plan/goals.js";
import type { Projection } from "../../plan/projection.js";
import { count } from "../../util/text.js";
import type { Breach } from "./breach.js";
import { matcherOf } from "./matcher.js";

interface Demand extends Omit<RedundancyRule, "match"> {
  /** The LUN cannot be read, so the entry may not be for it. */
  isDoubtful: boolean;
}

/** For each matched LUN, the last entry that asks for paths, and the last that asks for HBAs. */
export type Demands = Map<string, Demand>;

/** An entry, and each name in its lists, with the match that it alone would make. */
export function partsOfRule(
  rule: RedundancyRule,
): [part: RedundancyRule | Declared, match: Selector<LunKey>][] {
  const names = Object.entries(rule.match).flatMap(([key, list]) =>
    list.length > 1
      ? list.map((name): [Declared, Selector<LunKey>] => [name, { ...rule.match, [key]: [name] }])
      : [],
  );
  return [[rule, rule.match], ...names];
}

/** `onMatch` is told of each entry, and each name in a list, that fits a LUN. */
export function redundancyDemands(
  rules: RedundancyRule[],
  goals: Goals,
  onMatch: (part: object) => void,
): Demands {
  const demands: Demands = new Map();
  const lunsOf = matcherOf(goals);
  for (const rule of rules) {
    for (const [part, match] of partsOfRule(rule))
      if (Object.values(lunsOf(match)).some(({ length }) => length > 0)) onMatch(part);
    const { sure, maybe } = lunsOf(rule.match);
    for (const lun of [...sure, ...maybe]) {
      const [earlier, isDoubtful] = [demands.get(lun.device), maybe.includes(lun)];
      // An entry that may not be for the LUN cannot lower what another asks of it.
      const amount = (key: "paths" | "hbas"): number | undefined =>
        isDoubtful ? Math.max(rule[key] ?? 0, earlier?.[key] ?? 0) : (rule[key] ?? earlier?.[key]);
      demands.set(lun.device, {
        paths: amount("paths"),
        hbas: amount("hbas"),
        source: rule.source,
        isDoubtful,
      });
    }
  }
  return demands;
}

export function lowRedundancy(projection: Projection, demands: Demands, goals: Goals): Breach[] {
  return [...projection.host.luns.values()].flatMap((read): Breach[] => {
    const demand = demands.get(read.device);
    if (!demand) return [];
    const [lun, { paths = 0, hbas = 0, source, isDoubtful }] = [projection.lun(read), demand];
    const lack = (has: ReturnType<typeof redundancyOf>): number =>
      Math.max(paths - has.paths, 0) + Math.max(hbas - has.hbas, 0);
    const usable = isOpenAndDisabled(lun) && !goals.isMeantDisabled(lun.device) ? [] : usablePaths(lun);
    const [has, surely] = [
      redundancyOf(usable),
      redundancyOf(usable.filter((path) => ioOfPath(lun, path) === "yes")),
    ];
    if (lack(surely) === 0) return [];

    const wanted = [paths > 0 && count(paths, "path"), hbas > 0 && count(hbas, "HBA")]
      .filter(Boolean)
      .join(" and ");
    const amounts = (some: typeof has): string =>
      `${count(some.paths, "usable path")} through ${count(some.hbas, "HBA")}`;
    const breach = { code: "low-redundancy", object: lun.device, degree: lack(has), source } as const;
    if (isDoubtful)
      return [
        {
          ...breach,
          unjudged: true,
          message: `A LUN that cannot be read may be one that should have ${wanted}, and is sure of ${amounts(surely)}`,
        },
      ];
    if (lack(has) > 0)
      return [{ ...breach, message: `A LUN has ${amounts(has)}, and should have ${wanted}` }];
    return [
      {
        ...breach,
        unjudged: true,
        message: `A LUN should have ${wanted}, and the host shows only ${amounts(surely)} for sure`,
      },
    ];
  });
}

export function undeclaredProducts(goals: Goals, { source }: Declared<boolean>): Breach[] {
  const isVendors = (name: string): boolean => parseScope(name)?.vendor !== undefined;
  const declared = [...goals.scopes].flatMap(([name, { value }]) => (value && isVendors(name) ? name : []));
  const covered = new Set(
    declared.flatMap((name) => goals.hierarchy.get(name)?.covers.map(({ key }) => key) ?? []),
  );
  return [...goals.observed.luns.values()]
    .filter(
      ({ device, isDisk, gone }) => isDisk && !gone && !covered.has(device) && !goals.matchedLuns.has(device),
    )
    .map(({ device, vendor, product, description }) => ({
      code: "undeclared-product",
      object: device,
      degree: 1,
      message: `Nothing in the file speaks of these ${vendor === undefined ? description : `${vendor} ${product ?? ""}`} disks`,
      hint: "Add a scope for their vendor or product, or an entry under `luns`. One without values will do.",
      source,
    }));
}
