import type { Operation } from "../generated/plan.js";
import { PATH_ALIASES, POLICY } from "../model/catalogue.js";
import { type Desired, groupPatterns, lunMatches, optedInKinds, pruneOf, SLOTS } from "../model/desired.js";
import type { Level } from "../model/hierarchy.js";
import { WEIGHTED } from "../model/io.js";
import { readEach, type ReadList, type ReadRequest } from "../model/needs.js";
import { devicesOf, type Observed } from "../model/observed.js";
import { scopeName } from "../model/scope.js";
import { ENDPOINT_NAMES, ENDPOINT_READS } from "../objects/kinds.js";
import { keyOf } from "../objects/subjects.js";
import type { SentStep } from "../operations/applied-changes.js";
import { readsOf } from "../operations/types.js";
import { groupBy } from "../util/grouping.js";
import { Goals } from "./goals.js";
import { planOperations } from "./order/operations.js";
import { resolveWhatFits } from "./resolve/resolve.js";
import { mayFitInquiry } from "./resolve/select.js";
import { planRevert } from "./revert/revert.js";
import { lunsToWeigh, mayTakeIo } from "./safety/io-steps.js";

const useReadsOf = (desired: Desired): ReadList => (groupPatterns(desired).length > 0 ? [["use"]] : []);

/** The whole host. The disks' use is read only if the file matches by volume group. */
export const allNeedsOf = (desired: Desired): ReadRequest => ({
  ...ALL_NEEDS,
  list: [...ALL_NEEDS.list, ...useReadsOf(desired)],
});

/** What must be read to plan a file. */
export function needsOfFile(desired: Desired): ReadRequest {
  const optedIn = optedInKinds(desired);
  // A hardware path alias must not be one that an HBA has.
  const rules = desired.flatMap(({ luns, paths }) => [...luns, ...paths]);
  if (rules.some((rule) => SLOTS.some((slot) => PATH_ALIASES.some((name) => rule[slot].has(name)))))
    optedIn.add("hba");
  const byRevision = lunMatches(desired).filter((match) => match.revision);
  return {
    list: [
      ...readEach(
        "driver",
        desired.flatMap((layer) => [...layer.drivers.keys()]),
      ),
      ...readEach(
        "scope",
        desired.flatMap((layer) => layer.scopes.map(({ parts }) => scopeName(parts))),
      ),
      ...ENDPOINT_NAMES.filter((kind) => optedIn.has(kind)).map((kind) => [kind] as const),
      ...useReadsOf(desired),
    ],
    everyValue: desired.some(
      ({ prune, scopes }) =>
        prune?.value === true || scopes.some(({ present, enforce }) => !present.value || enforce?.value),
    ),
    revisionOf: (lun) => byRevision.some((match) => mayFitInquiry(lun, match)),
    otherPaths: optedIn.has("path") ? (pruneOf(desired) ? "always" : "if-few") : undefined,
    onDemand: (observed) => lunNeedsOfFile(desired, observed),
  };
}

/** Whether a plan of the file could bring a LUN under weighted_rr. */
function mayWeigh(desired: Desired, { scopes, luns }: Observed): boolean {
  const rules = desired.flatMap((layer) => [...layer.scopes, ...layer.luns]);
  const allValues = [...scopes.values(), ...[...luns.values()].map(({ attributes }) => attributes)].map(
    (each) => each.get(POLICY),
  );
  return (
    rules.some((rule) => SLOTS.some((slot) => rule[slot].get(POLICY)?.value === WEIGHTED)) ||
    allValues.some((values) => values?.current === WEIGHTED || values?.default === WEIGHTED)
  );
}

/** What shows whether the operations take a LUN's I/O, besides what every reading has. */
function ioReads(observed: Observed, operations: Operation[]): ReadList {
  const weights = readEach("pathValues", devicesOf(lunsToWeigh(observed, operations)));
  return operations.some(takesPaths) || (weights.length > 0 && operations.some(mayTakeIo))
    ? [...weights, ["port"]]
    : weights;
}

const takesPaths = (step: Operation): boolean => step.object.kind === "path" && mayTakeIo(step);

/** Plans the file on what has been read so far, which shows what else it needs. */
function lunNeedsOfFile(desired: Desired, observed: Observed): ReadList {
  const weighs = mayWeigh(desired, observed);
  const identifies = desired.some(({ luns }) => luns.some(({ identifier }) => identifier));
  const hasPathValues = optedInKinds(desired).has("path");
  const disablesPaths = desired.some(({ paths }) => paths.some(({ state }) => state?.value === "disabled"));
  // The paths that stay are of no use if their port has a cap of 0.
  const ports: ReadList = disablesPaths ? [["port"]] : [];
  if (!weighs && !identifies && !hasPathValues) return ports;
  const goals = resolveWhatFits(desired, observed);
  return [
    ...readEach("identifier", goals.declaredIdentifiers.keys()),
    ...readEach("pathValues", goals.lunsWithPathValues),
    ...ports,
    ...(weighs ? ioReads(observed, planOperations(goals).operations) : []),
  ];
}

export const ALL_NEEDS: ReadRequest = {
  list: ENDPOINT_READS,
  everyValue: true,
  everything: true,
  otherPaths: "in-bulk",
};

/** All of a host, and of its single LUNs what this file needs. */
export function needsOfRecord(desired: Desired, everyIdentifier = false): ReadRequest {
  const identifierReads = ({ luns }: Observed): ReadList =>
    [...luns.values()]
      .filter(({ isDisk, gone }) => everyIdentifier && isDisk && !gone)
      .map(({ device }) => ["identifier", device]);
  return {
    ...allNeedsOf(desired),
    onDemand: (observed) => [...lunNeedsOfFile(desired, observed), ...identifierReads(observed)],
  };
}

/** What must be read to check operations that were planned earlier. */
export function needsOfOperations(operations: Operation[]): ReadRequest {
  return { list: operations.flatMap(readsOf), onDemand: (observed) => ioReads(observed, operations) };
}

/** What must be read to plan and judge the revert of some steps. */
export function needsOfRevert(steps: SentStep[]): ReadRequest {
  const operations = steps.map(({ operation }) => operation);
  return {
    list: operations.flatMap(readsOf),
    onDemand: (observed) => ioReads(observed, [...operations, ...planRevert(steps, observed).operations]),
  };
}

/** The LUNs that have a goal or an enforced value which these operations may change from above. */
export function lunsUnderMovingParents({ values, enforced }: Goals, operations: Operation[]): string[] {
  const above = groupBy(
    operations.filter(({ object }) => !("device" in object)),
    ({ object }) => keyOf(object),
  );
  const movesAt = (level: Level | undefined, name: string): boolean =>
    level !== undefined &&
    (above
      .get(level.key)
      ?.some(({ after, changes }) =>
        after ? level.attributes.has(name) : changes.some(({ attribute }) => attribute === name),
      ) === true ||
      movesAt(level.parent, name));
  const moving = ({ lun, parent }: Level, names: string[]): string[] =>
    lun && names.some((name) => movesAt(parent, name)) ? [lun.device] : [];
  const namesAt = (level: Level): string[] => [...(values.get(level)?.keys() ?? [])];
  const devices = [
    ...[...values.keys()].flatMap((level) => moving(level, namesAt(level))),
    // An own value that equals the inherited one shows only once the scope has moved.
    ...enforced.flatMap((scope) => scope.covers.flatMap((level) => moving(level, namesAt(scope)))),
  ];
  return [...new Set(devices)];
}
