import { DISK_DRIVER, TAPE_DRIVER } from "../model/catalogue.js";
import { Failure } from "../model/failure.js";
import type { Needs, Observed, ReadReport } from "../model/observed.js";
import type { Attributes } from "../model/values.js";
import { WordParser } from "../scsimgr/parse-uname.js";
import { NATIVE_DRIVERS, reads, SUPPORTED_RELEASE } from "../scsimgr/reads.js";
import type { Host } from "./host.js";
import { requireWholeReplies } from "./observe-gaps.js";
import { completeInquiry } from "./observe-inquiry.js";
import { readLuns } from "./observe-luns.js";
import { readDriverScopes, readListedScopes } from "./observe-scopes.js";
import { attributesIn, readAttributes, requireAttributes } from "./read-attributes.js";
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

/** A driver that no LUN uses may not be in the kernel, so only the required ones must answer. */
async function readDrivers(
  reader: Reader,
  required: Set<string>,
  optional: string[],
): Promise<Map<string, Attributes>> {
  const drivers = [...new Set([...required, ...optional])].sort();
  const replies = await Promise.all(
    drivers.map(async (driver): Promise<[string, Attributes][]> => {
      const reply = await readAttributes(reader, reads.driver(driver));
      const attributes = required.has(driver) ? requireAttributes(reply) : attributesIn(reply);
      return attributes ? [[driver, attributes]] : [];
    }),
  );
  return new Map(replies.flat());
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
  const [global, listed, luns] = await Promise.all([
    readAttributes(reader, reads.global).then(requireAttributes),
    readListedScopes(reader),
    readLuns(reader),
  ]);

  const inUse = new Set(luns.map((lun) => lun.driver));
  const others = needs.everything ? [...NATIVE_DRIVERS, ...inUse] : [];
  const required = new Set([...needs.drivers, ...(inUse.has(TAPE_DRIVER) ? [TAPE_DRIVER] : [])]);
  const scopeDrivers = [DISK_DRIVER, ...needs.scopes.map((scope) => scope.driver), ...others];
  const [drivers, driverScopes] = await Promise.all([
    readDrivers(reader, required, [TAPE_DRIVER, ...others]),
    readDriverScopes(reader, scopeDrivers, listed),
    completeInquiry(reader, luns, [...listed.keys()], needs),
  ]);
  const scopes = new Map([...driverScopes, ...listed]);
  const observed = { nodeName, global, drivers, scopes, luns: new Map(luns.map((lun) => [lun.device, lun])) };
  if (needs.everyValue) await requireWholeReplies(reader, observed);
  return observed;
}
