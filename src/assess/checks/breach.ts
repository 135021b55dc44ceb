import type { Finding } from "../../generated/plan.js";
import { positionOf } from "../../model/diagnostics.js";
import { gather } from "../notes.js";

/** One object on one host that fails a check. */
export interface Breach extends Omit<Finding, "objects"> {
  object: string;
  /** What of the object is judged, where that can be several things. */
  aspect?: string;
  /** Greater is worse. */
  degree: number;
}

const keyOfBreach = ({ code, object, aspect }: Breach): string => [code, object, aspect].join("\n");

function effectOn({ code, degree, message }: Breach, earlier: Breach | undefined): Finding["effect"] {
  if (!earlier) return "causes";
  // Hosts that differ by other values than before have a new disagreement.
  if (code === "hosts-disagree" && degree === earlier.degree && message !== earlier.message) return "causes";
  return degree === earlier.degree ? "keeps" : degree > earlier.degree ? "worsens" : "eases";
}

export function asFindings(breaches: Breach[]): Finding[] {
  return gather((note) => {
    for (const { object, code, message, hint, source, effect, queue, unjudged } of breaches)
      note(object, { code, message, hint, source: positionOf(source), effect, queue, unjudged });
  });
}

/** What a plan does to each breach. */
export function compareBreaches(before: Breach[], after: Breach[]): { left: Breach[]; mended: Breach[] } {
  const judged = before.filter(({ unjudged }) => !unjudged);
  const earlier = new Map(judged.map((breach) => [keyOfBreach(breach), breach]));
  const later = new Set(after.map(keyOfBreach));
  return {
    left: after.map((breach) =>
      breach.unjudged ? breach : { ...breach, effect: effectOn(breach, earlier.get(keyOfBreach(breach))) },
    ),
    mended: judged.flatMap((breach) =>
      later.has(keyOfBreach(breach)) ? [] : { ...breach, hint: undefined, effect: "mends" },
    ),
  };
}
