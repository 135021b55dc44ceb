// The reads that only some files, commands and LUNs need.
import { mayBeWeighted } from "../../model/io.js";
import { keysListed, type ReadRequest, type Topic } from "../../model/needs.js";
import type { Lun, Observed, Path } from "../../model/observed.js";
import { reads } from "../../scsimgr/reads.js";
import type { Reader } from "../reader.js";
import { readEndpoints } from "./endpoints.js";
import { readIdentifier } from "./identifiers.js";
import { readPathValues, withPathValues } from "./path-values.js";

async function withCounts(reader: Reader, path: Path): Promise<Path> {
  const { result, status, quote } = await reader.attempt(reads.counters(path.address));
  return { ...path, counts: { ...(status === 0 ? result : {}), quote } };
}

export async function readOnDemand(
  reader: Reader,
  observed: Observed,
  needs: ReadRequest,
): Promise<Observed> {
  const list = [...needs.list, ...(needs.onDemand?.(observed) ?? [])];
  const luns = new Map(observed.luns);
  const lunsOf = (topic: Topic): Lun[] => keysListed(list, topic).flatMap((device) => luns.get(device) ?? []);

  const present = [...luns.values()].filter(({ gone }) => !gone);
  const weighed = new Set([...lunsOf("pathValues"), ...present.filter(mayBeWeighted)]);
  const pathsOf = (needed: boolean): Path[] =>
    present.flatMap((lun) => (weighed.has(lun) === needed ? lun.paths : []));
  const [known, endpoints] = await Promise.all([
    readPathValues(reader, pathsOf(true), needs.otherPaths ? pathsOf(false) : [], needs.otherPaths),
    readEndpoints(reader, observed, list),
  ]);
  for (const lun of known.size > 0 ? present : []) luns.set(lun.device, withPathValues(lun, known));

  await Promise.all(
    lunsOf("identifier").map(async (lun) =>
      luns.set(lun.device, { ...lun, identifier: await readIdentifier(reader, lun) }),
    ),
  );
  for (const lun of lunsOf("counters"))
    luns.set(lun.device, {
      ...lun,
      paths: await Promise.all(lun.paths.map((path) => withCounts(reader, path))),
    });
  return { ...observed, endpoints, luns };
}
