// A host's JSON holds each warning twice: as a sentence, and with its code.
import type { HostPlan } from "../generated/plan.js";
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
