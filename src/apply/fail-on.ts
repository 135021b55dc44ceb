import { cannotJudgeProblems, failingFindings } from "../assess/deviations.js";
import type { Finding, FindingCode } from "../generated/plan.js";
import type { Problem } from "../model/diagnostics.js";
import { listSome } from "../util/text.js";

/** The findings that --fail-on names, as errors, or else those of them that cannot be ruled out. */
export function findingProblems(
  findings: Finding[],
  codes: FindingCode[],
  foundIn: "plan" | "read-back",
): Problem[] {
  const failing = failingFindings(findings, codes);
  if (failing.length === 0) return cannotJudgeProblems(findings, codes);
  return failing.map(({ code, message, objects, hint, source }) => ({
    code: "failing-finding",
    summary: `--fail-on ${code}: the ${foundIn} has this finding. ${message}${objects.length > 0 ? `: ${listSome(objects, 4)}` : ""}`,
    hint: hint ?? "Fix it, list it under `accept` in the file, or leave its code out of --fail-on.",
    source,
  }));
}
