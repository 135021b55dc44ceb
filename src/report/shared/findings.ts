import type { Finding, HostPlan } from "../../generated/plan.js";
import { lineOf } from "../../model/diagnostics.js";
import { FINDING_CODES, VALUE_CODES } from "../../model/finding-codes.js";
import { aliasNote } from "../../objects/endpoint-aliases.js";
import { GLOBAL_KEY } from "../../objects/global.js";
import { groupBy } from "../../util/grouping.js";
import { count, listSome } from "../../util/text.js";
import { type Fold, foldAcrossHosts, hostsText, namesByHost, withTheirHosts } from "./fold.js";
import { type UsedLun, usedLun, useGroups } from "./lun-groups.js";
import { objectsText } from "./wording.js";

// Findings as every format words them.

const EFFECTS: Record<NonNullable<Finding["effect"]>, string> = {
  causes: "this plan causes it",
  worsens: "this plan worsens it",
  eases: "this plan eases it",
  keeps: "existed before this plan",
  mends: "this plan fixes it",
};

/** A warning says already that a disk or a host was not read, so those are not listed once more for each code. */
function shownUnjudged({ unjudged = [] }: HostPlan): Finding[] {
  return unjudged.filter(({ code }) => !VALUE_CODES.includes(code) && code !== "hosts-disagree");
}

/** One finding for each HBA or port that the host has lost, in place of one for each pair of them. */
export function withLossesJoined(findings: Finding[]): Finding[] {
  const alike = groupBy(findings, (finding) =>
    finding.lost === undefined ? finding : JSON.stringify([finding.lost, finding.effect, finding.accepted]),
  );
  return [...alike.values()].map((some) => {
    const onStandby = some.find(({ onlyStandbyLeft }) => onlyStandbyLeft);
    const [first] = some;
    if (first.lost === undefined) return first;
    return {
      ...first,
      message: `lost ${first.lost}${onStandby ? ", which leaves some LUNs only standby paths" : ""}`,
      objects: some.flatMap(({ objects }) => objects),
      luns: some.flatMap(({ luns = [] }) => luns),
      hint:
        onStandby?.hint ??
        "Check the HBA, its link, the zoning and the array. `scsimgr get_info -H LUNPATH` shows more.",
    };
  });
}

export function foldFindings(hosts: HostPlan[]): Fold<Finding>[] {
  const folds = foldAcrossHosts(
    hosts,
    (host) => [...withLossesJoined(host.findings), ...shownUnjudged(host), ...(host.mended ?? [])],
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

/** The LUNs of a finding that says what runs on them. Others have none. */
export function lunsWithUse(fold: Fold<Finding>): UsedLun[] {
  if (fold.sample.code !== "lun-unreachable") return [];
  return withTheirHosts(fold).flatMap(({ item, host }) =>
    item.objects.map((device) => usedLun(host, device, fold.plans.get(host)?.luns)),
  );
}

/** What findings hold for. Paths are long, so many of them go by their LUNs. */
export function findingObjects(fold: Fold<Finding>, most: number, whereAlike = ""): string {
  const groups = useGroups(lunsWithUse(fold), most).map(({ text }) => text);
  if (groups.length > 0) return groups.slice(0, most).join("; ") + (groups.length > most ? "; ..." : "");
  return namesByHost(
    withTheirHosts(fold),
    (some, host) =>
      objectsOfFindings(
        some.map(({ item }) => item),
        fold.plans.get(host),
        most,
      ),
    most,
    whereAlike,
  );
}

function objectsOfFindings(
  findings: Finding[],
  { luns: table, endpointAliases }: Partial<HostPlan> = {},
  most: number,
): string {
  const objects = findings.flatMap((finding) =>
    finding.objects.map((object) => object + aliasNote(object, endpointAliases)),
  );
  const luns = findings.flatMap((finding) => finding.luns ?? []);
  if (luns.length === 0)
    return objectsText(objects, most, table) + (objects.length > most ? ` (${objects.length} in all)` : "");
  const paths =
    objects.length <= 2 || most === Infinity ? objectsText(objects, most) : count(objects.length, "path");
  const groups = [...new Set(luns.flatMap((device) => table?.[device]?.volumeGroup || []))];
  return `${paths} of ${objectsText(luns, most, table)}${groups.length > 0 ? ` (${groups.length > 1 ? "groups" : "group"} ${listSome(groups, most)})` : ""}`;
}

export function findingMessage({ sample: { message, lost }, hosts }: Fold<Finding>, most: number): string {
  return lost === undefined
    ? message
    : `${listSome(hosts, most)} ${hosts.length === 1 ? "has" : "have"} ${message}`;
}

/** A folded finding in one sentence. */
export function findingText(fold: Fold<Finding>, fleet: boolean, most: number): string {
  const { sample, hosts } = fold;
  const onEach = hosts.length > 1 ? ", on each" : "";
  const where = sample.lost !== undefined ? onEach : fleet ? `; on ${hostsText(hosts, most)}` : "";
  const isGlobal = fold.items.every(({ objects }) => objects.join() === GLOBAL_KEY);
  // After the host's most similar LUN, the scope's own name would read as the suggestion.
  const hasObjects = sample.code !== "no-match" && sample.objects.length > 0 && !isGlobal;
  const place = sample.source ? ` (${lineOf(sample.source)})` : "";
  return `${findingMessage(fold, most)}${isGlobal ? " (a global value)" : ""}${hasObjects ? `: ${findingObjects(fold, most, where)}` : where}${place}`;
}

/** The hosts with only some of their findings. */
export function keepingFindings(hosts: HostPlan[], isKept: (finding: Finding) => boolean): HostPlan[] {
  return hosts.map((host) => ({
    ...host,
    findings: host.findings.filter(isKept),
    unjudged: host.unjudged?.filter(isKept),
    mended: host.mended?.filter(isKept),
  }));
}

/** Whether it is the plan's doing. */
export const isNews = ({ effect }: Finding): boolean => effect !== undefined && effect !== "keeps";
