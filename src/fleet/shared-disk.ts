// A disk that is closed on a cluster's standby node is in use on the active one.
import type { OtherHost } from "../assess/probe-report.js";
import { Failure, type Problem } from "../model/diagnostics.js";
import type { ReadRequest } from "../model/needs.js";
import { type Lun, type Observed, useOf } from "../model/observed.js";
import { useWarnings } from "../model/use.js";
import { identityOf } from "../objects/lun.js";
import type { Inventory } from "./inventory.js";
import { type ConnectionOptions, hostName, survey } from "./survey.js";

function isSameDisk(disk: Lun, other: Lun): boolean {
  return (
    other.isDisk &&
    other.wwid === disk.wwid &&
    (disk.wwid !== "" ||
      other.unreadable !== undefined ||
      identityOf(other).inquiry === identityOf(disk).inquiry)
  );
}

/** How the host uses the disk, in words that follow its name. */
function usageOn(host: string, observed: Observed, disk: Lun): string | undefined {
  const same = [...observed.luns.values()].filter((lun) => isSameDisk(disk, lun));
  const used = same.find((lun) => lun.open || useOf(observed, lun));
  const use = used && useOf(observed, used);
  return used && `is ${used.open ? "open" : "in use"} on ${host}, as ${used.device}${use ? ` (${use})` : ""}`;
}

/** Reads the hosts that the command was not given. Throws if one uses the disk, or may have it open. */
export async function requireSpareElsewhere(
  disk: Lun,
  { entries, allHosts }: Inventory,
  connection: ConnectionOptions,
  needs: ReadRequest,
): Promise<OtherHost[]> {
  const others = allHosts.flatMap(({ target, ...host }) =>
    target && !entries.some(({ name }) => name === host.name) ? { ...host, target } : [],
  );
  const runs = await survey(
    others,
    connection,
    () => needs,
    (observed, entry) => ({
      usage: usageOn(hostName(entry, observed.identity), observed, disk),
      warnings: useWarnings(observed.use),
    }),
  );
  const problems = runs.flatMap(({ name, entry, errors: [error], result }): Problem[] => {
    const refusal = (summary: string, hint: string): Problem[] => [
      { code: "unfit-disk", summary, hint: `Nothing was changed. ${hint}` },
    ];
    if (result?.usage !== undefined)
      return refusal(`${disk.device} ${result.usage}`, "Choose a disk that no host uses.");
    const why =
      error?.summary ??
      (entry.target.kind === "snapshot"
        ? "its target is a snapshot, which does not show what is open now"
        : undefined);
    return why === undefined
      ? []
      : refusal(
          `${name} may have ${disk.device} open, and cannot be read: ${why}`,
          "Fix that. If you know that it does not share the disk, probe with --target alone.",
        );
  });
  if (problems.length > 0) throw new Failure(problems);
  return runs.map(({ name, result }) => ({ name, warnings: result?.warnings ?? [] }));
}
