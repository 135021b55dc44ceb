// What is to be read of a host.
import type { EndpointName, Lun, Observed } from "./observed.js";
import { parseScope, type ScopeParts } from "./scope.js";
import type { UseReplies } from "./use.js";

/** A part of a host that can be read by itself. A whole reading has all up to `paths` without being asked. */
export type Topic =
  /** The stack, the drivers and the scopes. */
  | "settings"
  /** The health of every path. */
  | "health"
  /** Whether each LUN is enabled. */
  | "lunStates"
  /** These go by a LUN's device. Any LUN's paths are also read if the health of one has changed. */
  | "lunValues"
  | "paths"
  /** So do these. The path values of a LUN under weighted_rr are always read. */
  | "pathValues"
  | "identifier"
  | "counters"
  /** These go by a driver's or a scope's name, and add it to `settings`. */
  | "driver"
  | "scope"
  /** What the disks are used for. */
  | "use"
  /** All endpoints of that kind. */
  | EndpointName;

export type ReadList = (readonly [topic: Topic, key?: string])[];

export function readEach(topic: Topic, keys: Iterable<string>): ReadList {
  return Array.from(keys, (key) => [topic, key]);
}

export function isListed(list: ReadList, topic: Topic): boolean {
  return list.some(([listed]) => listed === topic);
}

/** Each once. */
export function keysListed(list: ReadList, topic: Topic): string[] {
  return [...new Set(list.filter(([listed]) => listed === topic).map(([, key = ""]) => key))];
}

/** What a whole reading must cover besides what every reading does. */
export interface ReadRequest {
  list: ReadList;
  /** What is needed of single LUNs, which shows only once the rest has been read. */
  onDemand?: (observed: Observed) => ReadList;
  /** Stands in for the reads of `use`, which must not hold up a reading that a step relies on. */
  knownUse?: UseReplies;
  /** Whether the LUN's revision decides if the file matches it. */
  revisionOf?: (lun: Lun) => boolean;
  /** Whether a value that a reply leaves out would be missed, as when the plan removes what is not declared. */
  everyValue?: boolean;
  /** Every driver's attributes and scope, and every LUN's type and revision. */
  everything?: boolean;
  /**
   * When the attributes of paths that are not listed are read: if one call gives them, also one by one if they are
   * few, or at any cost.
   */
  otherPaths?: "in-bulk" | "if-few" | "always";
}

/** How many paths are "few". */
export const MOST_UNASKED_READS = 1000;

export const BASIC_NEEDS: ReadRequest = { list: [] };

export function scopesListed({ list }: ReadRequest): ScopeParts[] {
  return keysListed(list, "scope").flatMap((name) => parseScope(name) ?? []);
}

/** What covers both. Where the two differ in `otherPaths`, the first decides. */
export function joinNeeds(
  needs: ReadRequest,
  more: Omit<ReadRequest, "onDemand" | "revisionOf">,
): ReadRequest {
  return {
    ...needs,
    list: [...needs.list, ...more.list],
    everyValue: needs.everyValue || more.everyValue,
    everything: needs.everything || more.everything,
    otherPaths: needs.otherPaths ?? more.otherPaths,
  };
}

export const withUseReads = (needs: ReadRequest): ReadRequest => joinNeeds(needs, { list: [["use"]] });
