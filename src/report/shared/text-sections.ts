// The parts that the text plan and the text drift report share.
import type { Plan } from "../../generated/plan.js";
import { groupBy } from "../../util/grouping.js";
import { listSome, visible } from "../../util/text.js";
import { findingAdvice, findingLabel, findingText, foldFindings } from "./findings.js";
import { warningTexts } from "./fold.js";
import { withStatus } from "./headline.js";
import type { TextOptions } from "./style.js";
import { provenance } from "./wording.js";

const MOST_LINES = 20;
const MOST_FINDINGS_OF_A_CODE = 10;

/** How many names a list shows. */
export function mostNames({ verbose }: TextOptions): number {
  return verbose ? Infinity : 6;
}

export function cutUnlessVerbose(lines: string[], { verbose, style }: TextOptions): string[] {
  if (verbose || lines.length <= MOST_LINES + 1) return lines;
  return [
    ...lines.slice(0, MOST_LINES),
    style.dim(`and ${lines.length - MOST_LINES} more; --verbose lists all`),
  ];
}

export function section(title: string, lines: string[], { style }: TextOptions): string[] {
  return lines.length === 0 ? [] : ["", style.bold(title), ...lines];
}

export function headLines(verdict: string, plan: Plan, options: TextOptions): string[] {
  const { style } = options;
  const failed = withStatus(plan.hosts, "error").map(({ name }) => name);
  return [
    style.bold(visible(`${verdict}.`)),
    ...provenance(plan).map((note) => style.dim(visible(note))),
    ...(plan.hosts.length > 1 && failed.length > 0
      ? [style.red(visible(`Hosts with errors: ${listSome(failed, options.verbose ? Infinity : 20)}`))]
      : []),
    ...warningTexts(plan.hosts).map((warning) => style.yellow(visible(`Warning: ${warning}`))),
  ];
}

export function findingsSection(
  { hosts }: Pick<Plan, "hosts">,
  options: TextOptions,
  title = "Findings",
): string[] {
  const { style, verbose } = options;
  const lines = [...groupBy(foldFindings(hosts), ({ sample }) => findingLabel(sample))].flatMap(
    ([code, folds]) => {
      const shown = verbose ? folds : folds.slice(0, MOST_FINDINGS_OF_A_CODE);
      return [
        ...shown.flatMap((fold, index) => {
          const [hint, next] = [findingAdvice(fold.sample), shown[index + 1]];
          const isLastWithHint = hint !== undefined && hint !== (next && findingAdvice(next.sample));
          const line = `  ${style.yellow(code)}: ${visible(findingText(fold, hosts.length > 1, mostNames(options)))}`;
          return isLastWithHint ? [line, `      ${style.dim(visible(hint))}`] : [line];
        }),
        ...(shown.length < folds.length
          ? [`  ${style.yellow(code)}: ${folds.length - shown.length} more; --verbose lists all`]
          : []),
      ];
    },
  );
  return section(title, lines, options);
}
