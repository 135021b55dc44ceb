// The disk that has taken the place of one whose WWID the file still names.
import type { Declared } from "../../model/desired.js";
import { adviceToPaste, type Problem, type Source } from "../../model/diagnostics.js";
import { lunNamed } from "../../model/names/lun-names.js";
import type { Lun, Observed } from "../../model/observed.js";

/** The device file that a WWID had on this host, as far as any record knows. */
export type Recall = (wwid: string) => string | undefined;

/** What is known besides the host. */
export interface Clues {
  recall: Recall;
  /** Whether the file names this WWID. Such a disk is no newcomer, whatever an old comment says. */
  isInFile: (wwid: string) => boolean;
}

const LONGEST_PASTED_LINE = 200;

/** The new disk, and how it is known. `devices` are those that the same match names. */
function successorOf(
  observed: Observed,
  { value: wwid, source }: Declared,
  devices: Declared[],
  { recall, isInFile }: Clues,
): [Lun, string] | undefined {
  const all = [...observed.luns.values()];
  const others = all.filter((lun) => !lun.gone && lun.wwid !== wwid && lun.wwid !== "");
  const old = all.find((lun) => lun.wwid === wwid);
  const at = (device: string | undefined): Lun | undefined =>
    others.find((lun) => lun === lunNamed(observed, device ?? "-") && !isInFile(lun.wwid));
  const sharing = (partsOf: (lun: Lun) => string[]): Lun | undefined =>
    old && others.find((lun) => partsOf(lun).some((part) => partsOf(old).includes(part)));
  const signs: [() => Lun | undefined, string][] = [
    [() => sharing(({ files }) => files), "has its device file"],
    [() => sharing(({ paths }) => paths.map(({ address }) => address)), "has its paths"],
    [
      () => at(devices.length === 1 ? devices[0]?.value : undefined),
      "has the device file that this entry names",
    ],
    // `import` writes such a comment beside each WWID.
    [
      () => at(/\s#\s*(\S+)\s*$/.exec(source?.text ?? "")?.[1]),
      "has the device file that this line's comment names",
    ],
    [() => at(recall(wwid)), "has the device file that it had in an earlier apply"],
  ];
  for (const [find, sign] of signs) {
    const lun = find();
    if (lun) return [lun, sign];
  }
  return undefined;
}

function lineWith({ text = "", column }: Source, wwid: string): string[] {
  const typed = /^(?:"[^"]*"|'[^']*'|[\w.-]+(?:[: ][\w.-]+)*)/;
  const line = text.slice(0, column - 1) + text.slice(column - 1).replace(typed, `"${wwid}"`);
  return line.includes(wwid) && line.length <= LONGEST_PASTED_LINE ? [line] : [];
}

/** The error for a WWID that is gone, if a new disk stands in its place. */
export function replacedProblem(
  observed: Observed,
  name: Declared,
  devices: Declared[],
  clues: Clues,
): Problem | undefined {
  const [lun, sign] = successorOf(observed, name, devices, clues) ?? [];
  if (!lun) return undefined;
  const { value, source } = name;
  const paste = source ? lineWith(source, lun.wwid) : [];
  const advice = `If it replaces the old disk, ${paste.length > 0 ? "change the line to:" : "put its WWID here."}`;
  return {
    code: "lun-replaced",
    summary: `The LUN with the WWID ${value} is gone, and a new disk ${sign ?? ""}: ${lun.device}, WWID ${lun.wwid}`,
    ...adviceToPaste(advice, paste),
    source,
  };
}
