// Writes the text that a device stores, and that every host sees.
import type { Change, Operation } from "../generated/plan.js";
import type { Declared } from "../model/desired.js";
import {
  IDENTIFIER,
  identifierError,
  shownIdentifier,
  valuesOfText,
  type ShownIdentifier,
} from "../model/device-identifier.js";
import { positionOf } from "../model/diagnostics.js";
import type { Lun } from "../model/observed.js";
import { plainValueError } from "../model/values.js";
import { lunSubject } from "../objects/lun.js";
import type { SubjectOf } from "../objects/object-kind.js";
import { deviceOf, identityChange, lunOf, nameOf, selectorOf } from "../objects/subjects.js";
import { showValue } from "../util/text.js";
import { appliedChangesOf } from "./applied-changes.js";
import { restoredIdentifier } from "./identifier-undo.js";
import { scsimgrCommand, type OperationType, type ReadBack, type StepVerdict } from "./operation-type.js";

export type IdentifierOperation = Operation & {
  verb: "set_devid";
  object: SubjectOf<"lun">;
  changes: [Change];
};

export function isIdentifierWrite(operation: Operation): operation is IdentifierOperation {
  return operation.verb === "set_devid";
}

/** Whether the device has the text that the change is to give it. */
export function showsChange(
  shown: ShownIdentifier,
  { value, wantedReply }: Pick<Change, "value" | "wantedReply">,
): boolean {
  return wantedReply === undefined ? shown.texts.includes(value) : shown.reply === wantedReply;
}

/** What a change records of the device as it is. */
function foundIn({ texts: [text = ""], reply }: ShownIdentifier): Pick<Change, "before" | "reply"> {
  return { before: valuesOfText(text), reply };
}

export function identifierOperation(
  lun: Lun,
  shown: ShownIdentifier,
  { value, reply: wantedReply, reason, ...declared }: Declared & { reply?: string },
): Operation {
  const source = positionOf(declared.source);
  const reach = { now: 1, atNextOpen: 0, keepOwn: 0 };
  const changes = [
    {
      attribute: IDENTIFIER,
      value,
      ...foundIn(shown),
      after: valuesOfText(value),
      wantedReply,
      reach,
      source,
      reason,
    },
  ];
  const command = { verb: "set_devid" as const, object: lunSubject(lun), changes };
  return {
    argv: scsimgrCommand(identifierType, command),
    ...command,
    phase: "identify",
    risks: [],
    luns: [lun.device],
    lunsAtNextOpen: [],
    source,
    reason,
  };
}

export function emptiesIdentifier(operation: Operation): boolean {
  return isIdentifierWrite(operation) && operation.changes[0].value === "";
}

function verify(readBack: ReadBack, operation: IdentifierOperation): StepVerdict {
  const {
    object,
    changes: [change],
  } = operation;
  const [now, what] = [shownIdentifier(lunOf(readBack.host, object)), `the identifier of ${nameOf(object)}`];
  // A LUN that has been disabled since shows no identifier, and was read back before that.
  if (!now) return { misses: readBack.isDisabledLater(operation) ? [] : [`${what} cannot be read back`] };
  const effect = now.reply === change.reply ? "none" : "some";
  if (showsChange(now, change)) return { misses: [], effect };
  const [text = ""] = now.texts;
  const miss =
    change.wantedReply === undefined
      ? `wanted ${showValue(change.value)}, got ${showValue(text)} in the reply ${showValue(now.reply)}`
      : `wanted the old reply ${showValue(change.wantedReply)}, got ${showValue(now.reply)}`;
  return { misses: [`${what}: ${miss}`], got: { [IDENTIFIER]: valuesOfText(text) }, effect };
}

export const identifierType: OperationType<IdentifierOperation> = {
  name: "identifier",
  isWellFormed: (operation): operation is IdentifierOperation => {
    const {
      object,
      phase,
      before,
      after,
      changes: [change, ...more],
    } = operation;
    const isWhole = change?.attribute === IDENTIFIER && change.reply !== undefined && more.length === 0;
    return (
      isWhole &&
      identifierError(change.value) === undefined &&
      object.kind === "lun" &&
      phase === "identify" &&
      !before &&
      !after
    );
  },
  errorAgainstFile: ({ changes: [{ attribute, value }] }) => plainValueError(attribute, value),
  args: ({ verb, object, changes }) => [
    "-f",
    verb,
    ...selectorOf(object),
    ...changes.map(({ value }) => value),
  ],
  successPhrases: () => [],
  reads: ({ object: { device } }) => [
    ["lunValues", device],
    ["identifier", device],
  ],
  applyTo({ host }, operation) {
    const shown = shownIdentifier(lunOf(host, operation.object));
    return shown ? { ...operation, changes: [{ ...operation.changes[0], ...foundIn(shown) }] } : operation;
  },
  staleness({ host }, { object, changes: [change] }) {
    const [now, what] = [shownIdentifier(lunOf(host, object)), `the identifier of ${nameOf(object)}`];
    if (!now) return [`${what} can no longer be read`];
    // A device that has the wanted text by now was written through another host that shares it.
    if (now.reply === change.reply || showsChange(now, change)) return [];
    return [`${what} is ${showValue(now.texts[0] ?? "")}; the plan saw ${showValue(change.before.current)}`];
  },
  verify,
  undo(restoration, steps) {
    const { host } = restoration;
    for (const applied of appliedChangesOf(steps.filter(({ result }) => result.effect !== "none"))) {
      const moved = identityChange(host, applied.object);
      const old = moved === undefined ? restoredIdentifier(host, applied) : { conflict: moved };
      if (old && "conflict" in old) restoration.isFree(old.conflict, applied.object, IDENTIFIER);
      else if (old)
        restoration.identifiers.set(deviceOf(applied.object), { value: old.text, reply: old.reply });
    }
  },
};
