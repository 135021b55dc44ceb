// What a file says of its own deviations: until when they are meant, and which findings are known.
import type { Acceptance, Finding, FindingCode, HostPlan } from "../generated/plan.js";
import type { AcceptRule, Desired } from "../model/desired.js";
import { positionOf, type Problem } from "../model/diagnostics.js";
import { HEALTH_CODES } from "../model/finding-codes.js";
import type { Goals } from "../plan/goals.js";
import { isPast } from "../util/dates.js";
import { listSome } from "../util/text.js";
import { matcherOf } from "./checks/matcher.js";
import { splitFinding } from "./notes.js";

/** Takes in the findings of one code: on all objects, or on these. */
export interface Acceptor {
  code: FindingCode;
  objects?: Set<string>;
  acceptance: Acceptance;
}

export function expiredFindings(desired: Desired, now: number): Finding[] {
  return [...new Set(desired.flatMap(({ deadlines }) => deadlines))]
    .filter(({ value }) => isPast(value, now))
    .map(({ value, reason, source }) => ({
      code: "expired",
      message: `An entry was meant until ${value}${reason ? ` (${reason})` : ""}`,
      objects: [],
      hint: "Remove the entry or give it a later date. Settings go on applying, and an `accept` entry accepts nothing.",
      source: positionOf(source),
    }));
}

/** A match stands for its LUNs and their paths. It may fit nothing, since that hides no finding. */
export function acceptorsOf(desired: Desired, goals: Goals): Acceptor[] {
  const lunsOf = matcherOf(goals);
  const objectsOf = (match: NonNullable<AcceptRule["match"]>): string[] =>
    lunsOf(match).sure.flatMap(({ device, paths }) => [device, ...paths.map(({ address }) => address)]);
  return desired
    .flatMap(({ accept }) => accept)
    .map(({ code, match, reason, until, source }) => ({
      code,
      objects: match && new Set(objectsOf(match)),
      acceptance: { reason, until, source: positionOf(source) },
    }));
}

/** Marks what is accepted. A finding that holds for other objects too is split. */
export function withAcceptance(findings: Finding[], acceptors: Acceptor[], now: number): Finding[] {
  return findings.flatMap((finding) => {
    const valid = acceptors.filter(
      ({ code, acceptance }) => code === finding.code && !isPast(acceptance.until, now),
    );
    const acceptanceOf = (object: string): Acceptance | undefined =>
      valid.findLast(({ objects }) => objects?.has(object) ?? true)?.acceptance;
    if (valid.length === 0) return finding;
    return splitFinding(finding, acceptanceOf).map(([accepted, part]) => ({ ...part, accepted }));
  });
}

/** Those with one of the codes that are not accepted. */
export function failingFindings(findings: Finding[], codes: readonly FindingCode[]): Finding[] {
  return findings.filter(({ code, accepted, unjudged }) => !accepted && !unjudged && codes.includes(code));
}

/** The errors for findings with one of the codes that cannot be ruled out, and are not accepted. */
export function cannotJudgeProblems(findings: Finding[], codes: readonly FindingCode[]): Problem[] {
  return findings
    .filter(({ code, accepted, unjudged }) => !accepted && unjudged && codes.includes(code))
    .map(({ code, message, objects, source }) => ({
      code: "cannot-judge",
      objects,
      summary: `Cannot judge ${code}. ${message}: ${listSome(objects, 4)}`,
      hint: "Fix what keeps it from being read, list the finding under `accept` in the file, or leave the code out of --fail-on.",
      source,
    }));
}

/** A run that no error or finding fails must not pass where it cannot judge, so each such host gets an error. */
export function failingWhereUnjudged(
  hosts: HostPlan[],
  codes: readonly FindingCode[] = [],
  judged = codes,
): HostPlan[] {
  if (hosts.some(({ findings, status }) => status === "error" || failingFindings(findings, codes).length > 0))
    return hosts;
  return hosts.map((host) => {
    const problems = cannotJudgeProblems(host.unjudged ?? [], judged);
    return problems.length > 0 ? { ...host, status: "error", errors: [...host.errors, ...problems] } : host;
  });
}

/** A LUN or a path that is down, and that the file does not accept. */
export const isAilment = ({ code, accepted }: Finding): boolean => HEALTH_CODES.includes(code) && !accepted;
