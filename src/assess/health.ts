// The LUNs and paths that should carry I/O and do not.
import type { Finding, Operation } from "../generated/plan.js";
import { hbaOf, targetPortOf } from "../model/identity.js";
import { isUnreachable, isUsable, isWeighedOut } from "../model/io.js";
import { isHealthy, type Lun, type Observed, type Path } from "../model/observed.js";
import { commandLine } from "../scsimgr/quoting.js";
import { lunIdentifier } from "../scsimgr/reads.js";
import { gather, worstFirst, type Note } from "./notes.js";
import { lunsAfter } from "./outcome.js";

/** With `dsf`, a disk that still works would lose its device file to the new one. */
function replacementHint(lun: Lun, { address }: Path): string {
  const command = (...words: string[]): string => commandLine(["scsimgr", "replace_wwid", ...words]);
  if (lun.paths.some(isUsable))
    return `The old disk still answers on other paths, so check the zoning. To accept the new one as another LUN, with a device file of its own: ${command("-H", address)}`;
  return `If the disk was replaced on purpose, this accepts the new one, and \`dsf\` gives it the old device file: ${command(...lunIdentifier(lun.device), "dsf")}`;
}

function notePath(lun: Lun, path: Path, note: Note): void {
  const [{ device }, { address, condition }] = [lun, path];
  if (condition === "failed") {
    const message = `Paths from ${hbaOf(address)} to ${targetPortOf(address)} have failed`;
    const hint = `Check the link, the zoning and the array. To see more: ${commandLine(["scsimgr", "get_info", "-H", address])}`;
    note(address, { code: "path-unhealthy", message, hint }, device);
  } else if (condition === "unauthenticated") {
    const message = `Paths to ${device} are unauthenticated, since another disk answers on them`;
    const hint = replacementHint(lun, path);
    note(address, { code: "path-unhealthy", message, hint }, device);
  }
}

function whyUnreachable(lun: Lun): [cause: string, hint: string] {
  const { gone, paths } = lun;
  if (gone) return ["is gone (NO_HW)", "Present it to the host again, or remove it with rmsf."];
  const enabled = paths.filter((path) => !path.disabled);
  if (enabled.length === 0 && paths.length > 0) return ["has every path disabled", "Enable one of them."];
  if (enabled.some((path) => isHealthy(path) && isWeighedOut(lun, path)))
    return [
      "is under weighted_rr, and has a weight of 0 on every path that works",
      "Give one of them a weight, or the LUN another policy.",
    ];
  if (enabled.every(({ condition }) => condition === "unknown"))
    return [
      "has no path that the host shows to be usable",
      "`scsimgr lun_map` and `ioscan -P health` show its paths.",
    ];
  return ["has no path that carries its I/O", "Check the links, the zoning and the array."];
}

function noteLun(lun: Lun, note: Note): void {
  const { device, open, paths } = lun;
  if (isUnreachable(lun)) {
    const [cause, hint] = whyUnreachable(lun);
    const message = `${open ? "An open" : "A closed"} LUN ${cause}`;
    note(device, { code: "lun-unreachable", message, hint, open });
  }
  for (const path of paths) if (!path.disabled) notePath(lun, path, note);
}

/** On the host as it was read or, given operations, as they will leave it. */
export function healthFindings(observed: Observed, operations: Operation[] = []): Finding[] {
  const luns = lunsAfter(observed, operations);
  return worstFirst(gather((note) => luns.forEach((lun) => noteLun(lun, note))));
}
