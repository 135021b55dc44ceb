import { type ReadRequest, scopesListed } from "../../model/needs.js";
import type { Lun } from "../../model/observed.js";
import { parseScope, type ScopeParts } from "../../model/scope.js";
import { badReply } from "../../scsimgr/parser.js";
import { reads } from "../../scsimgr/reads.js";
import { groupBy } from "../../util/grouping.js";
import type { Reader, Reply } from "../reader.js";

/** How many LUNs of one kind are asked for its type before giving up. The collector records as many. */
const SAMPLES = 3;

async function ask(reader: Reader, lun: Lun): Promise<Reply<ScopeParts | undefined>> {
  const reply = await reader.attempt(reads.scopeOf(lun.device));
  if (reply.result) {
    lun.type = reply.result.type;
    lun.revision ??= reply.result.revision;
  }
  return reply;
}

/** Gives the LUNs that do not say what decides which scopes or entries are theirs, each with its reply. */
async function completeKind(
  reader: Reader,
  luns: Lun[],
  scopes: ScopeParts[],
  needs: ReadRequest,
): Promise<Map<Lun, Reply<unknown>>> {
  const silent = new Map<Lun, Reply<unknown>>();
  const revisionMatters = (lun: Lun): boolean =>
    (needs.revisionOf?.(lun) ?? false) ||
    scopes.some(
      ({ vendor, product, revision }) =>
        revision !== undefined && vendor === lun.vendor && product === lun.product,
    );
  const unversioned = luns.filter(
    (lun) => lun.revision === undefined && (needs.everything || revisionMatters(lun)),
  );
  await Promise.all(
    unversioned.map(async (lun) => {
      const reply = await ask(reader, lun);
      if (!reply.result && revisionMatters(lun)) silent.set(lun, reply);
    }),
  );

  const typeMatters = scopes.some((scope) => scope.type !== undefined && scope.driver === luns[0]?.driver);
  let type = luns.find((lun) => lun.type !== undefined)?.type;
  let reply: Reply<ScopeParts | undefined> | undefined;
  for (const lun of typeMatters || needs.everything ? luns.slice(0, SAMPLES) : []) {
    if (type !== undefined) break;
    reply = await ask(reader, lun);
    type = lun.type;
  }
  for (const lun of luns) {
    lun.type ??= type;
    if (lun.type === undefined && typeMatters && reply) silent.set(lun, reply);
  }
  return silent;
}

/**
 * Fills in type and revision on releases whose get_attr lacks them. The type takes one call for each kind of
 * LUN. A revision takes one for each LUN, so it is read only where a scope or a match depends on it.
 */
export async function completeInquiry(
  reader: Reader,
  luns: Lun[],
  hostScopes: string[],
  needs: ReadRequest,
): Promise<void> {
  const scopes = [...hostScopes.flatMap((name) => parseScope(name) ?? []), ...scopesListed(needs)];
  const incomplete = luns.filter(
    (lun) => !lun.unreadable && (lun.type === undefined || lun.revision === undefined),
  );
  const kinds = groupBy(incomplete, (lun) =>
    [lun.driver, lun.vendor, lun.product, lun.attributes.get("dev_type")?.current].join("\n"),
  );
  const ofKinds = await Promise.all(
    [...kinds.values()].map((kind) => completeKind(reader, kind, scopes, needs)),
  );
  const silent = ofKinds.flatMap((ofKind) => [...ofKind]);
  const [, reply] = silent.find(([lun]) => lun.isDisk) ?? [];
  if (reply && !luns.some((lun) => lun.isDisk && lun.type !== undefined && lun.revision !== undefined))
    throw reply.refuse(
      badReply("does not give the LUN's device type and revision, and no other disk's does"),
    );
  for (const [lun, { quote }] of silent) Object.assign(lun, { unreadable: quote, attributes: new Map() });
}
