import type { Subject } from "../generated/plan.js";
import type { DeviceIdentifier } from "./device-identifier.js";
import type { HostIdentity } from "./names/host-identity.js";
import type { ScopeParts } from "./scope.js";
import { type HostUse, useText } from "./use.js";
import type { Attributes } from "./values.js";

export type PathCondition = "active" | "standby" | "failed" | "unauthenticated" | "unknown";

/** What is known of the attributes of a lunpath or an endpoint. With neither key, they were not read. */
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
  /** Also where the host does not show its transport. */
  mayBeFibreChannel: boolean;
  condition: PathCondition;
  /** As ioscan words it. Empty if it does not list the path. */
  health: string;
  disabled: boolean;
  /** Read only on demand. `quote` is what the host said. */
  counts?: Counts & { quote: string[] };
  /** It refused its attributes while it was disabled, which it may no longer be. */
  mutedByDisable?: boolean;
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
  /** ioscan shows it as NO_HW, which it can also do while the paths work. */
  showsNoHardware: boolean;
  /** It shows as NO_HW, and no path of it works. */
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
  anomaly?: string;
}

/** A path whose attributes may be worked out when they are asked for. */
export type PathView = Omit<Path, "attributes"> & {
  attributes?: Pick<Attributes, "get">;
  /** Its port has, or may have, a cap of 0 that is enabled. Only a projection says so. */
  hasZeroCap?: boolean;
};

/** A LUN as it was read, or as some steps will leave it. */
export type LunView = Omit<Lun, "attributes" | "paths"> & {
  attributes: Pick<Attributes, "get">;
  paths: PathView[];
};

/** What lunpaths start or end at: an object that goes by a hardware path, and belongs to no one LUN. */
export type EndpointSubject = Exclude<Extract<Subject, { path: string }>, { device: string }>;
export type EndpointName = EndpointSubject["kind"];

export interface Endpoint extends ReadOnDemand {
  object: EndpointSubject;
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
  /** By key. Only the kinds that were needed. */
  endpoints: ReadonlyMap<string, Endpoint>;
  /** Read only on demand. */
  use?: HostUse;
}

export type Settings = Pick<Observed, "global" | "drivers" | "scopes">;

/** Those of the LUNs that are not gone. */
export function presentPaths({ luns }: Observed): Path[] {
  return [...luns.values()].flatMap(({ gone, paths }) => (gone ? [] : paths));
}

export const devicesOf = (luns: Iterable<{ device: string }>): string[] =>
  Array.from(luns, ({ device }) => device);

/** Whether ioscan's description fits a vendor or a product, for a LUN whose own attributes cannot be read. */
export function isDescribedAs({ description }: Lun, part: "vendor" | "product", text: string): boolean {
  const [shown = "", wanted = ""] = [description, text].map((each) => each.replace(/\s/g, ""));
  return part === "vendor" ? shown.startsWith(wanted) : shown.endsWith(wanted);
}

/** Whether the host was asked, whatever it answered. */
export function wasRead({ attributes, unreadable }: Pick<PathView, "attributes" | "unreadable">): boolean {
  return (attributes ?? unreadable) !== undefined;
}

export function pathState({ disabled, condition }: PathView): PathCondition | "disabled" {
  return disabled ? "disabled" : condition;
}

export function isHealthy(path: PathView): boolean {
  return path.condition === "active" || path.condition === "standby";
}

/** By its hardware path or its name. */
export function pathNamed<Found extends PathView>(lun: { paths: Found[] }, text: string): Found | undefined {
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
    const values = attributes.get(name);
    return !isFact && values?.saved === "" && values.current === builtIn && current !== builtIn ? [name] : [];
  });
}

export function runningNow(lun: LunView, name: string): string | undefined {
  return lun.attributes.get(name)?.current;
}

/** "vgora: /u01, /oradata". Empty if it is unknown. */
export const useOf = ({ use }: Observed, { device }: { device: string }): string =>
  useText(use?.disks.get(device));

/** Without its padding, and empty if the LUN shows none. */
export const serialOf = (lun: LunView): string => runningNow(lun, "serial_number")?.trim() ?? "";
