// The LUNs and paths that should carry I/O and do not.
import type { Finding, Operation } from "../generated/plan.js";
import { type Warning, warningAbout } from "../model/diagnostics.js";
import { DOUBTS, ioOf, ioOfPath, isOpenAndDisabled, isUnreachable } from "../model/io.js";
import { hbaOf, portNameOf, targetPortOf } from "../model/names/addresses.js";
import { devicesOf, isHealthy, type LunView, type Observed, type PathView } from "../model/observed.js";
import { aliasNote, type EndpointAliases, endpointAliases } from "../objects/endpoint-aliases.js";
import { project, Projection } from "../plan/projection.js";
import { commandLine } from "../scsimgr/quoting.js";
import { withEffects } from "./effects.js";
import { lostEndpoints } from "./lost-endpoints.js";
import { gather, type Note, worstFirst } from "./notes.js";
import {
  activationHint,
  goneAdvice,
  hasOnlyStandbyPaths,
  replacedTargetPaths,
  replacementAdvice,
  type SuccessorFinder,
  successorsAmong,
} from "./repairs.js";

/** What the findings of one LUN need to know of its host. */
interface Surroundings {
  replaced: Set<string>;
  /** What is lost as a whole, for a failed path. */
  lostWith: (address: string) => string | undefined;
  aliases: EndpointAliases;
  successorOf: SuccessorFinder;
  isMeantDisabled: (device: string) => boolean;
}

function notePath(
  lun: LunView,
  path: PathView,
  { replaced, aliases, lostWith }: Surroundings,
  note: Note,
): void {
  const [{ device }, { address, condition }] = [lun, path];
  if (condition === "failed") {
    const failed = `Paths from ${hbaOf(address)}${aliasNote(hbaOf(address), aliases)} to ${targetPortOf(address)}${aliasNote(portNameOf(address), aliases)} have failed`;
    const check = "Check the link, the zoning and the array.";
    const advice = hasOnlyStandbyPaths(lun)
      ? {
          onlyStandbyLeft: true as const,
          message: `${failed}, and only standby paths are left`,
          hint: `${check} ${activationHint(lun)}`,
        }
      : {
          message: failed,
          hint: `${check} To see more: ${commandLine(["scsimgr", "get_info", "-H", address])}`,
        };
    note(address, { code: "path-unhealthy", ...advice, failed: true, lost: lostWith(address) }, device);
  } else if (condition === "unauthenticated") {
    note(address, { code: "path-unhealthy", ...replacementAdvice(lun, path, replaced) }, device);
  } else if (condition === "unknown" && !lun.gone) {
    note(
      address,
      { code: "path-unhealthy", unjudged: true, message: "The host does not show whether some paths work" },
      device,
    );
  }
}

function whyUnreachable(lun: LunView, { successorOf }: Surroundings): [cause: string, hint: string] {
  const { gone, disabled, paths } = lun;
  if (gone) {
    const { message, hint } = goneAdvice(lun, successorOf);
    return [message, hint];
  }
  if (disabled)
    return [
      "is disabled, and the file does not ask for that",
      "The stack may have disabled it to protect its data. Restore its content before you enable it, or declare it as disabled.",
    ];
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
  const [io, subject] = [ioOf(lun), `${open ? "An open" : "A closed"} LUN`];
  if (isUnreachable(lun) || (isOpenAndDisabled(lun) && !host.isMeantDisabled(device))) {
    const [cause, hint] = whyUnreachable(lun, host);
    note(device, { code: "lun-unreachable", message: `${subject} ${cause}`, hint, open });
  } else if (typeof io === "object")
    note(device, {
      code: "lun-unreachable",
      unjudged: true,
      message: `${subject} may have no I/O: ${DOUBTS[io.unknown]}`,
      open,
    });
  for (const path of paths) if (!path.disabled) notePath(lun, path, host, note);
}

export function healthOf(projection: Projection, isMeantDisabled: (device: string) => boolean): Finding[] {
  const luns = projection.luns();
  const aliases = endpointAliases(projection.host);
  const host = {
    replaced: replacedTargetPaths(luns),
    aliases,
    lostWith: lostEndpoints(luns, aliases),
    successorOf: successorsAmong(luns),
    isMeantDisabled,
  };
  return worstFirst(gather((note) => luns.forEach((lun) => noteLun(lun, host, note))));
}

/** On the host as it was read or, given operations, as they will leave it. Without a file, every disabled LUN is meant so. */
export function healthFindings(
  observed: Observed,
  operations?: Operation[],
  isMeantDisabled: (device: string) => boolean = () => true,
): Finding[] {
  const before = healthOf(project(observed), isMeantDisabled);
  return operations
    ? withEffects(before, healthOf(project(observed, operations), isMeantDisabled), operations)
    : before;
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
