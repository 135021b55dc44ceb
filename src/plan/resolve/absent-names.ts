// The errors for LUNs and paths that the file names and the host lacks.
import type { Problem, Source } from "../../model/diagnostics.js";
import { groupBy } from "../../util/grouping.js";
import { listSome, numberRanges } from "../../util/text.js";

export const NOUNS = {
  wwid: "LUN with the WWID",
  device: "LUN",
  path: "lunpath",
  hba: "lunpath through the HBA",
  target_port: "lunpath to the target port",
  fabric: "lunpath on the fabric",
};

export interface AbsentName {
  key: keyof typeof NOUNS;
  value: string;
  source?: Source;
}

/** More names of one kind than this are one error. */
const MOST_ERRORS = 3;
const FIX = "An entry can also say `optional: true`, and an alias can stand under `optional_aliases`.";

function linesOf(names: AbsentName[]): string {
  const byFile = groupBy(
    names.flatMap(({ source }) => source ?? []),
    ({ file }) => file,
  );
  return [...byFile]
    .map(([file, some]) => `${file}:${numberRanges(some.map(({ line }) => line)).join(",")}`)
    .join("; ");
}

/** No nearest device file is offered: a LUN whose number looks alike is no likelier to be the one meant. */
export function absentProblems(absent: AbsentName[], hbas: () => string[]): Problem[] {
  return [...groupBy(absent, ({ key }) => key)].flatMap(([key, names]) => {
    const has =
      key === "hba" || key === "fabric"
        ? `Its HBAs are ${listSome(hbas(), 8)}.`
        : `\`${key === "device" ? "ioscan -m lun" : "scsimgr lun_map"}\` lists those that the host has.`;
    const lacks = `The host has no ${NOUNS[key]}`;
    if (names.length <= MOST_ERRORS)
      return names.map(({ value, source }) => ({
        code: "not-found",
        summary: `${lacks} ${value}`,
        hint: `${has} Correct or remove this entry. ${FIX}`,
        source,
      }));
    const values = names.map(({ value }) => value);
    return {
      code: "not-found",
      summary: `${lacks} ${listSome(values, MOST_ERRORS)} (${values.length} in all)`,
      hint: `${has} Correct or remove these entries, at ${linesOf(names)}. ${FIX}`,
      source: names[0].source,
    };
  });
}
