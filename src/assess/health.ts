// The LUNs and paths that should carry I/O and do not.
import type { Finding, Operation } from "../generated/plan.js";
import { hbaOf, portNameOf, targetPortOf } from "../model/names/addresses.js";
import { type Warning, warningAbout } from "../model/diagnostics.js";
import { ioOfPath, isUnreachable } from "../model/io.js";
import { devicesOf, isHealthy, type LunView, type Observed, type PathView } from "../model/observed.js";
import { aliasNote, type EndpointAliases, endpointAliases } from "../objects/endpoint-aliases.js";
import { project, Projection } from "../plan/projection.js";
import { commandLine } from "../scsimgr/quoting.js";
import { gather, type Note, worstFirst } from "./notes.js";
import { activationHint, hasOnlyStandbyPaths, replacedTargetPaths, replacementAdvice } from "./repairs.js";

/** What the findings of one LUN need to know of its host. */
interface Surroundings {
  replaced: Set<string>;
  aliases: EndpointAliases;
}

function notePath(lun: LunView, path: PathView, { replaced, aliases }: Surroundings, note: Note): void {
  const [{ device }, { address, condition }] = [lun, path];
  if (condition === "failed") {
    const failed = `Paths from ${hbaOf(address)}${aliasNote(hbaOf(address), aliases)} to ${targetPortOf(address)}${aliasNote(portNameOf(address), aliases)} have failed`;
    const check = "Check the link, the zoning and the array.";
    const advice = hasOnlyStandbyPaths(lun)
      ? { message: `${failed}, and only standby paths are left`, hint: `${check} ${activationHint(lun)}` }
      : {
          message: failed,
          hint: `${check} To see more: ${commandLine(["scsimgr", "get_info", "-H", address])}`,
        };
    note(address, { code: "path-unhealthy", ...advice }, device);
  } else if (condition === "unauthenticated") {
    note(address, { code: "path-unhealthy", ...replacementAdvice(lun, path, replaced) }, device);
  }
}

function whyUnreachable(lun: LunView): [cause: string, hint: string] {
  const { gone, paths } = lun;
  if (gone) return ["is gone (NO_HW)", "Present it to the host again, or remove it with rmsf."];
  const enabled = paths.filter((path) => !path.disabled);
  if (enabled.length === 0 && paths.length > 0) return ["has every path disabled", "Enable one of them."];
  if (enabled.some((path) => isHealthy(path) && ioOfPath(lun, path) === "no"))
    return [
      "is under weighted_rr, and has a weight of 0 on every path that works",
      "Give one of them a weight, or the LUN another policy.",
    ];
  if (enabled.some(({ condition }) => condition === "unauthenticated"))
    return [
      "has no path that carries its I/O, since another disk answers in its place",
      "The finding path-unhealthy has the command that accepts a new disk.",
    ];
  if (enabled.every(({ condition }) => condition === "unknown"))
    return [
      "has no path that the host shows to be usable",
      "`scsimgr lun_map` and `ioscan -P health` show its paths.",
    ];
  return ["has no path that carries its I/O", "Check the links, the zoning and the array."];
}

function noteLun(lun: LunView, host: Surroundings, note: Note): void {
  const { device, open, paths } = lun;
  if (isUnreachable(lun)) {
    const [cause, hint] = whyUnreachable(lun);
    const message = `${open ? "An open" : "A closed"} LUN ${cause}`;
    note(device, { code: "lun-unreachable", message, hint, open });
  }
  for (const path of paths) if (!path.disabled) notePath(lun, path, host, note);
}

export function healthOf(projection: Projection): Finding[] {
  const luns = projection.luns();
  const host = { replaced: replacedTargetPaths(luns), aliases: endpointAliases(projection.host) };
  return worstFirst(gather((note) => luns.forEach((lun) => noteLun(lun, host, note))));
}

/** On the host as it was read or, given operations, as they will leave it. */
export function healthFindings(observed: Observed, operations: Operation[] = []): Finding[] {
  return healthOf(project(observed, operations));
}

/** Standby is healthy, so where no path has failed this is no finding. */
export function standbyWarnings(all: LunView[]): Warning[] {
  const hasFailedPath = ({ paths }: LunView): boolean =>
    paths.some(({ condition, disabled }) => condition === "failed" && !disabled);
  const luns = all.filter((lun) => hasOnlyStandbyPaths(lun) && !hasFailedPath(lun));
  const hint = luns[0] ? activationHint(luns[0]) : "";
  return warningAbout(
    "standby-only",
    devicesOf(luns),
    (names) => `${names}: only standby paths are left. ${hint}`,
  );
}
