// The reads that only some files, commands and LUNs need.
import { isWeighted } from "../model/io.js";
import type { Lun, Needs, Observed, Path } from "../model/observed.js";
import { readIdentifier } from "./identifiers.js";
import { readPathValues, readPorts, withPathValues } from "./path-values.js";
import type { Reader } from "./reader.js";

export async function readFurther(reader: Reader, observed: Observed, needs: Needs): Promise<Observed> {
  const asked = needs.further?.(observed) ?? {};
  const weighed = new Set(asked.pathValues);
  const luns = [...observed.luns.values()];
  const isNeeded = (lun: Lun): boolean => isWeighted(lun) || weighed.has(lun.device);
  const pathsOf = (keep: (lun: Lun) => boolean): Path[] =>
    luns.flatMap((lun) => (keep(lun) && !lun.gone ? lun.paths : []));
  const others = needs.otherPaths ? pathsOf((lun) => !isNeeded(lun)) : [];
  const identified = new Set(asked.identifiers);
  const [known, ports, identifiers] = await Promise.all([
    readPathValues(reader, pathsOf(isNeeded), others, needs.otherPaths),
    needs.ports ? readPorts(reader, luns) : observed.ports,
    Promise.all(
      luns.map(async (lun) => (identified.has(lun.device) ? readIdentifier(reader, lun) : undefined)),
    ),
  ]);
  const completed = luns.map((lun, index) => {
    const identifier = identifiers[index];
    return withPathValues(identifier ? { ...lun, identifier } : lun, known);
  });
  return { ...observed, ports, luns: new Map(completed.map((lun) => [lun.device, lun])) };
}
