import type { DeviceIdentifier } from "./device-identifier.js";
import type { HostIdentity } from "./host-identity.js";
import type { ScopeParts } from "./scope.js";
import type { Attributes } from "./values.js";

export type PathCondition = "active" | "standby" | "failed" | "unauthenticated" | "unknown";

/** What is known of the attributes of a lunpath or a port. With neither key, they were not read. */
export interface ReadOnDemand {
  attributes?: Attributes;
  /** What the host said when it refused. */
  unreadable?: string[];
}

/** Of a lunpath's replies from the array. One that the host does not show is missing. */
export interface Counts {
  queueFull?: bigint;
  timeouts?: bigint;
}

export interface Path extends ReadOnDemand {
  /** `HBA.target.lun` */
  address: string;
  /** `lunpath12` */
  name: string;
  condition: PathCondition;
  /** As ioscan words it. Empty if it does not list the path. */
  health: string;
  disabled: boolean;
  /** Read only on demand. `quote` is what the host said. */
  counts?: Counts & { quote: string[] };
}

export interface Lun extends ScopeParts {
  /** The character device file or, for a LUN without one, its hardware path. */
  device: string;
  hardwarePath: string;
  /** The file that its class and instance give it, whether or not that exists. */
  ownFile?: string;
  files: string[];
  /** `disk`, `tape`, `autoch`, `ctl`, or another driver's. */
  class: string;
  /** The hardware is no longer there, though the host still lists it. */
  gone: boolean;
  isDisk: boolean;
  /** Empty if the LUN has none. */
  wwid: string;
  /** Vendor and product as ioscan runs them together. */
  description: string;
  open: boolean;
  disabled: boolean;
  attributes: Attributes;
  paths: Path[];
  /** What the host said when the LUN's attributes could not be read. */
  unreadable?: string[];
  /** Read only on demand. */
  identifier?: DeviceIdentifier;
  /** How the replies disagree about it, in words that follow its name. */
  oddity?: string;
}

export interface TargetPort extends ReadOnDemand {
  name: string;
  /** The target path through which it is read and written. */
  via: string;
}

/** A host as it was read. */
export interface Observed {
  identity: HostIdentity;
  global: Attributes;
  drivers: ReadonlyMap<string, Attributes>;
  /** By the exact name that scsimgr takes. */
  scopes: ReadonlyMap<string, Attributes>;
  /** By device. */
  luns: ReadonlyMap<string, Lun>;
  /** By name. Empty unless they were needed. */
  ports: ReadonlyMap<string, TargetPort>;
}

export type Settings = Pick<Observed, "global" | "drivers" | "scopes">;

/** What a reading must cover besides what every reading does. */
export interface Needs {
  drivers: string[];
  scopes: ScopeParts[];
  /** Whether the LUN's revision decides if the file matches it. */
  revisionOf?: (lun: Lun) => boolean;
  /** Whether a value that a reply leaves out would be missed, as when the plan removes what is not declared. */
  everyValue?: boolean;
  /** Every driver's attributes and scope, and every LUN's type and revision. */
  everything?: boolean;
  ports?: boolean;
  /**
   * When the attributes of paths that `further` does not name are read: if one call gives them, also one by one if
   * they are few, or at any cost.
   */
  otherPaths?: "in-bulk" | "if-few" | "always";
  /** What is needed of single LUNs, which shows only once the rest has been read. */
  further?: (observed: Observed) => LunNeeds;
}

/** LUNs go by device. */
export interface LunNeeds {
  /** The attributes of their paths. Those of a LUN under weighted_rr are always read. */
  pathValues?: string[];
  identifiers?: string[];
  /** The counters of their paths. */
  counts?: string[];
}

/** What to read again of a host that has been read whole. LUNs go by device. */
export interface Focus {
  /** The stack, the drivers and the scopes. */
  settings: boolean;
  /** The LUNs whose attributes are wanted. */
  values: Set<string>;
  /** The LUNs whose paths are wanted. Any other LUN's are read if the health of one has changed. */
  paths: Set<string>;
  /** The LUNs whose paths' attributes are wanted. */
  pathValues: Set<string>;
  identifiers: Set<string>;
  ports: boolean;
  /** Whether to read the health of all paths even if none is wanted. */
  health: boolean;
  /** Whether a LUN itself may have been enabled or disabled. */
  lunStates: boolean;
}

/** How many paths are "few". */
export const MOST_UNASKED_READS = 1000;

export const BASIC_NEEDS: Needs = { drivers: [], scopes: [] };
export const ALL_NEEDS: Needs = {
  ...BASIC_NEEDS,
  everyValue: true,
  everything: true,
  ports: true,
  otherPaths: "in-bulk",
};

const PATH_READING_COSTS = [undefined, "in-bulk", "if-few", "always"] as const;

/** What covers both. Only the first says which drivers, scopes and single LUNs are needed. */
export function joinNeeds(
  needs: Needs,
  more: Pick<Needs, "everyValue" | "everything" | "ports" | "otherPaths">,
): Needs {
  return {
    ...needs,
    everyValue: needs.everyValue || more.everyValue,
    everything: needs.everything || more.everything,
    ports: needs.ports || more.ports,
    otherPaths: PATH_READING_COSTS.findLast((cost) => cost === needs.otherPaths || cost === more.otherPaths),
  };
}

/** Whether the host was asked, whatever it answered. */
export function wasRead({ attributes, unreadable }: ReadOnDemand): boolean {
  return (attributes ?? unreadable) !== undefined;
}

export function pathState({ disabled, condition }: Path): PathCondition | "disabled" {
  return disabled ? "disabled" : condition;
}

export function isHealthy(path: Path): boolean {
  return path.condition === "active" || path.condition === "standby";
}

/** By its hardware path or its name. */
export function pathNamed(lun: Lun, text: string): Path | undefined {
  return lun.paths.find(({ address, name }) => text === address || text === name);
}

/** One read, for `doctor`. */
export interface ReadReport {
  argv: string[];
  milliseconds: number;
  status: number;
  /** How many lines were understood. */
  understood: number;
  /** The lines that were not, and standard error. */
  strays: string[];
}

/** A LUN that still runs the built-in value of a changed global attribute most likely just waits for an open. */
export function waitingForOpen({ global }: Observed, { attributes }: Lun): string[] {
  return [...global].flatMap(([name, { current, default: builtIn, isFact }]) => {
    const reading = attributes.get(name);
    return !isFact && reading?.saved === "" && reading.current === builtIn && current !== builtIn
      ? [name]
      : [];
  });
}

export function runningNow(lun: Lun, name: string): string | undefined {
  return lun.attributes.get(name)?.current;
}
