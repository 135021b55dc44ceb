// The goals of device identifiers.
import type { Declared } from "../../model/desired.js";
import type { Claim, RefusedIdentifier } from "../../model/device-identifier.js";
import type { Lun } from "../../model/observed.js";
import { Goals } from "../goals.js";
import { GoalWriter, IS_GONE } from "./goal-writer.js";

const REFUSALS: Record<
  Exclude<RefusedIdentifier["refusal"], "without-io">,
  [summary: string, hint: string]
> = {
  unsupported: [
    "does not support a device identifier",
    "Remove `identifier` for this LUN. An alias works on any device.",
  ],
  unrecorded: [
    "has no identifier in this snapshot, and the plan needs it",
    "Take the snapshot again with this file at hand, as `scsicfg snapshot -f FILE`, or with --identifiers; or plan against the host.",
  ],
  unclear: [
    "gives a reply to get_devid in which scsicfg cannot find the identifier",
    "Remove `identifier` for this LUN, and report that reply.",
  ],
  other: [
    "does not give its identifier, and the plan needs it",
    "Fix the cause. With sudo, allow get_devid and set_devid as examples/ci/sudoers shows.",
  ],
};

export function resolveIdentifier(writer: GoalWriter, luns: Lun[], declared: Declared, named: boolean): void {
  const { goals } = writer;
  const hasDisks = luns.some(({ isDisk }) => isDisk);
  for (const lun of luns) {
    const { device, identifier = { refusal: "unrecorded", quote: [] } } = lun;
    // An entry for a vendor takes in its controllers too.
    if (!named && hasDisks && !lun.isDisk) continue;
    if (!named && lun.gone) {
      writer.passOver(device, IS_GONE, declared.source);
      continue;
    }
    goals.declaredIdentifiers.set(device, declared);
    if ("texts" in identifier) goals.identifiers.set(device, declared);
    else if (identifier.refusal === "without-io")
      writer.passOver(device, "cannot show its identifier until it has I/O", declared.source);
    else {
      const [summary, hint] = REFUSALS[identifier.refusal];
      const quote = identifier.refusal === "unrecorded" ? undefined : identifier.quote;
      const code = identifier.refusal === "unsupported" ? "unsupported" : "unreadable";
      goals.problems.push({ code, summary: `${device} ${summary}`, quote, hint, source: declared.source });
    }
  }
}

export function claimsOf(host: string, { declaredIdentifiers, observed }: Goals): Claim[] {
  return [...declaredIdentifiers].flatMap(([device, declared]) => {
    const wwid = observed.luns.get(device)?.wwid;
    return wwid ? { host, wwid, declared } : [];
  });
}
