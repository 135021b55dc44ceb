import { catalogue, isCataloguedAt, type LevelKind } from "../../model/catalogue.js";
import { Failure } from "../../model/diagnostics.js";
import type { Settings } from "../../model/observed.js";
import { parseScope } from "../../model/scope.js";
import type { Attributes } from "../../model/values.js";
import type { AttributeBlock } from "../../scsimgr/parse-attributes.js";
import { commandLine } from "../../scsimgr/quoting.js";
import { onlyAttribute, reads, type Read } from "../../scsimgr/reads.js";
import type { Reader } from "../reader.js";
import { attributesIn } from "../reads/attributes.js";

async function requireWhole(
  reader: Reader,
  read: Read<AttributeBlock[]>,
  attributes: Attributes,
  level: LevelKind,
  driver?: string,
): Promise<void> {
  const missing = [...catalogue.keys()].filter(
    (name) => isCataloguedAt(name, level, driver) && !attributes.has(name),
  );
  await Promise.all(
    missing.map(async (name) => {
      const reply = await reader.attempt(onlyAttribute(read, name));
      if (!attributesIn(reply)?.get(name)?.saved) return;
      throw new Failure({
        code: "truncated-reply",
        summary: `The reply to \`${commandLine(read.argv)}\` is cut short: it ends at ${[...attributes.keys()].at(-1) ?? "its header"}, and the host has a saved ${name}`,
        quote: reply.quote,
        hint: "Nothing is planned from such a reply. If it ends there again, run the command on the host.",
      });
    }),
  );
}

/**
 * A reply that ends between two attributes looks like one from a release that has fewer. So each catalogued
 * attribute that the stack, a driver or a scope did not show is asked for by name.
 */
export async function requireWholeReplies(
  reader: Reader,
  { global, drivers, scopes }: Settings,
): Promise<void> {
  await Promise.all([
    requireWhole(reader, reads.global(), global, "global"),
    ...[...drivers].map(([driver, attributes]) =>
      requireWhole(reader, reads.driver(driver), attributes, "driver", driver),
    ),
    ...[...scopes].map(([scope, attributes]) =>
      requireWhole(reader, reads.scope(scope), attributes, "scope", parseScope(scope)?.driver),
    ),
  ]);
}
