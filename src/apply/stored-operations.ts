import type { Change, Operation, Subject } from "../generated/plan.js";
import { catalogue, isCataloguedAt, READ_ONLY_ATTRIBUTES } from "../model/catalogue.js";
import { IDENTIFIER, identifierError } from "../model/device-identifier.js";
import { DISK_SCOPE, parseScope } from "../model/scope.js";
import { canonicalValue, describeValues, isPlainValue, LONGEST_TEXT, RESET } from "../model/values.js";
import { KIND_NAMES, kindOf } from "../objects/kinds.js";
import { driverOf, keyOf, nameOf } from "../objects/subjects.js";
import { stateStep } from "../plan/order/operations.js";
import { commandLine } from "../scsimgr/quoting.js";
import { writeArgv } from "../scsimgr/writes.js";

const OBJECTS_OF: Record<Operation["verb"], Subject["kind"][]> = {
  enable: ["lun", "path"],
  disable: ["lun", "path"],
  ddr_add: ["scope"],
  ddr_del: ["scope"],
  save_attr: KIND_NAMES,
  set_attr: KIND_NAMES,
  set_devid: ["lun"],
};

function fieldsAgree({ verb, phase, object, changes, before, after }: Operation): boolean {
  if (!OBJECTS_OF[verb].includes(object.kind)) return false;
  if (!kindOf(object).isWellFormed(object)) return false;
  if (verb === "set_devid") {
    const [change, ...more] = changes;
    const isWhole = change?.attribute === IDENTIFIER && change.reply !== undefined && more.length === 0;
    return (
      isWhole && identifierError(change.value) === undefined && phase === "identify" && !before && !after
    );
  }
  if (verb !== "save_attr" && verb !== "set_attr") {
    const step = stateStep(verb);
    return changes.length === 0 && phase === step.phase && before === step.before && after === step.after;
  }
  const resets = changes.some(({ value }) => value === RESET);
  return (
    changes.length > 0 &&
    changes.every(({ value }) => value !== "") &&
    !before &&
    !after &&
    (phase === "write" || phase === "reset") &&
    !(resets && verb === "set_attr")
  );
}

/** What shows that an operation from a file, though it fits the schema, is not one that scsicfg wrote. */
export function operationError(operation: Operation): string | undefined {
  if (!fieldsAgree(operation)) return "its verb, phase, object and changes do not fit together";
  const [written, rebuilt] = [commandLine(operation.argv), commandLine(writeArgv(operation))];
  return written === rebuilt ? undefined : `it reads \`${written}\`, and its fields give \`${rebuilt}\``;
}

function valueError(
  { attribute, value, unchecked }: Change,
  object: Subject,
  marksUnchecked: boolean,
): string | undefined {
  if (READ_ONLY_ATTRIBUTES.has(attribute)) return `${attribute} is read-only`;
  if (!isPlainValue(value))
    return `the value of ${attribute} is not plain text of at most ${LONGEST_TEXT} characters`;
  if (unchecked === true || !marksUnchecked || value === RESET) return undefined;
  const spec = catalogue.get(attribute);
  if (!spec || !isCataloguedAt(attribute, object.kind, driverOf(object)))
    return `${attribute} cannot be set on ${nameOf(object)}`;
  return canonicalValue(spec, value) === undefined ? `${attribute} takes ${describeValues(spec)}` : undefined;
}

/** What no file could have asked for. `marksUnchecked` says whether the plan tells which values were unchecked. */
export function errorAgainstFile(
  { verb, object, changes }: Operation,
  marksUnchecked: boolean,
): string | undefined {
  if (verb === "ddr_add" && !parseScope(keyOf(object))) return "the scope lacks its padding";
  if (verb === "ddr_del" && keyOf(object) === DISK_SCOPE) return `${DISK_SCOPE} is built in`;
  return changes
    .map((change) => valueError(change, object, marksUnchecked && verb !== "set_devid"))
    .find(Boolean);
}
