// The attributes of lunpaths, which are read only on demand.
import { MOST_UNASKED_READS, type ReadRequest } from "../../model/needs.js";
import type { Lun, Path, ReadOnDemand } from "../../model/observed.js";
import { withFactsMarked, type Attributes } from "../../model/values.js";
import { reads } from "../../scsimgr/reads.js";
import type { Reader } from "../reader.js";
import { outcomeOf } from "./attributes.js";

/** Up to so many paths are read one by one without trying the bulk read, whose form is not published. */
const FEWEST_FOR_BULK = 8;

/** By a path's address or name. A block can end between two attributes, so only the longest are trusted. */
async function readInBulk(reader: Reader): Promise<Map<string, Attributes>> {
  const { result: blocks } = await reader.attempt(reads.allLunpaths());
  const fullSize = blocks.reduce((most, { attributes }) => Math.max(most, attributes.size), 1);
  const whole = blocks.length > 1 ? blocks.filter(({ attributes }) => attributes.size === fullSize) : [];
  return new Map(
    whole.flatMap(({ subject, attributes }) => {
      const name = attributes.get("hw_path")?.current || /^[\w/.]+/.exec(subject ?? "")?.[0];
      return name ? [[name, withFactsMarked(attributes, "path")]] : [];
    }),
  );
}

/** What is known of the `needed` paths and, as far as `otherPaths` says, of the `others`. */
export async function readPathValues(
  reader: Reader,
  needed: Path[],
  others: Path[] = [],
  otherPaths?: ReadRequest["otherPaths"],
): Promise<Map<Path, ReadOnDemand>> {
  const known = new Map<Path, ReadOnDemand>();
  const lacking = (paths: Path[]): Path[] => paths.filter((path) => !known.get(path)?.attributes);
  const inBulk = async (): Promise<void> => {
    const blocks = await readInBulk(reader);
    for (const path of lacking([...needed, ...others])) {
      const attributes = blocks.get(path.address) ?? blocks.get(path.name);
      if (attributes) known.set(path, { attributes });
    }
  };
  const oneByOne = (paths: Path[]): Promise<unknown> =>
    Promise.all(
      paths.map(async (path) =>
        known.set(path, outcomeOf(await reader.attempt(reads.path(path.address)), "path")),
      ),
    );

  if (!otherPaths && needed.length <= FEWEST_FOR_BULK) {
    await oneByOne(needed);
    // A snapshot may hold them in its bulk reply alone.
    if (lacking(needed).length > 0) await inBulk();
    return known;
  }
  await inBulk();
  const rest = lacking(others);
  const areWorthIt = rest.length <= MOST_UNASKED_READS && (otherPaths === "if-few" || known.size > 0);
  await oneByOne([...lacking(needed), ...(otherPaths === "always" || areWorthIt ? rest : [])]);
  return known;
}

export function withPathValues(lun: Lun, known: Map<Path, ReadOnDemand>): Lun {
  if (!lun.paths.some((path) => known.has(path))) return lun;
  const renewed = (path: Path): Path => {
    const read = known.get(path);
    if (!read) return path;
    const { attributes, unreadable } = read;
    return { ...path, attributes, unreadable, mutedByDisable: unreadable && path.disabled };
  };
  return { ...lun, paths: lun.paths.map(renewed) };
}
