// The disk that has taken the place of one whose WWID the file still names.
import { distance } from "fastest-levenshtein";
import type { Declared } from "../../model/desired.js";
import { adviceToPaste, type Problem, type Source } from "../../model/diagnostics.js";
import { lunNamed } from "../../model/names/lun-names.js";
import type { Lun, Observed } from "../../model/observed.js";
import { listSome } from "../../util/text.js";

/** The device file that a WWID had on this host, as far as any record knows. */
export type Recall = (wwid: string) => string | undefined;

/** What is known besides the host. */
export interface Clues {
  recall: Recall;
  /** Whether the file names this WWID. Such a disk is no newcomer, whatever an old comment says. */
  isInFile: (wwid: string) => boolean;
}

const LONGEST_PASTED_LINE = 200;

interface Successor {
  lun: Lun;
  /** It follows "a new disk". */
  sign: string;
  /** Whether the host or a journal shows it. What the file says may be out of date. */
  isSure: boolean;
}

/** `devices` are those that the same match names. */
function successorOf(
  observed: Observed,
  { value: wwid, source }: Declared,
  devices: Declared[],
  { recall, isInFile }: Clues,
): Successor | undefined {
  const all = [...observed.luns.values()];
  const others = all.filter((lun) => !lun.gone && lun.wwid !== wwid && lun.wwid !== "");
  const old = all.find((lun) => lun.wwid === wwid);
  const at = (device: string | undefined): Lun | undefined => {
    const lun = lunNamed(observed, device ?? "");
    return lun && others.includes(lun) && !isInFile(lun.wwid) ? lun : undefined;
  };
  const sharing = (partsOf: (lun: Lun) => string[]): Lun | undefined =>
    old && others.find((lun) => partsOf(lun).some((part) => partsOf(old).includes(part)));
  const signs: [() => Lun | undefined, string, boolean][] = [
    [() => sharing(({ files }) => files), "has its device file", true],
    [() => sharing(({ paths }) => paths.map(({ address }) => address)), "has its paths", true],
    [() => at(recall(wwid)), "has the device file that it had in an earlier apply", true],
    [
      () => at(devices.length === 1 ? devices[0]?.value : undefined),
      "has the device file that this entry names",
      false,
    ],
    // `import` writes such a comment beside each WWID.
    [
      () => at(/\s#\s*(\S+)\s*$/.exec(source?.text ?? "")?.[1]),
      "has the device file that this line's comment names",
      false,
    ],
  ];
  for (const [find, sign, isSure] of signs) {
    const lun = find();
    if (lun) return { lun, sign, isSure };
  }
  return undefined;
}

/** The LUNs whose WWID is one wrong digit away, and that the file does not name. */
function lookalikesOf({ luns }: Observed, wwid: string, { isInFile }: Clues): Lun[] {
  if ([...luns.values()].some((lun) => lun.wwid === wwid)) return [];
  const near = [...luns.values()].filter(
    (lun) => !lun.gone && lun.wwid.length === wwid.length && distance(lun.wwid, wwid) === 1,
  );
  return near.filter((lun) => !isInFile(lun.wwid));
}

function lineWith({ text = "", column }: Source, wwid: string): string[] {
  const typed = /^(?:"[^"]*"|'[^']*'|[\w.-]+(?:[: ][\w.-]+)*)/;
  const line = text.slice(0, column - 1) + text.slice(column - 1).replace(typed, `"${wwid}"`);
  return line.includes(wwid) && line.length <= LONGEST_PASTED_LINE ? [line] : [];
}

/** The error for a WWID that the host lacks, if another disk may be meant. */
export function replacedProblem(
  observed: Observed,
  name: Declared,
  devices: Declared[],
  clues: Clues,
): Problem | undefined {
  const { value, source } = name;
  const offering = (condition: string, { wwid }: Lun): Pick<Problem, "hint" | "paste" | "source"> => {
    const paste = source ? lineWith(source, wwid) : [];
    return {
      ...adviceToPaste(
        `${condition}, ${paste.length > 0 ? "change the line to:" : "put its WWID here."}`,
        paste,
      ),
      source,
    };
  };
  const successor = successorOf(observed, name, devices, clues);
  const lookalikes = successor?.isSure ? [] : lookalikesOf(observed, value, clues);
  const [only, second] = lookalikes;
  const lacks = `The host has no LUN with the WWID ${value}`;
  // An array numbers its LUNs in order, so several that are one digit away say little.
  if (only && !second)
    return {
      code: "not-found",
      summary: `${lacks}, and one that is one digit away: ${only.device}, WWID ${only.wwid}`,
      ...offering("For a LUN that only some hosts have, say `optional: true`. If it is a typing error", only),
    };
  if (!successor) return undefined;
  const { lun, sign, isSure } = successor;
  const found = `${sign}: ${lun.device}, WWID ${lun.wwid}`;
  if (isSure)
    return {
      code: "lun-replaced",
      summary: `The LUN with the WWID ${value} is gone, and a new disk ${found}`,
      ...offering("If it replaces the old disk", lun),
    };
  const typo = only
    ? `Check for a typing error: ${listSome(
        lookalikes.map(({ wwid }) => wwid),
        3,
      )} are one digit away. `
    : "";
  return {
    code: "not-found",
    summary: `${lacks}. Another disk ${found}`,
    ...offering(`${typo}If you know that this disk replaces it`, lun),
  };
}
