import { DISK_DRIVER, NATIVE_DRIVERS, TAPE_DRIVER } from "../model/catalogue.js";
import { Failure } from "../model/failure.js";
import type { Needs, Observed, ReadReport } from "../model/observed.js";
import type { Attributes } from "../model/values.js";
import { WordParser } from "../scsimgr/parse-uname.js";
import { reads, SUPPORTED_RELEASE } from "../scsimgr/reads.js";
import type { Host } from "./host.js";
import { requireWholeReplies } from "./observe-gaps.js";
import { completeInquiry } from "./observe-inquiry.js";
import { readLuns } from "./observe-luns.js";
import { readDriverScopes, readListedScopes } from "./observe-scopes.js";
import { attributesIn, readAttributes, requireAttributes, type AttributeReply } from "./read-attributes.js";
import { Reader } from "./reader.js";

/** The host's node name. No scsimgr is run before this has passed: HP-UX 11.23 has an unrelated one. */
export async function identify(host: Host, report?: (read: ReadReport) => void): Promise<string> {
  const reader = new Reader(host, report);
  const [release, nodeName] = await Promise.all([
    reader.require(reads.release, new WordParser()),
    reader.require(reads.nodeName, new WordParser()),
  ]);
  if (release.result === SUPPORTED_RELEASE) return nodeName.result;
  throw new Failure({
    summary: `${nodeName.result} runs release ${release.result}, and scsicfg needs HP-UX 11i v3 (${SUPPORTED_RELEASE})`,
    hint: "Check the target. Nothing but uname was run there.",
  });
}

function readDrivers(reader: Reader, drivers: string[]): Promise<[string, AttributeReply][]> {
  const read = async (driver: string): Promise<[string, AttributeReply]> => [
    driver,
    await readAttributes(reader, reads.driver(driver)),
  ];
  return Promise.all(drivers.map(read));
}

/** A driver that no LUN uses may not be in the kernel, so only the required ones must answer. */
function driversIn(replies: [string, AttributeReply][], required: string[]): Map<string, Attributes> {
  const entries = replies.flatMap(([driver, reply]): [string, Attributes][] => {
    const attributes = required.includes(driver) ? requireAttributes(reply) : attributesIn(reply);
    return attributes ? [[driver, attributes]] : [];
  });
  return new Map(entries.sort(([a], [b]) => a.localeCompare(b)));
}

export interface Observation {
  /** From an earlier `identify` over the same connection. */
  nodeName?: string;
  report?: (read: ReadReport) => void;
}

/** Reads a host. Reads that do not depend on one another are sent together. */
export async function observe(host: Host, needs: Needs, known: Observation = {}): Promise<Observed> {
  const nodeName = known.nodeName ?? (await identify(host, known.report));
  const reader = new Reader(host, known.report);
  const natives = needs.everything ? NATIVE_DRIVERS : [];
  const knownDrivers = [...new Set([TAPE_DRIVER, ...needs.drivers, ...natives])];
  const scopeDrivers = [DISK_DRIVER, ...needs.scopes.map((scope) => scope.driver), ...natives];
  const [global, driverReplies, listed, driverScopes, luns] = await Promise.all([
    readAttributes(reader, reads.global).then(requireAttributes),
    readDrivers(reader, knownDrivers),
    readListedScopes(reader),
    readDriverScopes(reader, scopeDrivers),
    readLuns(reader),
  ]);

  const inUse = [...new Set(luns.map((lun) => lun.driver))];
  const thirdParty = needs.everything ? inUse.filter((driver) => !natives.includes(driver)) : [];
  const [moreReplies, moreScopes] = await Promise.all([
    readDrivers(reader, thirdParty),
    readDriverScopes(reader, thirdParty),
    completeInquiry(reader, luns, [...listed.keys()], needs),
  ]);
  const drivers = driversIn(
    [...driverReplies, ...moreReplies],
    [...needs.drivers, ...inUse.filter((driver) => driver === TAPE_DRIVER)],
  );
  const scopes = new Map([...driverScopes, ...moreScopes, ...listed]);
  const observed = { nodeName, global, drivers, scopes, luns: new Map(luns.map((lun) => [lun.device, lun])) };
  if (needs.everyValue) await requireWholeReplies(reader, observed);
  return observed;
}
