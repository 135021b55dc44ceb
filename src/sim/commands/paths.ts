import type { SimLun, SimPath, SimState } from "../../generated/sim-host.js";
import { requestedLun, type Request } from "../command-line.js";
import { carriesIo, deviceFile, findPath, Refusal } from "../devices.js";
import { unpublishedSuccess } from "./scopes.js";

const STATE_WORDS = {
  active: "ACTIVE",
  standby: "STANDBY",
  failed: "FAILED",
  unauthenticated: "AUTH_FAILED",
  testing: "ACTIVE",
};

function describePath({ switches }: SimState, lun: SimLun, path: SimPath): string {
  const last = STATE_WORDS[path.condition];
  const whileOpen = path.condition === "unauthenticated" ? "ACTIVE" : last;
  const state = path.disabled ? (switches.disabledPathState ?? "DISABLED") : lun.open ? whileOpen : "UNOPEN";
  return `
LUN path : lunpath${path.instance}
Class                         = lunpath
Instance                      = ${path.instance}
Hardware path                 = ${path.address}
SCSI transport protocol       = ${path.transport ?? (lun.paths.length > 1 ? "fibre_channel" : "sas")}
State                         = ${state}
Last Open or Close state      = ${last}
`;
}

export function lunMap(state: SimState, request: Request): string {
  const one = requestedLun(state, request);
  const maps = (one ? [one] : state.luns)
    .map((whole) => ({
      ...whole,
      paths: whole.paths.filter((path) => !path.missingFrom?.includes("lun_map")),
    }))
    .map(
      (lun) => `
        LUN PATH INFORMATION FOR LUN : ${deviceFile(lun)}

Total number of LUN paths     = ${lun.paths.length}
World Wide Identifier(WWID)    = ${lun.wwid}
${lun.paths
  .toReversed()
  .map((path) => describePath(state, lun, path))
  .join("")}`,
    );
  return maps.join("");
}

function analyseCriticalResources(lun: SimLun, going: SimPath[]): void {
  const cutsOff =
    going.some(carriesIo) && lun.paths.every((path) => going.includes(path) || !carriesIo(path));
  if (lun.critical && lun.open && cutsOff) {
    throw new Refusal(
      `Critical Resource Analysis: ${deviceFile(lun)} is in use and would lose its last path`,
    );
  }
}

/** `enable` and `disable`. */
export function switchIo(state: SimState, request: Request): string {
  const disabled = request.command === "disable";
  const found = findPath(state, request.options.get("H") ?? "");
  if (found) {
    if (disabled) analyseCriticalResources(found.lun, [found.path]);
    found.path.disabled = disabled;
    const success = `LUN path ${found.path.address} ${request.command}d successfully\n`;
    return disabled ? unpublishedSuccess(state, success) : success;
  }
  const lun = requestedLun(state, request);
  if (lun?.class !== "disk") throw new Refusal(`${request.command} needs a lunpath or a disk`);
  if (disabled) analyseCriticalResources(lun, lun.paths);
  lun.disabled = disabled;
  return `scsimgr: LUN ${deviceFile(lun)} ${request.command}d successfully\n`;
}

const COUNTERS = ["Busy status", "Queue full status", "Select Timeout status", "IO Timeout status"];

export function getStat(state: SimState, { options }: Request): string {
  const path = findPath(state, options.get("H") ?? "")?.path;
  if (!path) throw new Refusal("get_stat is simulated only for a lunpath");
  const lines = COUNTERS.map((label) => `${label.padEnd(30)}= ${path.counts?.[label] ?? 0}\n`);
  return `\n        STATISTICS FOR LUN path : ${path.address}\n\nGeneric Statistics:\n\n${lines.join("")}`;
}
