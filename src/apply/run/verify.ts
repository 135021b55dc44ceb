import type { Change, Operation } from "../../generated/plan.js";
import { waitsForReboot } from "../../model/catalogue.js";
import { shownIdentifier } from "../../model/device-identifier.js";
import { isHealthy, type Observed } from "../../model/observed.js";
import { looksReset, RESET, runsInherited, sameValue, type AttributeValues } from "../../model/values.js";
import { pathOf } from "../../objects/lunpath.js";
import {
  deviceOf,
  identityChange,
  keyOf,
  keysOf,
  lunOf,
  nameOf,
  partKey,
  shownValues,
  stateOf,
} from "../../objects/subjects.js";
import { verifyIdentifier } from "../../operations/identifier.js";
import type { StepVerdict } from "../../operations/operation-type.js";
import { showValue } from "../../util/text.js";

function missOf(
  { attribute, value }: Change,
  now: AttributeValues,
  checks: { saved: boolean; running: boolean },
): string | undefined {
  const isReset = value === RESET;
  const savedRight = isReset ? looksReset(attribute, now) : sameValue(attribute, now.saved, value);
  const runsRight = isReset ? runsInherited(attribute, now) : sameValue(attribute, now.current, value);
  if ((savedRight || !checks.saved) && (runsRight || !checks.running)) return undefined;
  const wanted = isReset ? `the inherited ${showValue(now.default)}` : showValue(value);
  return `wanted ${wanted}, got ${showValue(now.current)} running and ${showValue(now.saved)} saved`;
}

function verifyValues(
  observed: Observed,
  { object, verb, changes }: Operation,
  isLastWrite: (change: Change) => boolean,
): StepVerdict {
  const verdict: Required<Omit<StepVerdict, "mayBeHidden">> = { misses: [], got: {}, effect: "none" };
  for (const change of changes) {
    const { attribute, before } = change;
    const now = shownValues(observed, object, attribute);
    const miss = now
      ? missOf(change, now, {
          saved: verb === "save_attr",
          running: isLastWrite(change) && !(verb === "save_attr" && waitsForReboot(attribute)),
        })
      : "cannot be read back";
    if (miss !== undefined) verdict.misses.push(`${attribute} of ${nameOf(object)}: ${miss}`);
    if (miss !== undefined && now) verdict.got[attribute] = now;
    if (now?.current !== before.current || now.saved !== before.saved) verdict.effect = "some";
  }
  return verdict;
}

/** Compares a host with the steps that were sent to it, in order. */
export function verify(observed: Observed, sent: Operation[], earlier = observed): StepVerdict[] {
  const lastWrites = new Map(
    sent.flatMap(({ object, changes }) =>
      changes.map((change) => [partKey(object, change.attribute), change]),
    ),
  );
  const [deleted, disabled] = [keysOf(sent, "ddr_del"), keysOf(sent, "disable")];
  const lastDisables = new Map(
    sent.flatMap(({ verb, object }, index) => (verb === "disable" ? [[deviceOf(object), index]] : [])),
  );
  return sent.map((operation, index): StepVerdict => {
    const { object, before, after } = operation;
    const moved = identityChange(observed, object);
    const state = stateOf(observed, object);
    if (moved !== undefined) return { misses: [moved] };
    if (after) {
      const misses = state === after ? [] : [`${nameOf(object)}: wanted ${after}, got ${state ?? "nothing"}`];
      // How a disabled path reads is not published, so one that went down with its disable counts as changed.
      const [was, is] = [pathOf(earlier, object), pathOf(observed, object)];
      const isDown = is !== undefined && !isHealthy(is);
      const wentDown = isDown && was !== undefined && isHealthy(was);
      if (state !== before || wentDown) return { misses, effect: "some" };
      return { misses, effect: "none", mayBeHidden: isDown && after === "disabled" };
    }
    if (operation.verb === "set_devid") {
      // A LUN that has been disabled since shows no identifier, and was read back before that.
      const isHidden =
        !shownIdentifier(lunOf(observed, object)) && (lastDisables.get(deviceOf(object)) ?? -1) > index;
      return isHidden ? { misses: [] } : verifyIdentifier(observed, operation);
    }
    // A disabled path may hide its values too.
    if (pathOf(observed, object)?.unreadable && disabled.has(keyOf(object))) return { misses: [] };
    // The resets of a deleted scope were read back before it went.
    if (state === "absent" && deleted.has(keyOf(object))) return { misses: [] };
    return verifyValues(
      observed,
      operation,
      (change) => lastWrites.get(partKey(object, change.attribute)) === change,
    );
  });
}
