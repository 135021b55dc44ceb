// The checks that one host answers by itself.
import type { Declared, RedundancyRule } from "../../model/desired.js";
import { redundancyOf } from "../../model/io.js";
import { parseScope } from "../../model/scope.js";
import { Goals } from "../../plan/goals.js";
import type { Projection } from "../../plan/projection.js";
import { quietMatcher } from "../../plan/resolve/select.js";
import { count } from "../../util/text.js";
import type { Breach } from "./breach.js";

/** For each matched LUN, the last entry that asks for paths, and the last that asks for HBAs. */
export type Demands = Map<string, Omit<RedundancyRule, "match">>;

export function redundancyDemands(
  rules: RedundancyRule[],
  goals: Goals,
  onMatch: (rule: RedundancyRule) => void,
): Demands {
  const demands: Demands = new Map();
  const lunsOf = quietMatcher(goals);
  for (const rule of rules) {
    const luns = lunsOf(rule.match);
    if (luns.length > 0) onMatch(rule);
    for (const { device } of luns) {
      const earlier = demands.get(device);
      demands.set(device, {
        paths: rule.paths ?? earlier?.paths,
        hbas: rule.hbas ?? earlier?.hbas,
        source: rule.source,
      });
    }
  }
  return demands;
}

export function lowRedundancy(projection: Projection, demands: Demands): Breach[] {
  return [...projection.host.luns.values()].flatMap((lun): Breach[] => {
    const demand = demands.get(lun.device);
    if (!demand) return [];
    const [has, { paths = 0, hbas = 0, source }] = [redundancyOf(projection.lun(lun)), demand];
    const degree = Math.max(paths - has.paths, 0) + Math.max(hbas - has.hbas, 0);
    if (degree === 0) return [];
    const wanted = [paths > 0 && count(paths, "path"), hbas > 0 && count(hbas, "HBA")]
      .filter(Boolean)
      .join(" and ");
    const message = `A LUN has ${count(has.paths, "usable path")} through ${count(has.hbas, "HBA")}, and should have ${wanted}`;
    return [{ code: "low-redundancy", object: lun.device, degree, message, source }];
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
