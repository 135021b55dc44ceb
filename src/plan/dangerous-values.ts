// Values that the host takes, and that may do harm.
import type { Change, Operation, Subject } from "../generated/plan.js";
import { catalogue } from "../model/catalogue.js";
import { type Warning, warningAbout } from "../model/diagnostics.js";
import { isUsable } from "../model/io.js";
import { devicesOf, pathNamed, runningNow } from "../model/observed.js";
import { parseNumber } from "../model/values.js";
import { deviceOf, keyOf, lunOf, nameOf } from "../objects/subjects.js";
import { getOrAdd } from "../util/grouping.js";
import { listSome } from "../util/text.js";
import type { Steps } from "./order/operations.js";
import { Projection } from "./projection.js";

function ofThreshold(object: Subject, { attribute, value }: Change): string[] {
  const number = parseNumber(value);
  const dangers = number === undefined ? [] : (catalogue.get(attribute)?.dangers ?? []);
  return dangers
    .filter(
      ({ atMost = -1, atLeast = Infinity, levels }) =>
        (Number(number) <= atMost || Number(number) >= atLeast) && (levels?.includes(object.kind) ?? true),
    )
    .map(({ reason }) => `${attribute} ${value} is legal and may do harm. ${reason}`);
}

function ofTapeBlocks({ host }: Projection, { attribute, before, after }: Change): string[] {
  const isLowered = attribute === "escsi_maxphys" && Number(after.current) < Number(before.current);
  const tapes = isLowered ? [...host.luns.values()].filter((lun) => lun.class === "tape" && !lun.gone) : [];
  return tapes.length > 0
    ? [
        `a lower escsi_maxphys also caps the block size of tapes (${listSome(devicesOf(tapes), 3)}) at ${Number(after.current) * 4} KB. Larger writes are split, and tapes with larger blocks may no longer be read.`,
      ]
    : [];
}

const CHOSEN_PATHS = {
  preferred_path: "Other paths carry its I/O meanwhile.",
  lpt_to_lockdown: "Its next open may fail, or take another path.",
};

/** Where the plan writes the choice of a path, or disables the chosen path of a closed LUN. */
function ofChosenPath(after: Projection, { verb, object, changes }: Operation): string[] {
  const lun = lunOf(after.host, object);
  return Object.entries(CHOSEN_PATHS).flatMap(([name, consequence]) => {
    const isWritten = changes.some(({ attribute }) => attribute === name);
    const isDisabled =
      verb === "disable" &&
      name === "lpt_to_lockdown" &&
      lun?.open === false &&
      runningNow(lun, name) === keyOf(object);
    const view = lun && (isWritten || isDisabled) ? after.lun(lun) : undefined;
    const path = view && pathNamed(view, runningNow(view, name) || "-");
    return path && !isUsable(path)
      ? `${name} names a path that is ${path.disabled ? "disabled" : "down"}. ${consequence}`
      : [];
  });
}

export function dangerousValueWarnings({ operations, after }: Steps): Warning[] {
  const objectsBySentence = new Map<string, string[]>();
  for (const operation of operations) {
    const { object, changes } = operation;
    const ofValues = changes.flatMap((change) => [
      ...ofThreshold(object, change),
      ...ofTapeBlocks(after, change),
    ]);
    for (const sentence of [...ofValues, ...ofChosenPath(after, operation)])
      getOrAdd(objectsBySentence, sentence, () => []).push(deviceOf(object) || nameOf(object));
  }
  return [...objectsBySentence].flatMap(([sentence, objects]) =>
    warningAbout("dangerous-value", objects, (names) => `${names}: ${sentence}`),
  );
}
