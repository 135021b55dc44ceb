// What is to be read of a host.
import type { EndpointName, Lun, Observed } from "./observed.js";
import type { ScopeParts } from "./scope.js";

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
  endpoints?: EndpointName[];
  /**
   * When the attributes of paths that `onDemand` does not name are read: if one call gives them, also one by one if
   * they are few, or at any cost.
   */
  otherPaths?: "in-bulk" | "if-few" | "always";
  /** What is needed of single LUNs, which shows only once the rest has been read. */
  onDemand?: (observed: Observed) => LunNeeds;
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
  endpoints: EndpointName[];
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
  endpoints: ["port"],
  otherPaths: "in-bulk",
};

const PATH_READING_COSTS = [undefined, "in-bulk", "if-few", "always"] as const;

/** What covers both. Only the first says which drivers, scopes and single LUNs are needed. */
export function joinNeeds(
  needs: Needs,
  more: Pick<Needs, "everyValue" | "everything" | "endpoints" | "otherPaths">,
): Needs {
  return {
    ...needs,
    everyValue: needs.everyValue || more.everyValue,
    everything: needs.everything || more.everything,
    endpoints: [...new Set([...(needs.endpoints ?? []), ...(more.endpoints ?? [])])],
    otherPaths: PATH_READING_COSTS.findLast((cost) => cost === needs.otherPaths || cost === more.otherPaths),
  };
}
