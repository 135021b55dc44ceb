import { DISK_SCOPE, scopeName, withPadding } from "../../model/scope.js";
import type { Attributes } from "../../model/values.js";
import { reads } from "../../scsimgr/reads.js";
import { groupBy } from "../../util/grouping.js";
import type { Reader } from "../reader.js";
import { attributesIn, requireAttributes } from "./attributes.js";

type Scope = [name: string, attributes: Attributes];

async function readIfThere(reader: Reader, name: string): Promise<Scope[]> {
  const attributes = attributesIn(await reader.attempt(reads.scope(name)));
  return attributes ? [[name, attributes]] : [];
}

/**
 * ddr_list may cut trailing blanks, and a name may have been registered without them. So a line can mean the
 * padded scope, or a useless one that looks the same; which of them exist is settled by reading them.
 */
async function readLookalikes(reader: Reader, padded: string, lines: string[]): Promise<Scope[]> {
  const reply = await reader.attempt(reads.scope(padded));
  // Only esdisk's scopes are known to have attributes: another driver's may answer with a header alone.
  const isBare = !padded.startsWith(DISK_SCOPE) && reply.status === 0 && reply.result.length > 0;
  const attributes = attributesIn(reply) ?? (isBare ? new Map<string, never>() : undefined);
  if (attributes && lines.length === 1) return [[padded, attributes]];
  const unpadded = [...new Set(lines)].filter((line) => line !== padded);
  const others = (await Promise.all(unpadded.map((name) => readIfThere(reader, name)))).flat();
  return attributes || others.length === 0
    ? [[padded, attributes ?? requireAttributes(reply)], ...others]
    : others;
}

export async function readListedScopes(reader: Reader): Promise<Map<string, Attributes>> {
  const { result: lines } = await reader.require(reads.scopeList());
  const scopes = await Promise.all(
    [...groupBy(lines, (line) => withPadding(line) ?? line)].map(
      async ([name, lookalikes]): Promise<Scope[]> => {
        if (withPadding(name) !== undefined) return readLookalikes(reader, name, lookalikes);
        // A malformed name covers no LUN, so it is worth reporting but not worth failing for.
        const read = await readIfThere(reader, name);
        return read.length > 0 ? read : [[name, new Map()]];
      },
    ),
  );
  return new Map(scopes.flat());
}

/** A driver's own scope can exist without being listed; esdisk's always does. */
export async function readDriverScopes(reader: Reader, drivers: string[]): Promise<Scope[]> {
  const names = [...new Set(drivers.map((driver) => scopeName({ driver })))];
  const scopes = await Promise.all(
    names.map(async (name): Promise<Scope[]> =>
      name === DISK_SCOPE
        ? [[name, requireAttributes(await reader.attempt(reads.scope(name)))]]
        : readIfThere(reader, name),
    ),
  );
  return scopes.flat();
}
