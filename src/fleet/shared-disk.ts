// A disk that is closed on a cluster's standby node is in use on the active one.
import { Failure, type Problem } from "../model/diagnostics.js";
import { BASIC_NEEDS } from "../model/needs.js";
import type { Lun } from "../model/observed.js";
import { identityOf } from "../objects/lun.js";
import type { Inventory } from "./inventory.js";
import { type ConnectionOptions, survey } from "./survey.js";

function isSameDisk(disk: Lun, other: Lun): boolean {
  return (
    other.isDisk &&
    other.wwid === disk.wwid &&
    (disk.wwid !== "" ||
      other.unreadable !== undefined ||
      identityOf(other).inquiry === identityOf(disk).inquiry)
  );
}

/** Reads the hosts that the command was not given, and gives their names. Throws if one has the disk open, or may have. */
export async function requireClosedElsewhere(
  disk: Lun,
  { entries, allHosts }: Inventory,
  connection: ConnectionOptions,
): Promise<string[]> {
  const others = allHosts.flatMap(({ target, ...host }) =>
    target && !entries.some(({ name }) => name === host.name) ? { ...host, target } : [],
  );
  const runs = await survey(
    others,
    connection,
    () => BASIC_NEEDS,
    ({ luns }) => [...luns.values()].find((lun) => lun.open && isSameDisk(disk, lun))?.device,
  );
  const problems = runs.flatMap(({ name, entry, errors: [error], result }): Problem[] => {
    const refusal = (summary: string, hint: string): Problem[] => [
      { code: "unfit-disk", summary, hint: `Nothing was changed. ${hint}` },
    ];
    if (result !== undefined)
      return refusal(`${disk.device} is open on ${name}, as ${result}`, "Choose a disk that no host uses.");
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
  return runs.map(({ name }) => name);
}
