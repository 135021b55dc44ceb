// Operations as calls to the functions of src/shell/script/.
import type { LunAtRisk, Operation, Subject, Values } from "../../generated/plan.js";
import { withPadding } from "../../model/scope.js";
import { RESET, spellingsOf } from "../../model/values.js";
import { lunSelector } from "../../objects/lun.js";
import { keyOf, selectorOf } from "../../objects/subjects.js";
import { attributeNeedingClose, showsInRunningValue } from "../../operations/attribute.js";
import { isIdentifierWrite } from "../../operations/identifier.js";
import type { OperationType } from "../../operations/operation-type.js";
import { isStateChange } from "../../operations/state.js";
import { successPhrases, typeOf, writeArgv } from "../../operations/types.js";
import type { RequiredPaths, WriteCheck } from "../../plan/safety/preconditions.js";
import { shellWord } from "../../scsimgr/quoting.js";
import { groupBy } from "../../util/grouping.js";
import { bytesOfText } from "../../util/host-bytes.js";
import { isPrintableAscii, visible } from "../../util/text.js";

/** A host's alias can hold control characters, which must not stand in the script as they are. */
export function word(text: string): string {
  if (isPrintableAscii(text)) return shellWord(text);
  const octal = [...bytesOfText(text)].map((byte) => `\\${byte.toString(8).padStart(3, "0")}`);
  return `"$(printf '${octal.join("")}')"`;
}

export const line = (...words: string[]): string => words.map(word).join(" ");

type Expectation = [field: keyof Values, value: string];

/** Reads an attribute, and checks its fields. */
export function valueCheck(
  object: Subject,
  attribute: string,
  expected: Expectation[],
  ...more: string[]
): string {
  const checks = expected.map(([field, value]) => line("is", field, ...spellingsOf(attribute, value).texts));
  return [
    line("read_attribute", attribute, spellingsOf(attribute, "").form, ...selectorOf(object)),
    ...checks,
    ...more,
  ].join("; ");
}

function scopeCheck(name: string, state: string): string {
  const padded = withPadding(name) ?? name;
  return line("scope_is", name, state, name.trimEnd(), padded === name ? name.trimEnd() : padded);
}

export const lunCheck = ({ wwid, device }: LunAtRisk): string => line("lun_is", wwid, ...lunSelector(device));

export const readHealth = (withLuns: boolean): string => `read_health ${withLuns ? "with_luns" : "paths"}`;

function requiredPathChecks(
  device: string,
  { spares, mayWeigh, locksDown, staysDisabled }: RequiredPaths,
): string[] {
  if (staysDisabled) return [line("state_is", device, "disabled")];
  const addresses = spares.map(({ address }) => address);
  return [
    line("one_is_up", device, ...addresses),
    ...(mayWeigh ? [line("keeps_weight_if_weighted", ...lunSelector(device), ...addresses)] : []),
    ...(locksDown
      ? [
          line(
            "closed_or_locked_to",
            ...lunSelector(device),
            ...addresses,
            ...spares.map(({ name }) => name).filter(Boolean),
          ),
        ]
      : []),
  ];
}

/** Checks that a weight, a policy or a port's cap leaves each LUN that it reaches a path. */
export function writeChecks(
  { object }: Operation,
  { values, luns, accepted, gone, disks }: WriteCheck,
): string[] {
  const ofLun = (required: WriteCheck["luns"][number]): string[] => {
    const { device } = required.lun;
    const spares = required.spares.map(({ address }) => address);
    if (required.staysDisabled || object.kind === "port") return requiredPathChecks(device, required);
    return object.kind === "path"
      ? [line("can_lose_weight", ...lunSelector(device), object.path, ...spares)]
      : [line("can_be_weighted", ...lunSelector(device), ...spares)];
  };
  const needsLuns = disks !== undefined || luns.some(({ staysDisabled }) => staysDisabled);
  return [
    ...values.map((each) => valueCheck(each.object, each.attribute, [[each.field, each.value]])),
    ...(disks || luns.length + gone.length > 0 ? [readHealth(needsLuns)] : []),
    ...gone.map(({ device, paths }) => line("is_still_gone", device, ...paths.map(({ address }) => address))),
    ...(disks ? [line("disks_are_among", ...disks)] : []),
    ...accepted.map(lunCheck),
    ...luns.flatMap((required) => [lunCheck(required.lun), ...ofLun(required)]),
  ];
}

/** Checks one LUN's identity, the states that its steps start from, and that they take no I/O unasked. */
export function lunChecks(steps: Operation[], required: RequiredPaths | undefined): string[] {
  const object = steps[0]?.object;
  if (!object || !("device" in object)) return [];
  const mustBeClosed = steps.find(
    (step) =>
      attributeNeedingClose(step) ??
      (step.verb === "disable" && step.object.kind === "lun" && step.risks.length === 0),
  );
  return [
    lunCheck(object),
    ...steps.flatMap((step) => (step.object.kind === "path" ? [line("has_path", step.object.path)] : [])),
    ...steps.filter(isStateChange).map((step) => line("state_is", keyOf(step.object), step.before)),
    ...(required ? requiredPathChecks(object.device, required) : []),
    ...(mustBeClosed ? [valueCheck(mustBeClosed.object, "state", [["current", "UNOPEN"]])] : []),
  ];
}

/** Checks that a scope which is to be added or deleted is as the plan saw it. `steps` are all those on it. */
export function scopeChecks(steps: Operation[]): string[] {
  const { verb, object, before } = steps.find((step) => step.object.kind === "scope" && step.before) ?? {};
  if (!object || !before) return [];
  const written = steps.flatMap(({ changes }) => changes.map(({ attribute }) => attribute));
  return [scopeCheck(keyOf(object), before), ...(verb === "ddr_del" ? [line("holds_only", ...written)] : [])];
}

/** Checks that one object has the values that the plan saw. */
export function valueChecks(steps: [Operation, ...Operation[]]): string[] {
  if (steps.some(({ verb }) => verb === "ddr_add")) return [];
  const byAttribute = groupBy(
    steps.flatMap((step) => (isIdentifierWrite(step) ? [] : step.changes)),
    ({ attribute }) => attribute,
  );
  return [...byAttribute].map(([attribute, [{ value, before }]]) => {
    const fields: (keyof Values)[] = value === RESET ? ["current", "saved", "default"] : ["current", "saved"];
    return valueCheck(
      steps[0].object,
      attribute,
      fields.map((field) => [field, before[field]]),
    );
  });
}

/** `check` is given all that get_devid printed for the plan, what it should print for the wanted text, and that text. */
export function identifierChecks(
  check: "identifier_is_old_or_new" | "identifier_is_new",
  operation: Operation,
): string[] {
  return (isIdentifierWrite(operation) ? operation.changes : []).map(
    ({ reply = "", value, before: { current: old } }) => {
      const shown = reply.replaceAll("\n", " ");
      const at = old === "" ? -1 : shown.lastIndexOf(old);
      const wanted = at < 0 ? "" : shown.slice(0, at) + value + shown.slice(at + old.length);
      return line(check, shown, wanted, value, ...selectorOf(operation.object));
    },
  );
}

function valuesReadBack({ verb, object, changes }: Operation): string[] {
  return changes.map((change) => {
    const [{ attribute, value }, runs] = [change, showsInRunningValue({ verb, object }, change)];
    if (value === RESET) return valueCheck(object, attribute, [], runs ? "is_reset" : "saved_is_reset");
    const fields = [
      ...(runs ? ["current" as const] : []),
      ...(verb === "save_attr" ? ["saved" as const] : []),
    ];
    return valueCheck(
      object,
      attribute,
      fields.map((field) => [field, value]),
    );
  });
}

const READ_BACKS: Record<OperationType<Operation>["name"], (operation: Operation) => string[]> = {
  attribute: valuesReadBack,
  identifier: (operation) => identifierChecks("identifier_is_new", operation),
  scope: ({ object, after = "" }) => [scopeCheck(keyOf(object), after)],
  state: ({ object, after = "" }) =>
    "device" in object
      ? [
          [readHealth(object.kind === "lun"), lunCheck(object), line("state_is", keyOf(object), after)].join(
            "; ",
          ),
        ]
      : [],
};

/** Runs a step, after any checks of its own, and reads it back. */
export function stepLines(operation: Operation, checks: string[]): string[] {
  const { risks, reason } = operation;
  const argv = writeArgv(operation);
  return [
    ...risks.map((risk) => `# RISK: ${risk}`),
    ...(reason === undefined ? [] : [`# Reason: ${visible(reason)}`]),
    ...(checks.length > 0 ? [line("announce", ...argv), ...checks] : []),
    line("run", ...argv),
    ...successPhrases(operation).map((phrase) => line("said", phrase)),
    ...READ_BACKS[typeOf(operation).name](operation),
  ];
}
