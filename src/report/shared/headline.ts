// The one line that sums up a plan or a drift report, in every format.
import { failingFindings } from "../../assess/deviations.js";
import type { ErrorCode } from "../../generated/codes.js";
import type { Finding, FindingCode, HostPlan, Plan } from "../../generated/plan.js";
import { HEALTH_CODES } from "../../model/finding-codes.js";
import { count, listSome } from "../../util/text.js";
import { isNews, keepingFindings, withLossesJoined } from "./findings.js";
import { withoutRepeats } from "./repeats.js";

export function withStatus(hosts: HostPlan[], status: HostPlan["status"]): HostPlan[] {
  return hosts.filter((host) => host.status === status);
}

/** Those that are not accepted. */
export function findingsWithCode(hosts: HostPlan[], code: FindingCode): Finding[] {
  return hosts.flatMap(({ findings }) => failingFindings(findings, [code]));
}

/** How many LUNs, paths or scopes they hold for. A finding about none of these counts as one. */
export function objectCount(findings: Finding[]): number {
  return findings.reduce((sum, { objects }) => sum + Math.max(objects.length, 1), 0);
}

export function unreachableCount(hosts: HostPlan[], open: boolean): number {
  return objectCount(findingsWithCode(hosts, "lun-unreachable").filter((finding) => finding.open === open));
}

/** The findings of LUNs whose I/O cannot be told. */
export function unknownIo(hosts: HostPlan[]): Finding[] {
  return hosts.flatMap(({ unjudged = [] }) =>
    unjudged.filter(({ code, accepted }) => code === "lun-unreachable" && !accepted),
  );
}

export function isAiling(host: HostPlan): boolean {
  return (
    unknownIo([host]).length > 0 || HEALTH_CODES.some((code) => findingsWithCode([host], code).length > 0)
  );
}

const AILMENTS: [(hosts: HostPlan[]) => Finding[], (amount: number) => string][] = [
  [(hosts) => findingsWithCode(hosts, "lun-unreachable"), (amount) => `${count(amount, "LUN")} without I/O`],
  [unknownIo, (amount) => `${count(amount, "LUN")} whose I/O cannot be told`],
  [(hosts) => findingsWithCode(hosts, "path-unhealthy"), (amount) => `${count(amount, "path")} down`],
];

/** "2 LUNs without I/O and 9 paths down on db02". Empty if there are none. */
export function ailments(hosts: HostPlan[]): string {
  const parts = AILMENTS.flatMap(([findingsOn, words]) => {
    const names = hosts.filter((host) => findingsOn([host]).length > 0).map(({ name }) => name);
    return names.length > 0
      ? {
          what: words(objectCount(findingsOn(hosts))),
          where: hosts.length > 1 ? ` on ${listSome(names, 4)}` : "",
        }
      : [];
  });
  return parts
    .map(({ what, where }, index) => what + (where === parts[index + 1]?.where ? "" : where))
    .join(" and ");
}

interface Wording {
  /** For hosts that all match the file. */
  none: string;
  one: (name: string) => string;
  several: (changing: number) => string;
  failed: string;
}

/** By its differences alone: findings that fail a run are no drift. */
export const differs = ({ status, operations }: HostPlan): boolean =>
  status !== "error" && operations.length > 0;

export function matchingHosts(hosts: HostPlan[]): HostPlan[] {
  return hosts.filter((host) => host.status !== "error" && !differs(host));
}

function withoutDifferences(plan: Plan, none: string): string {
  const { hosts } = plan;
  const [only] = hosts.length === 1 ? hosts : [];
  const [where, ailing] = [`${none} on ${only?.name ?? `${hosts.length} hosts`}`, ailments(hosts)];
  if (ailing) return `${where}, but ${ailing}`;
  const unread = hosts.flatMap(({ unjudged = [] }) => unjudged.filter(({ code }) => code === "unmanaged"));
  if (unread.length > 0) return `${where}, but ${count(objectCount(unread), "disk")} cannot be read`;
  if (failingOf(plan).length > 0 || acceptedFindings(hosts).some(({ code }) => code === "lun-unreachable"))
    return where;
  return `${none}: ${only ? `${only.name} is` : `all ${hosts.length} hosts are`} in sync`;
}

/** `withHealth` adds the LUNs and paths that are down to a sentence about differences. */
function headline(
  plan: Plan,
  words: Wording,
  withHealth: (main: string, hosts: HostPlan[]) => string,
): string {
  const { hosts } = plan;
  const [matching, failed] = [matchingHosts(hosts), withStatus(hosts, "error")];
  if (matching.length === hosts.length) return withoutDifferences(plan, words.none);
  const areHealthy = !matching.some(isAiling) && failingOf({ ...plan, hosts: matching }).length === 0;
  const others = [
    `${matching.length} ${areHealthy ? "in sync" : "without differences"}`,
    ...(failed.length > 0 ? [`${failed.length} ${words.failed}`] : []),
  ];
  const ofOne = ({ name, status, operations }: HostPlan): string => {
    if (status !== "error") return words.one(name);
    return operations.length > 0
      ? `${name} ${words.failed} in full. ${words.one("the rest")}`
      : `${name} ${words.failed}`;
  };
  const [only] = hosts.length === 1 ? hosts : [];
  return withHealth(
    only ? ofOne(only) : `${words.several(hosts.filter(differs).length)}${others.join(", ")}`,
    hosts,
  );
}

function withHealthNow(main: string, hosts: HostPlan[]): string {
  const ailing = ailments(hosts);
  if (findingsWithCode(hosts, "lun-unreachable").length > 0) return `${ailing}. ${main}`;
  return ailing ? `${main}; ${ailing}` : main;
}

const isNewAilment = ({ code, effect }: Finding): boolean =>
  HEALTH_CODES.includes(code) &&
  (effect === "causes" || (effect === "worsens" && code === "lun-unreachable"));

/** Paths that were down before are no news. A LUN without I/O is always worth a word. */
function withHealthAfterPlan(main: string, hosts: HostPlan[]): string {
  const caused = ailments(keepingFindings(hosts, isNewAilment));
  const earlier = ailments(
    keepingFindings(hosts, (finding) => !isNews(finding) && finding.code === "lun-unreachable"),
  );
  return `${main}${caused && `; it leaves ${caused}`}${earlier && `; already ${earlier}`}`;
}

export function acceptedFindings(hosts: HostPlan[]): Finding[] {
  return hosts.flatMap(({ findings }) => findings.filter(({ accepted }) => accepted));
}

/** The findings that fail the run. */
export function failingOf({ hosts, failOn = [] }: Plan): Finding[] {
  return hosts.flatMap(({ findings }) => failingFindings(findings, failOn));
}

function lastNotes(plan: Plan): string {
  const accepted = acceptedFindings(plan.hosts).length;
  const failing = [...new Set(failingOf(plan).map(({ code }) => code))];
  const failingHosts = plan.hosts
    .filter((host) => failingOf({ ...plan, hosts: [host] }).length > 0)
    .map(({ name }) => name);
  const skipped = (plan.skipped ?? []).map(({ name }) => name);
  const checked = withoutRepeats(plan).flatMap(({ findings, mended = [] }) => [
    ...findings.filter((finding) => !isNewAilment(finding)),
    ...mended,
  ]);
  const effects = (["causes", "worsens", "mends"] as const).flatMap((effect) => {
    const codes = new Set(checked.filter((finding) => finding.effect === effect).map(({ code }) => code));
    return codes.size > 0 ? `; it ${effect === "mends" ? "fixes" : effect} ${[...codes].join(", ")}` : [];
  });
  return [
    ...effects,
    ...(failing.length > 0
      ? [
          `; failing on ${failing.join(", ")}${plan.hosts.length > 1 ? ` (${listSome(failingHosts, 4)})` : ""}`,
        ]
      : []),
    ...(accepted > 0 ? [`; ${count(accepted, "finding")} accepted`] : []),
    ...(skipped.length > 0
      ? [`; ${listSome(skipped, 4)} could not be read, and ${skipped.length > 1 ? "are" : "is"} left out`]
      : []),
  ].join("");
}

/** With these errors, a host has a whole plan that apply will not run. */
const REFUSALS: ErrorCode[] = ["lun-open", "risk-refused", "failing-finding", "cannot-judge"];

const isAtMostRefused = ({ errors }: HostPlan): boolean =>
  errors.every(({ code }) => REFUSALS.some((refusal) => refusal === code));

export function planHeadline(plan: Plan): string {
  const { hosts, kind } = plan;
  if (kind === "revert" && hosts.every(({ status }) => status === "in-sync"))
    return "No changes: there is nothing to revert";
  const operations = hosts.flatMap((host) => host.operations);
  const risky = operations.filter(({ risks }) => risks.length > 0).length;
  const amount = count(operations.length, "operation") + (risky > 0 ? `, ${risky} of them risky` : "");
  const words: Wording = {
    none: "No changes",
    one: (name) => `Plan for ${name}: ${amount}`,
    several: (changing) => `Plan for ${hosts.length} hosts: ${amount}; ${changing} to change, `,
    failed: hosts.length > 1 && hosts.every(isAtMostRefused) ? "refused" : "could not be planned",
  };
  return headline(plan, words, operations.length > 0 ? withHealthAfterPlan : withHealthNow) + lastNotes(plan);
}

export function differenceCount(hosts: HostPlan[]): number {
  return hosts.reduce((sum, host) => sum + (host.differences?.length ?? 0), 0);
}

/** As a report lists them: those that are not accepted, and each fact once. */
export function findingCount(plan: Plan): number {
  return withoutRepeats(plan)
    .flatMap(({ findings }) => withLossesJoined(findings))
    .filter(({ accepted }) => !accepted).length;
}

export function driftHeadline(plan: Plan): string {
  const [{ hosts }, findings] = [plan, findingCount(plan)];
  const hasDifferences = hosts.some(({ operations }) => operations.length > 0);
  const amount =
    count(differenceCount(hosts), "difference") + (findings > 0 ? `, ${count(findings, "finding")}` : "");
  const words: Wording = {
    none: "No drift",
    one: (name) => `Drift on ${name}: ${amount}`,
    several: (changing) =>
      hasDifferences
        ? `Drift on ${changing} of ${hosts.length} hosts: ${amount}; `
        : `Of ${hosts.length} hosts: `,
    failed: "could not be checked",
  };
  const isUncounted = findings > 0 && !hasDifferences && ailments(hosts) === "";
  return (
    headline(plan, words, withHealthNow) +
    (isUncounted ? `; ${count(findings, "finding")}` : "") +
    lastNotes(plan)
  );
}
