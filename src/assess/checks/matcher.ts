import type { LunKey, Selector } from "../../model/desired.js";
import { isDescribedAs, type Lun } from "../../model/observed.js";
import { Goals } from "../../plan/goals.js";
import { Selection } from "../../plan/resolve/select.js";

/** `maybe` has the LUNs that cannot be read, and of which ioscan does not say enough. */
export type Matcher = (match: Selector<LunKey>) => { sure: Lun[]; maybe: Lun[] };

/** Finds the LUNs of a match that gives no goal, as in a check. It may fit nothing, and nothing is reported. */
export function matcherOf(goals: Goals): Matcher {
  const selection = new Selection(
    goals,
    { problems: [], findings: [], optionals: new Map() },
    () => undefined,
    (lun) => goals.aliasAfter(lun),
    { recall: () => undefined, isInFile: () => false },
  );
  const select = (match: Selector<LunKey>): Lun[] => selection.selectLuns({ match, optional: true });
  const hasUnreadable = [...goals.observed.luns.values()].some(({ unreadable }) => unreadable);
  return (match) => {
    const { vendor, product, revision, alias, serial, ...names } = match;
    const fitsDescription = (lun: Lun): boolean =>
      (vendor?.some(({ value }) => isDescribedAs(lun, "vendor", value)) ?? true) &&
      (product?.some(({ value }) => isDescribedAs(lun, "product", value)) ?? true);
    const unread = hasUnreadable
      ? select(names).filter((lun) => lun.unreadable && (fitsDescription(lun) || lun.description === ""))
      : [];
    const isSure = (lun: Lun): boolean => !revision && !alias && !serial && fitsDescription(lun);
    return {
      sure: [...select(match).filter(({ unreadable }) => !unreadable), ...unread.filter(isSure)],
      maybe: unread.filter((lun) => !isSure(lun)),
    };
  };
}
