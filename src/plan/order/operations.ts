import type { Operation, Subject } from "../../generated/plan.js";
import type { Declared } from "../../model/desired.js";
import { shownIdentifier } from "../../model/device-identifier.js";
import type { Level } from "../../model/hierarchy.js";
import { isWeighted } from "../../model/io.js";
import { targetPortOf } from "../../model/names/addresses.js";
import { RESET } from "../../model/values.js";
import { isEndpoint } from "../../objects/kinds.js";
import { lunSubject } from "../../objects/lun.js";
import { pathSubject } from "../../objects/lunpath.js";
import { lunOf } from "../../objects/subjects.js";
import { emptiesIdentifier, identifierOperation, showsChange } from "../../operations/identifier.js";
import { isStateChange } from "../../operations/state.js";
import { stateOperation } from "../../operations/types.js";
import type { Goals } from "../goals.js";
import { type Projection, startProjection } from "../projection.js";
import { markRisks } from "../safety/risks.js";
import { takeAliasResets } from "./alias-resets.js";
import { withEarlyDisables } from "./early-disables.js";
import { ValueOperations } from "./value-operations.js";
import { groupsInOrder, weightRank } from "./value-order.js";
import { decideValueWrites, type ValueWrite } from "./value-writes.js";

/** Make before break. */
export const PHASES: Operation["phase"][] = [
  "enable",
  "add",
  "write",
  "reset",
  "delete",
  "identify",
  "disable",
];

/** Paths first, then LUNs. */
function stateChanges({ observed, states, chosenByPort }: Goals, verb: "enable" | "disable"): Operation[] {
  const paths: Operation[] = [];
  const luns: Operation[] = [];
  const wanted = (key: string, disabled: boolean): Declared | undefined => {
    const declared = states.get(key);
    return declared?.value === `${verb}d` && disabled !== (verb === "disable") ? declared : undefined;
  };
  for (const lun of states.size > 0 ? observed.luns.values() : []) {
    for (const { address, disabled } of lun.paths) {
      const declared = wanted(address, disabled);
      if (!declared) continue;
      const operation = stateOperation(verb, pathSubject(lun, address), declared);
      if (chosenByPort.has(address)) operation.targetPort = targetPortOf(address);
      paths.push(operation);
    }
    const declared = wanted(lun.device, lun.disabled);
    if (declared) luns.push(stateOperation(verb, lunSubject(lun), declared));
  }
  return [...paths, ...luns];
}

function scopeOperations({ scopes, observed }: Goals, verb: "ddr_add" | "ddr_del"): Operation[] {
  const adding = verb === "ddr_add";
  const parentsFirst = [...scopes]
    .filter(([name, { value }]) => value === adding && observed.scopes.has(name) !== adding)
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([scope, declared]) => stateOperation(verb, { kind: "scope", scope }, declared));
  return adding ? parentsFirst : parentsFirst.reverse();
}

function identifierOperations({ identifiers, observed }: Goals): Operation[] {
  return [...identifiers].flatMap(([device, declared]) => {
    const lun = observed.luns.get(device);
    const shown = shownIdentifier(lun);
    return lun && shown && !showsChange(shown, { value: declared.value, wantedReply: declared.reply })
      ? identifierOperation(lun, shown, declared)
      : [];
  });
}

export interface Steps {
  operations: Operation[];
  /** The host once they have run. */
  after: Projection;
}

function valueOperations(goals: Goals, projection: Projection): Operation[] {
  const writes = decideValueWrites(goals);
  const operations = new ValueOperations(writes, projection);
  const operationsFor = (some: [Level, ValueWrite[]][], phase: "write" | "reset"): Operation[] =>
    some.flatMap(([level, own]) =>
      groupsInOrder(level, own).flatMap((group) => operations.of(level, group, phase)),
    );
  const all = [...writes];
  const writesTo = (isMeant: (object: Subject) => boolean): [Level, ValueWrite[]][] =>
    all.filter(([{ object }]) => isMeant(object));
  const inheriting = (resets: boolean): [Level, ValueWrite[]][] => {
    const isMeant = ({ save }: ValueWrite): boolean => (save?.value === RESET) === resets;
    return writesTo((object) => object.kind !== "path" && !isEndpoint(object))
      .filter(([, some]) => some.some(isMeant))
      .sort(([a], [b]) => (resets ? a.depth - b.depth : b.depth - a.depth))
      .map(([level, some]) => [level, some.filter(isMeant)]);
  };
  const aliasResets = operationsFor(takeAliasResets(writes), "write");
  const middle = [...operationsFor(inheriting(false), "write"), ...operationsFor(inheriting(true), "reset")];

  // Lunpaths and endpoints inherit nothing, so their resets need not wait.
  const paths = writesTo(({ kind }) => kind === "path").sort((a, b) => weightRank(...a) - weightRank(...b));
  const leavesWeights = ([{ object }]: [Level, ValueWrite[]]): boolean => {
    const lun = lunOf(goals.observed, object);
    return lun !== undefined && isWeighted(lun) && !isWeighted(projection.lun(lun));
  };
  return [
    ...aliasResets,
    ...operationsFor([...writesTo(isEndpoint), ...paths.filter((path) => !leavesWeights(path))], "write"),
    ...middle,
    ...operationsFor(paths.filter(leavesWeights), "reset"),
  ];
}

/** The operations that take a host to its goals, in the order that is safe. */
export function planOperations(goals: Goals): Steps {
  const { observed, hierarchy } = goals;
  const after = startProjection(observed, [], hierarchy);
  const identifiers = identifierOperations(goals);
  const byPhase = [
    ...stateChanges(goals, "enable"),
    ...scopeOperations(goals, "ddr_add"),
    ...valueOperations(goals, after),
    ...scopeOperations(goals, "ddr_del"),
    ...identifiers.filter((step) => !emptiesIdentifier(step)),
    ...stateChanges(goals, "disable"),
    // A host may refuse these, which must not hold up the rest of a revert.
    ...identifiers.filter(emptiesIdentifier),
  ];
  const operations = withEarlyDisables(observed, byPhase, hierarchy);
  // The value operations were applied as they were made.
  for (const step of operations.filter(isStateChange)) after.apply(step);
  markRisks(observed, operations, hierarchy);
  return { operations, after };
}
