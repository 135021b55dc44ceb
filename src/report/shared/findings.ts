import type { Finding, HostPlan } from "../../generated/plan.js";
import { lineOf } from "../../model/diagnostics.js";
import { FINDING_CODES, VALUE_CODES } from "../../model/finding-codes.js";
import { aliasNote } from "../../objects/endpoint-aliases.js";
import { count } from "../../util/text.js";
import { type Fold, foldAcrossHosts, hostsText, namesByHost, withTheirHosts } from "./fold.js";
import { objectsText } from "./wording.js";

// Findings as every format words them.

const EFFECTS: Record<NonNullable<Finding["effect"]>, string> = {
  causes: "this plan causes it",
  worsens: "this plan worsens it",
  eases: "this plan eases it",
  keeps: "as before this plan",
  mends: "this plan fixes it",
};

/** A warning says already that a disk or a host was not read, so those are not listed once more for each code. */
export function shownUnjudged({ unjudged = [] }: HostPlan): Finding[] {
  return unjudged.filter(({ code }) => !VALUE_CODES.includes(code) && code !== "hosts-disagree");
}

export function foldFindings(hosts: HostPlan[]): Fold<Finding>[] {
  const folds = foldAcrossHosts(
    hosts,
    (host) => [...host.findings, ...shownUnjudged(host), ...(host.mended ?? [])],
    // A hint can hold a command, which is right only for its own hosts.
    ({ code, message, hint, accepted, effect, source }) => [
      code,
      message,
      hint,
      accepted,
      effect,
      code === "expired" && source,
    ],
  );
  const rank = ({ sample }: Fold<Finding>): number =>
    FINDING_CODES.indexOf(sample.code) +
    (sample.accepted || sample.effect === "mends" ? FINDING_CODES.length : 0);
  return folds.sort((a, b) => rank(a) - rank(b));
}

export function findingLabel({ code, accepted, effect, unjudged }: Finding): string {
  const notes = [
    ...(unjudged ? ["cannot be told"] : []),
    ...(effect ? [EFFECTS[effect]] : []),
    ...(accepted ? ["accepted"] : []),
  ];
  return notes.length > 0 ? `${code} (${notes.join("; ")})` : code;
}

/** What to do about a finding, or why nothing need be done. */
export function findingAdvice({ hint, accepted }: Finding): string | undefined {
  if (!accepted) return hint;
  const { reason, until, source } = accepted;
  return `Accepted${until ? ` until ${until}` : ""}: ${reason}${source ? ` (${lineOf(source)})` : ""}`;
}

/** What findings hold for. Paths are long, so many of them go by their LUNs. */
export function findingObjects(fold: Fold<Finding>, most: number): string {
  return namesByHost(
    withTheirHosts(fold),
    (some) =>
      objectsOfFindings(
        some.map(({ item }) => item),
        fold,
        most,
      ),
    most,
  );
}

function objectsOfFindings(findings: Finding[], { aliases }: Fold<Finding>, most: number): string {
  const objects = findings.flatMap((finding) =>
    finding.objects.map((object) => object + aliasNote(object, ...aliases)),
  );
  const luns = findings.flatMap((finding) => finding.luns ?? []);
  if (luns.length === 0)
    return objectsText(objects, most) + (objects.length > most ? ` (${objects.length} in all)` : "");
  const paths =
    objects.length <= 2 || most === Infinity ? objectsText(objects, most) : count(objects.length, "path");
  return `${paths} of ${objectsText(luns, most)}`;
}

/** A folded finding in one sentence. */
export function findingText(fold: Fold<Finding>, fleet: boolean, most: number): string {
  const { sample, hosts } = fold;
  // After "the nearest is", the scope's own name would read as the suggestion.
  const objects = sample.code === "no-match" ? "" : findingObjects(fold, most);
  const place = sample.source ? ` (${lineOf(sample.source)})` : "";
  return `${sample.message}${objects && `: ${objects}`}${fleet ? `; on ${hostsText(hosts, most)}` : ""}${place}`;
}
