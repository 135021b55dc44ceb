// The table of operation types. A verb of `Operation` that it lacks does not compile.
import type { Operation, Subject } from "../generated/plan.js";
import type { Declared } from "../model/desired.js";
import { positionOf } from "../model/diagnostics.js";
import type { ReadList } from "../model/needs.js";
import { kindOf } from "../objects/kinds.js";
import { commandLine } from "../scsimgr/quoting.js";
import { attributeType, type AttributeOperation } from "./attribute.js";
import { identifierType, type IdentifierOperation } from "./identifier.js";
import { scsimgrCommand, type Command, type OperationType } from "./operation-type.js";
import { scopeType, type ScopeOperation } from "./scope.js";
import { stateType, type StateOperation } from "./state.js";
import { transitionOf, type TransitionVerb } from "./transition.js";

type AnyOperation = AttributeOperation | ScopeOperation | StateOperation | IdentifierOperation;

/** The member of the union that has this verb. */
type OperationWith<Verb, Each = AnyOperation> = Each extends Operation
  ? Verb extends Each["verb"]
    ? Each
    : never
  : never;

const TYPES: { [Verb in Operation["verb"]]: OperationType<OperationWith<Verb>> } = {
  save_attr: attributeType,
  set_attr: attributeType,
  ddr_add: scopeType,
  ddr_del: scopeType,
  enable: stateType,
  disable: stateType,
  set_devid: identifierType,
};

/** Attributes come before scopes, whose undoing depends on which of their values are restored. */
export const OPERATION_TYPES: OperationType<Operation>[] = [...new Set(Object.values(TYPES))];

export function typeOf({ verb }: Pick<Operation, "verb">): OperationType<Operation> {
  return TYPES[verb];
}

export const writeArgv = (command: Command): string[] => scsimgrCommand(typeOf(command), command);
export const successPhrases = (command: Command): string[] => typeOf(command).successPhrases(command);
export const readsOf = (operation: Operation): ReadList => typeOf(operation).reads(operation);

/** Shared, since a plan can have 65,536 such steps. Nothing adds to these lists. */
const NONE: never[] = [];

export function stateOperation(
  verb: TransitionVerb,
  object: Subject,
  { source, reason }: Omit<Declared, "value"> = {},
): Operation {
  const luns = "device" in object ? [object.device] : [];
  const argv = writeArgv({ verb, object, changes: [] });
  const { phase, before, after } = transitionOf(verb);
  return {
    argv,
    verb,
    phase,
    before,
    after,
    object,
    changes: NONE,
    risks: [],
    luns,
    lunsAtNextOpen: NONE,
    source: positionOf(source),
    reason,
  };
}

/** What shows that an operation from a file, though it fits the schema, is not one that scsicfg wrote. */
export function operationError(operation: Operation): string | undefined {
  const [written, { object }] = [commandLine(operation.argv), operation];
  if (!kindOf(object).isWellFormed(object) || !typeOf(operation).isWellFormed(operation))
    return "its verb, phase, object and changes do not fit together";
  const rebuilt = commandLine(writeArgv(operation));
  return written === rebuilt ? undefined : `it reads \`${written}\`, and its fields give \`${rebuilt}\``;
}
