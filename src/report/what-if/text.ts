import type { AffectedLun, WhatIf } from "../../assess/what-if.js";
import { shortDeviceName } from "../../model/names/addresses.js";
import { visible } from "../../util/text.js";
import { useGroups } from "../shared/lun-groups.js";
import { table, type TextOptions } from "../shared/style.js";
import { cutUnlessVerbose, mostNames, reportText, section, showsWwids } from "../shared/text-sections.js";
import { deadPathTexts, lackingTexts, type LossList, lossLists, whatIfHeadline } from "./wording.js";

const MOST_GROUPS = 6;

function graveLines(luns: AffectedLun[], options: TextOptions): string[] {
  return useGroups(luns, Infinity).flatMap(({ text, luns: some }) => {
    const rows = table(
      (showsWwids(luns, options) ? some : []).map(({ device, wwid, open }) => [
        shortDeviceName(device),
        wwid || "-",
        open ? "open" : "closed",
      ]),
    );
    return [
      visible(text),
      ...[...rows, ...deadPathTexts(some).map(visible)].map((line) => `    ${options.style.dim(line)}`),
    ];
  });
}

function briefLines(luns: AffectedLun[], options: TextOptions): string[] {
  const groups = useGroups(luns, mostNames(options)).map(({ text }) => visible(text));
  return cutUnlessVerbose(groups, options, MOST_GROUPS);
}

/** The gravest lists stand last, where a terminal still shows them. */
export function whatIfText(report: WhatIf, options: TextOptions): string {
  const { lists, morePoints } = lossLists(report, options.verbose);
  const listed = ({ title, luns, isGrave }: LossList): string[] => {
    const lines = isGrave || options.verbose ? graveLines(luns, options) : briefLines(luns, options);
    // Whoever asks about an outage must see every LUN that it cuts off.
    const shown = isGrave && report.outage ? lines : cutUnlessVerbose(lines, options);
    return section(
      visible(title),
      shown.map((line) => `  ${line}`),
      options,
    );
  };
  const lacking = lackingTexts(report, options.verbose ? Infinity : 20).map((text) =>
    options.style.yellow(visible(`${text}.`)),
  );
  const sections = [
    ...(morePoints > 0 ? ["", `${morePoints} lesser points are left out; --verbose lists all.`] : []),
    ...lists.toReversed().flatMap(listed),
    ...(lacking.length > 0 ? ["", ...lacking] : []),
  ];
  return reportText(whatIfHeadline(report), report.plan, sections, options);
}
