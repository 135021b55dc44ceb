// The reads that only some files, commands and LUNs need.
import { isWeighted } from "../model/io.js";
import type { Lun, Needs, Observed, Path } from "../model/observed.js";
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
  const [known, ports] = await Promise.all([
    readPathValues(reader, pathsOf(isNeeded), others, needs.otherPaths),
    needs.ports ? readPorts(reader, luns) : observed.ports,
  ]);
  return { ...observed, ports, luns: new Map(luns.map((lun) => [lun.device, withPathValues(lun, known)])) };
}
