import { shownIdentifier } from "../model/device-identifier.js";
import { isUsable } from "../model/io.js";
import { pathNamed, type Observed } from "../model/observed.js";
import { isSetting, type Attributes } from "../model/values.js";
import { showValue } from "../util/text.js";
import type { Answers } from "./answers.js";
import type { Evidence } from "./evidence.js";
import { SCOPES } from "./script.js";

function changedValues(owner: string, found: Attributes, now: Attributes | undefined): string[] {
  return [...found].flatMap(([name, before]) => {
    const after = now?.get(name);
    const isSame = after?.current === before.current && after.saved === before.saved;
    return isSame || !isSetting(name, before)
      ? []
      : `${name} of ${owner} runs as ${showValue(after?.current ?? "")} and is saved as ${showValue(after?.saved ?? "")}; it was ${showValue(before.current)} and ${showValue(before.saved)}`;
  });
}

/** What a probe has left on its scopes and its disk. `now` is missing if the host could not be read at the end. */
export function residueOf(
  { found, spare, results }: Evidence,
  answers: Answers,
  now: Observed | undefined,
): string[] {
  if (!now)
    return [
      `the host could not be read again, so any of the probe's scopes, and its changes to ${spare.device}, may remain`,
    ];
  const lun = now.luns.get(spare.device);
  const scopes = Object.values(SCOPES).filter((scope) => now.scopes.has(scope) && !found.scopes.has(scope));
  const lostPaths = spare.paths.filter(
    (path) =>
      isUsable(path) && !(lun && isUsable(pathNamed(lun, path.address) ?? { ...path, disabled: true })),
  );
  const keepsUnseen =
    answers.deleteWithValues === "keeps" &&
    !now.scopes.has(SCOPES.child) &&
    (answers.resetLeaves !== "nothing" || !results.deleteChild);
  return [
    ...scopes.map((scope) => `the scope "${scope}", which covers no LUN`),
    ...(keepsUnseen
      ? [`saved values of the deleted scope "${SCOPES.child}", which no command shows and no LUN uses`]
      : []),
    ...changedValues(spare.device, spare.attributes, lun?.attributes),
    ...spare.paths.flatMap(({ address, attributes = new Map() }) =>
      changedValues(address, attributes, lun && pathNamed(lun, address)?.attributes),
    ),
    ...(shownIdentifier(spare)?.reply === shownIdentifier(lun)?.reply
      ? []
      : [
          `the identifier of ${spare.device}, which was ${showValue(shownIdentifier(spare)?.texts[0] ?? "")}`,
        ]),
    ...(lun?.disabled ? [`${spare.device} is disabled`] : []),
    ...lostPaths.map(({ address }) => `the path ${address} is disabled or down`),
  ];
}
