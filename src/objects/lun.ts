// A disk, tape drive, changer or array controller.
import type { ObjectState } from "../generated/plan.js";
import type { Level } from "../model/hierarchy.js";
import type { Lun } from "../model/observed.js";
import { scopeChain } from "../model/scope.js";
import { getOrAdd } from "../util/grouping.js";
import { showValue } from "../util/text.js";
import type { ObjectKind, SubjectOf } from "./object-kind.js";
import { narrowestOf } from "./scope.js";

/** Below the narrowest scope. */
export const LUN_DEPTH = 7;

export const lunOption = (device: string): string => (device.startsWith("/dev/") ? "-D" : "-H");
export const lunSelector = (device: string): string[] => [lunOption(device), device];

/** What tells a LUN from its replacement. */
export function identityOf({ device, wwid, vendor, product, attributes }: Lun): {
  device: string;
  wwid: string;
  inquiry?: string;
} {
  if (wwid !== "") return { device, wwid };
  return {
    device,
    wwid,
    inquiry: [vendor, product, attributes.get("serial_number")?.current].filter(Boolean).join(" "),
  };
}

export function lunSubject(lun: Lun): SubjectOf<"lun"> {
  return { kind: "lun", ...identityOf(lun) };
}

export function hasPlainDevice({ device }: { device: string }): boolean {
  return !device.includes("..");
}

export function enabledState(found: { disabled: boolean } | undefined): ObjectState | undefined {
  return found && (found.disabled ? "disabled" : "enabled");
}

/** How the LUN behind `name` is another than the one that was planned for. */
export function lunReplacement(
  name: string,
  lun: Lun,
  { wwid, inquiry }: ReturnType<typeof identityOf>,
): string | undefined {
  if (lun.wwid === "" && inquiry !== undefined && inquiry !== identityOf(lun).inquiry)
    return `${name}, which has no WWID, now leads to another device; it was ${inquiry}`;
  return lun.wwid === wwid
    ? undefined
    : `${name} now leads to WWID ${showValue(lun.wwid)}; it was WWID ${showValue(wwid)}`;
}

export const lunKind: ObjectKind<SubjectOf<"lun">> = {
  noun: "LUN",
  section: "luns",
  isOptIn: false,
  key: ({ device }) => device,
  name: ({ device }) => device,
  selector: ({ device }) => lunSelector(device),
  driver: () => undefined,
  isWellFormed: hasPlainDevice,
  *placements({ luns }, wider) {
    const parents = new Map<string, Level | undefined>();
    for (const lun of luns.values()) {
      const inquiry = [lun.driver, lun.type, lun.vendor, lun.product, lun.revision].join("\n");
      const parent = getOrAdd(parents, inquiry, () => narrowestOf(scopeChain(lun), wider));
      yield { object: lunSubject(lun), attributes: lun.attributes, depth: LUN_DEPTH, parent, lun };
    }
  },
  reads: ({ device }) => [["lunValues", device]],
  attributes: ({ luns }, { device }) => luns.get(device)?.attributes,
  state: ({ luns }, { device }) => enabledState(luns.get(device)),
  identityChange({ luns }, object) {
    const lun = luns.get(object.device);
    return lun ? lunReplacement(object.device, lun, object) : `${object.device} is gone`;
  },
};
