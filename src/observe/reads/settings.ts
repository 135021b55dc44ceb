// What lies above the LUNs: the stack, the drivers and the scopes.
import { DISK_DRIVER, NATIVE_DRIVERS, TAPE_DRIVER } from "../../model/catalogue.js";
import { keysListed, type ReadRequest, scopesListed } from "../../model/needs.js";
import type { Lun, Settings } from "../../model/observed.js";
import { driverOfScope } from "../../model/scope.js";
import { type Attributes, withFactsMarked } from "../../model/values.js";
import { reads } from "../../scsimgr/reads.js";
import { Reader } from "../reader.js";
import { requireWholeReplies } from "../truncation/settings.js";
import { type AttributeReply, attributesIn, requireAttributes } from "./attributes.js";
import { readDriverScopes, readListedScopes } from "./scopes.js";

function readDrivers(reader: Reader, drivers: string[]): Promise<[string, AttributeReply][]> {
  const read = async (driver: string): Promise<[string, AttributeReply]> => [
    driver,
    await reader.attempt(reads.driver(driver)),
  ];
  return Promise.all(drivers.map(read));
}

/** A driver that no LUN uses may not be in the kernel, so only the required ones must answer. */
function driversIn(replies: [string, AttributeReply][], required: string[]): Map<string, Attributes> {
  const entries = replies.flatMap(([driver, reply]): [string, Attributes][] => {
    const attributes = required.includes(driver) ? requireAttributes(reply) : attributesIn(reply);
    return attributes ? [[driver, withFactsMarked(attributes, "driver", driver)]] : [];
  });
  return new Map(entries.sort(([a], [b]) => a.localeCompare(b)));
}

/** The first reads are sent at once, before `readLuns` is called; what depends on the LUNs follows. */
export async function readSettings(
  reader: Reader,
  needs: ReadRequest,
  readLuns: () => Promise<Lun[]>,
): Promise<[Settings, Lun[]]> {
  const named = keysListed(needs.list, "driver");
  const natives = needs.everything ? NATIVE_DRIVERS : [];
  const knownDrivers = [...new Set([TAPE_DRIVER, ...named, ...natives])];
  const scopeDrivers = [DISK_DRIVER, ...scopesListed(needs).map((scope) => scope.driver), ...natives];
  const [global, driverReplies, listed, driverScopes, luns] = await Promise.all([
    reader.attempt(reads.global()).then((reply) => withFactsMarked(requireAttributes(reply), "global")),
    readDrivers(reader, knownDrivers),
    readListedScopes(reader),
    readDriverScopes(reader, scopeDrivers),
    readLuns(),
  ]);

  const inUse = [...new Set(luns.map((lun) => lun.driver))];
  const thirdParty = needs.everything ? inUse.filter((driver) => !natives.includes(driver)) : [];
  const [moreReplies, moreScopes] = await Promise.all([
    readDrivers(reader, thirdParty),
    readDriverScopes(reader, thirdParty),
  ]);
  const drivers = driversIn(
    [...driverReplies, ...moreReplies],
    [...named, ...inUse.filter((driver) => driver === TAPE_DRIVER)],
  );
  const scopes = new Map(
    [...driverScopes, ...moreScopes, ...listed].map(([name, attributes]) => [
      name,
      withFactsMarked(attributes, "scope", driverOfScope(name)),
    ]),
  );
  if (needs.everyValue) await requireWholeReplies(reader, { global, drivers, scopes });
  return [{ global, drivers, scopes }, luns];
}
