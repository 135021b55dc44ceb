// The attributes of what lunpaths start or end at, which are read only on demand.
import { isUsable } from "../../model/io.js";
import { targetPathOf } from "../../model/names/addresses.js";
import { isListed, type ReadList } from "../../model/needs.js";
import type { Endpoint, EndpointSubject, Observed, Path } from "../../model/observed.js";
import { ENDPOINT_NAMES, endpointKindOf } from "../../objects/kinds.js";
import { keyOf } from "../../objects/subjects.js";
import { reads } from "../../scsimgr/reads.js";
import { groupBy } from "../../util/grouping.js";
import type { Reader } from "../reader.js";
import { outcomeOf } from "./attributes.js";

/** Tries each hardware path to it until one answers. */
async function readEndpoint(
  reader: Reader,
  routes: [EndpointSubject, ...EndpointSubject[]],
): Promise<Endpoint> {
  let first: Endpoint | undefined;
  for (const [object] of groupBy(routes, ({ path }) => path).values()) {
    const endpoint = {
      object,
      ...outcomeOf(await reader.attempt(reads.path(object.path)), object.kind),
    };
    if (endpoint.attributes) return endpoint;
    first ??= endpoint;
  }
  return first ?? { object: routes[0] };
}

/** The host's endpoints, with the listed kinds read anew. */
export async function readEndpoints(
  reader: Reader,
  { luns, endpoints }: Pick<Observed, "luns" | "endpoints">,
  list: ReadList,
): Promise<Observed["endpoints"]> {
  const kinds = ENDPOINT_NAMES.filter((kind) => isListed(list, kind));
  if (kinds.length === 0) return endpoints;
  // One lunpath stands for its target path, and one that works if there is any.
  const samples = new Map<string, Path>();
  for (const path of [...luns.values()].flatMap((lun) => lun.paths)) {
    const targetPath = targetPathOf(path.address);
    const known = samples.get(targetPath);
    if (!known || (!isUsable(known) && isUsable(path))) samples.set(targetPath, path);
  }
  const paths = [...samples.values()];
  const read = await Promise.all(
    kinds.flatMap((kind) => {
      const through = ({ address }: Path): EndpointSubject => endpointKindOf({ kind }).ofLunpath(address);
      return [...groupBy(paths, (path) => keyOf(through(path))).values()].map((own) =>
        // A hardware path with a lunpath that works is likelier to answer.
        readEndpoint(reader, [
          through(own.find(isUsable) ?? own[0]),
          ...[...own.filter(isUsable), ...own].map(through),
        ]),
      );
    }),
  );
  const kept = [...endpoints.values()].filter(({ object }) => !kinds.includes(object.kind));
  return new Map([...kept, ...read].map((endpoint) => [keyOf(endpoint.object), endpoint]));
}
