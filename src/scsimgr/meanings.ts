// What the words in replies mean.
import { isUsable } from "../model/io.js";
import { isHealthy, type Path, type PathCondition } from "../model/observed.js";
import { deviceType } from "../model/scope.js";
import { type Attributes, parseNumber } from "../model/values.js";
import type { ListedLun } from "./parse-ioscan.js";
import type { MappedPath } from "./parse-lun-map.js";

/** States that say nothing of the path itself, so the last open or close state counts. */
const IDLE_STATES = new Set(["UNOPEN", "OPENING", "CLOSING"]);

export const DISABLED_HEALTH = "disabled";
export const DISABLED_STATE = "DISABLED";
const HEALTHS = ["online", "standby", "limited", "offline", "unusable", "testing", DISABLED_HEALTH];
const STATES = ["ACTIVE", "STANDBY", "FAILED", "AUTH_FAILED", ...IDLE_STATES];

function conditionOf({ state = "", lastState = "" }: MappedPath, health: string): PathCondition {
  if (state === "AUTH_FAILED" || lastState === "AUTH_FAILED") return "unauthenticated";
  // A disabled path's word in lun_map is unknown: it may well be FAILED.
  if (health === DISABLED_HEALTH) return "unknown";
  const word = IDLE_STATES.has(state) ? lastState : state;
  if (word === "FAILED" || health === "offline" || health === "unusable") return "failed";
  if (health !== "online" && health !== "standby") return "unknown";
  if (word === "STANDBY" || (health === "standby" && (word === "ACTIVE" || word === "UNOPEN")))
    return "standby";
  return word === "ACTIVE" || word === "UNOPEN" ? "active" : "unknown";
}

export function pathFrom(address: string, mapped: MappedPath, health: string): Path {
  const disabled = health === DISABLED_HEALTH || mapped.state === DISABLED_STATE;
  const mayBeFibreChannel = !mapped.transport || /^(fib|fc)/i.test(mapped.transport);
  return {
    address,
    name: mapped.name,
    mayBeFibreChannel,
    condition: conditionOf(mapped, health),
    health,
    disabled,
  };
}

/** Whether a LUN's paths show it closed. A disabled path's word says nothing of its LUN. */
export function isIdle(mapped: MappedPath[], paths: Path[]): boolean {
  return mapped.every(
    ({ address, state }) =>
      state === "UNOPEN" || paths.some((path) => path.address === address && path.disabled),
  );
}

/** `idle` decides for a LUN whose attributes cannot be read. */
export function isOpen(attributes: Attributes, idle: boolean): boolean {
  const state = attributes.get("state")?.current;
  return state === undefined ? !idle : state !== "UNOPEN";
}

export function isLunDisabled({ health, hardwarePath }: ListedLun, healths: Map<string, string>): boolean {
  return health === DISABLED_HEALTH || healths.get(hardwarePath) === DISABLED_HEALTH;
}

/** The healths, and the pairs `STATE/LAST`, that together mean a usable path. A plan's script looks for these. */
export function wordsOfUsablePaths(): { healths: string[]; states: string[] } {
  const means = (health: string, state: string, lastState: string): boolean =>
    isUsable(pathFrom("", { name: "", state, lastState }, health));
  const healths = HEALTHS.filter((health) => means(health, "ACTIVE", "ACTIVE"));
  const states = STATES.flatMap((state) =>
    [...STATES, ""]
      .filter((last) => healths.every((health) => means(health, state, last)))
      .map((last) => `${state}/${last}`),
  );
  return { healths, states };
}

const TYPE_NAMES = new Map([
  ["directaccess", 0],
  ["sequentialaccess", 1],
]);
const TYPE_OF_DRIVER = new Map([
  ["estape", 1],
  ["eschgr", 8],
]);

/** The type element of a LUN's scopes, if its `dev_type` or its driver leaves no doubt. */
export function typeFrom(devType: string, driver: string): string | undefined {
  // A bare number of two digits could be decimal or hex.
  const number = /^(0x.*|\d)$/.test(devType) ? parseNumber(devType) : undefined;
  const type =
    number ?? TYPE_NAMES.get(devType.toLowerCase().replace(/[^a-z]/g, "")) ?? TYPE_OF_DRIVER.get(driver);
  return type === undefined ? undefined : deviceType(type);
}

export function wwidFrom(printed: string): string {
  const digits = /^(?:0x)?([0-9a-f]+)$/i.exec(printed)?.[1];
  return digits === undefined || /^0+$/.test(digits) ? "" : `0x${digits.toLowerCase()}`;
}

/** NO_HW can also show while a LUN works. One that answers, and whose paths are all disabled, may be such a LUN. */
export function isGone(showsNoHardware: boolean, paths: Path[], answers: boolean): boolean {
  const mayWork = answers && paths.length > 0 && paths.every(({ disabled }) => disabled);
  return showsNoHardware && !paths.some(isHealthy) && !mayWork;
}
