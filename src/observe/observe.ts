import type { Host } from "../host/host.js";
import { Failure } from "../model/diagnostics.js";
import type { HostIdentity } from "../model/names/host-identity.js";
import { isListed, type ReadRequest } from "../model/needs.js";
import type { Observed, ReadReport } from "../model/observed.js";
import { badReply } from "../scsimgr/parser.js";
import { type Read, reads, SUPPORTED_RELEASE } from "../scsimgr/reads.js";
import { withUse } from "./assemble/use.js";
import { Reader } from "./reader.js";
import { completeInquiry } from "./reads/inquiry.js";
import { readLuns } from "./reads/luns.js";
import { readOnDemand } from "./reads/on-demand.js";
import { readSettings } from "./reads/settings.js";
import { readUse } from "./reads/use.js";

async function requireWord(reader: Reader, read: Read<string | undefined>): Promise<string> {
  const reply = await reader.require(read);
  if (reply.result === undefined) throw reply.refuse(badReply("is not a name"));
  return reply.result;
}

/** Who the host is. No scsimgr is run before this has passed: HP-UX 11.23 has an unrelated one. */
export async function identify(host: Host, report?: (read: ReadReport) => void): Promise<HostIdentity> {
  const reader = new Reader(host, report);
  const [release, nodeName, named] = await Promise.all([
    requireWord(reader, reads.release()),
    requireWord(reader, reads.nodeName()),
    reader.attempt(reads.hostname()),
  ]);
  if (release === SUPPORTED_RELEASE)
    return { nodeName, hostname: named.status === 0 ? named.result : undefined };
  throw new Failure({
    code: "unsupported",
    summary: `${nodeName} runs release ${release}, and scsicfg needs HP-UX 11i v3 (${SUPPORTED_RELEASE})`,
    hint: "Check the target. Nothing but uname and hostname was run there.",
  });
}

export interface Observation {
  /** From an earlier `identify` over the same connection. */
  identity?: HostIdentity;
  report?: (read: ReadReport) => void;
}

/** Reads a host. Reads that do not depend on one another are sent together. */
export async function observe(host: Host, needs: ReadRequest, known: Observation = {}): Promise<Observed> {
  const identity = known.identity ?? (await identify(host, known.report));
  const use = needs.knownUse ?? (isListed(needs.list, "use") ? await readUse(host) : undefined);
  const reader = new Reader(host, known.report);
  const [settings, luns] = await readSettings(reader, needs, () => readLuns(reader));
  await completeInquiry(reader, luns, [...settings.scopes.keys()], needs);
  const byDevice = new Map(luns.map((lun) => [lun.device, lun]));
  const observed: Observed = { identity, ...settings, luns: byDevice, endpoints: new Map() };
  return readOnDemand(reader, use ? withUse(observed, use) : observed, needs);
}
