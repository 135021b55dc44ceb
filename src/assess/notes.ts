import type { Finding, FindingCode } from "../generated/plan.js";
import { FINDING_CODES } from "../model/finding-codes.js";
import { getOrAdd, groupBy } from "../util/grouping.js";

/** Says that a finding holds for an object. */
export type Note = (object: string, finding: Omit<Finding, "objects">, lunOfPath?: string) => void;

/** The findings that `look` notes. Equal ones are folded into one. */
export function gather(look: (note: Note) => void): Finding[] {
  const folded = new Map<string, Finding>();
  look((object, { code, message, ...rest }, lunOfPath) => {
    const key = [
      code,
      message,
      lunOfPath === undefined,
      rest.effect,
      rest.source?.file,
      rest.source?.line,
    ].join("\n");
    const finding = getOrAdd(folded, key, () => ({ code, message, objects: [], ...rest }));
    finding.objects.push(object);
    if (lunOfPath !== undefined) (finding.luns ??= []).push(lunOfPath);
  });
  return [...folded.values()];
}

export function worstFirst(findings: Finding[]): Finding[] {
  const rank = (code: FindingCode): number => FINDING_CODES.indexOf(code);
  return findings.toSorted((a, b) => rank(a.code) - rank(b.code));
}

/** A part of the finding for each key that its objects have. */
export function splitFinding<Key>(finding: Finding, keyOf: (object: string) => Key): [Key, Finding][] {
  if (finding.objects.length === 0) return [[keyOf(""), finding]];
  return [...groupBy(finding.objects.entries(), ([, object]) => keyOf(object))].map(([key, part]) => [
    key,
    {
      ...finding,
      objects: part.map(([, object]) => object),
      luns: finding.luns && part.map(([index]) => finding.luns?.[index] ?? ""),
    },
  ]);
}
