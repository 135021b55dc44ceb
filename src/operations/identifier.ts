// Writes the text that a device stores, and that every host sees.
import type { Change, Operation, Subject } from "../generated/plan.js";
import type { Declared } from "../model/desired.js";
import {
  IDENTIFIER,
  shownIdentifier,
  valuesOfText,
  type ShownIdentifier,
} from "../model/device-identifier.js";
import { positionOf } from "../model/failure.js";
import type { Lun, Observed } from "../model/observed.js";
import { lunSubject } from "../objects/lun.js";
import { lunOf, nameOf } from "../objects/subjects.js";
import { writeArgv } from "../scsimgr/writes.js";
import { showValue } from "../util/text.js";
import type { StepVerdict } from "./operation-type.js";

/** Whether the device has the text that the change is to give it. */
export function showsChange(
  shown: ShownIdentifier,
  { value, wantedReply }: Pick<Change, "value" | "wantedReply">,
): boolean {
  return wantedReply === undefined ? shown.texts.includes(value) : shown.reply === wantedReply;
}

/** What a change records of the device as it is. */
export function foundIn({ texts: [text = ""], reply }: ShownIdentifier): Pick<Change, "before" | "reply"> {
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
    argv: writeArgv(command),
    ...command,
    phase: "identify",
    risks: [],
    luns: [lun.device],
    lunsAtNextOpen: [],
    source,
    reason,
  };
}

export function emptiesIdentifier({ verb, changes }: Operation): boolean {
  return verb === "set_devid" && changes[0]?.value === "";
}

/** A device that has the wanted text by now was written through another host that shares it, as the plan meant. */
export function identifierChange(observed: Observed, object: Subject, change: Change): string | undefined {
  const now = shownIdentifier(lunOf(observed, object));
  if (!now) return `the identifier of ${nameOf(object)} can no longer be read`;
  if (now.reply === change.reply || showsChange(now, change)) return undefined;
  return `the identifier of ${nameOf(object)} is ${showValue(now.texts[0] ?? "")}; the plan saw ${showValue(change.before.current)}`;
}

export function verifyIdentifier(observed: Observed, { object, changes: [change] }: Operation): StepVerdict {
  const [now, what] = [shownIdentifier(lunOf(observed, object)), `the identifier of ${nameOf(object)}`];
  if (!now || !change) return { misses: [`${what} cannot be read back`] };
  const effect = now.reply === change.reply ? "none" : "some";
  if (showsChange(now, change)) return { misses: [], effect };
  const [text = ""] = now.texts;
  return {
    misses: [
      change.wantedReply === undefined
        ? `${what}: wanted ${showValue(change.value)}, got ${showValue(text)} in the reply ${showValue(now.reply)}`
        : `${what}: wanted the old reply ${showValue(change.wantedReply)}, got ${showValue(now.reply)}`,
    ],
    got: { [IDENTIFIER]: valuesOfText(text) },
    effect,
  };
}
