import { isAilment } from "../../assess/deviations.js";
import type { Finding, HostPlan, Plan } from "../../generated/plan.js";
import { devicesOf } from "../../model/observed.js";
import { RiskMarks } from "../../plan/safety/risks.js";
import { count } from "../../util/text.js";
import { foldFindings, isNews, keepingFindings } from "../shared/findings.js";
import { ailments } from "../shared/headline.js";
import { withoutRepeats } from "../shared/repeats.js";

// Sorts a plan's findings by whether a reviewer must read them.

export interface SortedFindings {
  /** What the plan causes, worsens, eases or fixes. */
  news: HostPlan[];
  /** Those that fail the run, or of which it is not known whether they are new. */
  others: HostPlan[];
  /** What was there before. */
  old: HostPlan[];
  /** The same in one line. Empty if there is nothing. */
  oldLine: string;
}

export const NEWS_TITLE = "What this plan causes or fixes";

/** The risks name those LUNs already. */
function withoutLunsAtRisk(host: HostPlan): HostPlan {
  const marked = new RiskMarks(host.operations).list(host.name).find(({ risk }) => risk === "last-path");
  const devices = new Set(devicesOf(marked?.luns ?? []));
  const isNamed = ({ code, objects }: Finding): boolean =>
    code === "lun-unreachable" && objects.every((device) => devices.has(device));
  return {
    ...host,
    findings: host.findings.map((finding) => (isNamed(finding) ? { ...finding, objects: [] } : finding)),
  };
}

/** A plan without operations has no news that could be crowded out, so it lists every finding. */
export function sortFindings(plan: Plan, verbose = false): SortedFindings {
  const [{ failOn = [] }, hosts] = [plan, verbose ? plan.hosts : withoutRepeats(plan)];
  const hasOperations = hosts.some(({ operations }) => operations.length > 0);
  const isOld = (finding: Finding): boolean =>
    hasOperations &&
    finding.effect === "keeps" &&
    (finding.accepted !== undefined || !failOn.includes(finding.code));
  const unlabelled = (finding: Finding): Finding => ({ ...finding, effect: undefined });
  const withoutEffects = (host: HostPlan): HostPlan => ({
    ...host,
    findings: host.findings.map(unlabelled),
    unjudged: host.unjudged?.map(unlabelled),
  });
  const others = keepingFindings(hosts, (finding) => !isNews(finding) && !isOld(finding));
  const old = keepingFindings(hosts, isOld).map(withoutEffects);
  return {
    news: keepingFindings(hosts, isNews).map(withoutLunsAtRisk),
    others: hasOperations ? others : others.map(withoutEffects),
    old,
    oldLine: oldFindingsLine(old, ailments(keepingFindings(plan.hosts, isOld))),
  };
}

/** "Existed before this plan: 6 paths down on db02; 4 other findings (pending, unmanaged)" */
function oldFindingsLine(old: HostPlan[], ailing: string): string {
  const rest = foldFindings(
    keepingFindings(
      old,
      (finding) => !isAilment(finding) || (finding.code === "path-unhealthy" && finding.unjudged === true),
    ),
  );

  const codes = [...new Set(rest.map(({ sample }) => sample.code))].join(", ");
  const parts = [
    ailing,
    rest.length > 0 && `${count(rest.length, ailing ? "other finding" : "finding")} (${codes})`,
  ].filter(Boolean);
  return parts.length > 0 ? `Existed before this plan: ${parts.join("; ")}` : "";
}
