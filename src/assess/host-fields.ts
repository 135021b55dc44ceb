// A host's JSON holds each warning twice, as a sentence and with its code. It keeps the unjudged findings apart.
import type { Finding, HostPlan } from "../generated/plan.js";
import { type Diagnostic, distinct } from "../model/diagnostics.js";

type WarningFields = Pick<HostPlan, "warnings" | "warningDetails">;

export function warningFields(warnings: Diagnostic[]): WarningFields {
  const warningDetails = distinct(warnings);
  return { warnings: warningDetails.map(({ summary }) => summary), warningDetails };
}

export function warningsIn({ warnings, warningDetails }: WarningFields): Diagnostic[] {
  return warnings.map((summary, index) => ({ code: "other", ...warningDetails?.[index], summary }));
}

export function withWarnings(host: HostPlan, more: Diagnostic[]): HostPlan {
  return { ...host, ...warningFields([...warningsIn(host), ...more]) };
}

type FindingFields = Pick<HostPlan, "findings" | "unjudged">;

export function findingFields(all: Finding[]): FindingFields {
  const unjudged = all.filter((finding) => finding.unjudged);
  return {
    findings: all.filter((finding) => !finding.unjudged),
    unjudged: unjudged.length > 0 ? unjudged : undefined,
  };
}

export function findingsIn({ findings, unjudged = [] }: FindingFields): Finding[] {
  return [...findings, ...unjudged];
}
