// The checks that one host answers by itself.
import {
  type Declared,
  type LunKey,
  type Redundancy,
  REDUNDANCY_KEYS,
  type RedundancyRule,
  type Selector,
} from "../../model/desired.js";
import { ioOfPath, isOpenAndDisabled, redundancyOf, usablePaths } from "../../model/io.js";
import type { PathView } from "../../model/observed.js";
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

/** For each matched LUN, each amount as the last entry that asks for it has it. */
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
      const amount = (key: keyof Redundancy): number | undefined =>
        isDoubtful ? Math.max(rule[key] ?? 0, earlier?.[key] ?? 0) : (rule[key] ?? earlier?.[key]);
      demands.set(lun.device, {
        paths: amount("paths"),
        active: amount("active"),
        hbas: amount("hbas"),
        fabrics: amount("fabrics"),
        source: rule.source,
        isDoubtful,
      });
    }
  }
  return demands;
}

const NOUNS = { paths: "path", active: "active path", hbas: "HBA", fabrics: "fabric" };

function amountsOf(paths: PathView[], fabrics: number): Redundancy {
  return {
    ...redundancyOf(paths),
    active: paths.filter(({ condition }) => condition !== "standby").length,
    fabrics,
  };
}

/** "2 usable paths (1 active) through 1 HBA on 1 fabric", as far as the demand asks. */
function amountsText(has: Redundancy, demand: Demand): string {
  const active = demand.active ? ` (${has.active} active)` : "";
  const fabrics = demand.fabrics ? ` on ${count(has.fabrics, "fabric")}` : "";
  return `${count(has.paths, "usable path")}${active} through ${count(has.hbas, "HBA")}${fabrics}`;
}

export function lowRedundancy(projection: Projection, demands: Demands, goals: Goals): Breach[] {
  return [...projection.host.luns.values()].flatMap((read): Breach[] => {
    const demand = demands.get(read.device);
    if (!demand) return [];
    const lun = projection.lun(read);
    const lack = (has: Redundancy): number =>
      REDUNDANCY_KEYS.reduce((sum, key) => sum + Math.max((demand[key] ?? 0) - has[key], 0), 0);
    const usable = isOpenAndDisabled(lun) && !goals.isMeantDisabled(lun.device) ? [] : usablePaths(lun);
    const sure = usable.filter((path) => ioOfPath(lun, path) === "yes");
    const surely = amountsOf(sure, goals.fabrics.count(sure).least);
    if (lack(surely) === 0) return [];
    const has = amountsOf(usable, goals.fabrics.count(usable).most);
    const wanted = REDUNDANCY_KEYS.flatMap((key) => (demand[key] ? count(demand[key], NOUNS[key]) : [])).join(
      " and ",
    );
    const breach = {
      code: "low-redundancy",
      object: lun.device,
      degree: lack(has),
      source: demand.source,
    } as const;
    if (lack(has) > 0 && !demand.isDoubtful)
      return [{ ...breach, message: `A LUN has ${amountsText(has, demand)}, and should have ${wanted}` }];
    const message = demand.isDoubtful
      ? `A LUN that cannot be read may be one that should have ${wanted}, and is sure of ${amountsText(surely, demand)}`
      : `A LUN should have ${wanted}, and the host shows only ${amountsText(surely, demand)} for sure`;
    return [{ ...breach, unjudged: true, message }];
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
      message: `The file declares nothing for these ${vendor === undefined ? description : `${vendor} ${product ?? ""}`} disks`,
      hint: "Add a scope for their vendor or product, or an entry under `luns`. One without values will do.",
      source,
    }));
}
