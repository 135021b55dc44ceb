// The parts that the text plan and the text drift report share.
import type { Finding, HostPlan, Plan } from "../../generated/plan.js";
import { lunLabel } from "../../model/names/lun-ref.js";
import { groupBy } from "../../util/grouping.js";
import { listSome, visible } from "../../util/text.js";
import { findingAdvice, findingLabel, findingText, foldFindings, lunsWithUse } from "./findings.js";
import { type Fold, warningTexts } from "./fold.js";
import { withStatus } from "./headline.js";
import { type UsedLun, useGroups } from "./lun-groups.js";
import { joinWrapped, type TextOptions } from "./style.js";
import { provenance } from "./wording.js";

const MOST_LINES = 20;
const MOST_WWIDS = 8;
const MOST_FINDINGS_OF_A_CODE = 10;

/** How many names a list shows. */
export function mostNames({ verbose }: TextOptions): number {
  return verbose ? Infinity : 6;
}

export function cutUnlessVerbose(
  lines: string[],
  { verbose, style }: TextOptions,
  most = MOST_LINES,
): string[] {
  if (verbose || lines.length <= most + 1) return lines;
  return [...lines.slice(0, most), style.dim(`and ${lines.length - most} more; --verbose lists all`)];
}

export function section(title: string, lines: string[], { style }: TextOptions): string[] {
  return lines.length === 0 ? [] : ["", style.bold(title), ...lines];
}

/** A report under its verdict. It also ends with that, since a terminal shows the end. `advice` follows it there. */
export function reportText(
  verdict: string,
  plan: Plan,
  sections: string[],
  options: TextOptions,
  advice = "",
): string {
  const { style } = options;
  const [bold, notes] = [
    style.bold(visible(`${verdict}.`)),
    provenance(plan).map((note) => style.dim(visible(note))),
  ];
  const warnings = warningTexts(plan.hosts).map((warning) => style.yellow(visible(`Warning: ${warning}`)));
  const failed = plan.hosts.length > 1 ? withStatus(plan.hosts, "error").map(({ name }) => name) : [];
  const errors =
    failed.length > 0
      ? [style.red(visible(`Hosts with errors: ${listSome(failed, options.verbose ? Infinity : 20)}`))]
      : [];
  if (sections.length + warnings.length === 0)
    return joinWrapped([...errors, [bold, ...notes].join(" ")], options);
  return joinWrapped(
    [bold, ...notes, ...warnings, ...sections, "", ...errors, bold + (advice && ` ${advice}`)],
    options,
  );
}

export const showsWwids = (luns: UsedLun[], { verbose }: TextOptions): boolean =>
  verbose || luns.length <= MOST_WWIDS;

/** LUNs by their use. Under each group stand its WWIDs, unless they are many. */
export function useLines(luns: UsedLun[], options: TextOptions): string[] {
  const lines = useGroups(luns, options.verbose ? Infinity : MOST_LINES).flatMap(({ text, luns: some }) => [
    visible(text),
    ...(showsWwids(luns, options)
      ? some.filter(({ wwid }) => wwid).map((lun) => `  ${options.style.dim(visible(lunLabel(lun)))}`)
      : []),
  ]);
  return cutUnlessVerbose(lines, options);
}

function findingLines(label: string, fold: Fold<Finding>, fleet: boolean, options: TextOptions): string[] {
  const [luns, start] = [lunsWithUse(fold), `  ${options.style.yellow(label)}: `];
  if (luns.length === 0) return [start + visible(findingText(fold, fleet, mostNames(options)))];
  return [start + visible(fold.sample.message), ...useLines(luns, options).map((line) => `      ${line}`)];
}

export function findingsSection(title: string, hosts: HostPlan[], options: TextOptions): string[] {
  const { style, verbose } = options;
  const lines = [...groupBy(foldFindings(hosts), ({ sample }) => findingLabel(sample))].flatMap(
    ([label, folds]) => {
      const shown = verbose ? folds : folds.slice(0, MOST_FINDINGS_OF_A_CODE);
      return [
        ...shown.flatMap((fold, index) => {
          const [hint, next] = [findingAdvice(fold.sample), shown[index + 1]];
          const isLastWithHint = hint !== undefined && hint !== (next && findingAdvice(next.sample));
          return [
            ...findingLines(label, fold, hosts.length > 1, options),
            ...(isLastWithHint ? [`      ${style.dim(visible(hint))}`] : []),
          ];
        }),
        ...(shown.length < folds.length
          ? [`  ${style.yellow(label)}: ${folds.length - shown.length} more; --verbose lists all`]
          : []),
      ];
    },
  );
  return section(title, lines, options);
}
