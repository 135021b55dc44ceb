import type { Finding, Operation } from "../generated/plan.js";
import { lineOf } from "../model/diagnostics.js";
import { HEALTH_CODES } from "../model/finding-codes.js";
import { ioOf } from "../model/io.js";
import { showsOwnValue } from "../model/values.js";
import { keysOf } from "../objects/subjects.js";
import { Projection } from "../plan/projection.js";
import { splitFinding } from "./notes.js";

// What a plan does to the findings of its host. The checks compare their own: see checks/breach.ts.

/** A LUN or path that is down is the same finding whatever the cause, and a hidden value whatever it is. */
function keyOfFinding({ code, message, attribute }: Finding, object: string): string {
  return [code, object, HEALTH_CODES.includes(code) || code === "shadowed" ? attribute : message].join("\n");
}

/** The host's advice for a LUN without I/O would send the reader to look for a fault that is not there. */
function blamingThePlan(finding: Finding): Finding {
  return {
    ...finding,
    message: `${finding.open ? "An open" : "A closed"} LUN would have no path that carries its I/O, because of this plan`,
    hint: "Leave it a path that works, unless the loss is meant.",
  };
}

function isWorse(finding: Finding, old: Finding): boolean {
  if (old.unjudged && !finding.unjudged) return true;
  return finding.onlyStandbyLeft === true && !old.onlyStandbyLeft;
}

/** `after`, each with what the operations do to it. A `no-match` is about the file, whose past is not known. */
export function withEffects(before: Finding[], after: Finding[], operations: Operation[]): Finding[] {
  const earlier = new Map(
    before.flatMap((finding) => finding.objects.map((object) => [keyOfFinding(finding, object), finding])),
  );
  const placeOf = ({ attribute, source }: Pick<Finding, "attribute" | "source">): string =>
    `${attribute ?? ""} ${source ? lineOf(source) : ""}`;
  const firstValues = new Set(
    operations.flatMap(({ changes }) =>
      changes.filter((change) => !showsOwnValue(change.attribute, change.before)).map(placeOf),
    ),
  );
  const enabled = keysOf(operations, "enable");
  return after.flatMap((finding) => {
    if (finding.code === "no-match") return finding;
    // Until the level has a value, it is hidden only in the file's eyes.
    const isNewlyHidden = finding.code === "shadowed" && firstValues.has(placeOf(finding));
    const effectOn = (object: string): Finding["effect"] => {
      const old = earlier.get(keyOfFinding(finding, object));
      if (isNewlyHidden || (!old && object !== "")) return "causes";
      return old && isWorse(finding, old) ? "worsens" : "keeps";
    };
    return splitFinding(finding, effectOn).flatMap(([effect, part]) => {
      const takesIo = part.code === "lun-unreachable" && effect !== "keeps" && !part.unjudged;
      return splitFinding({ ...part, effect }, (device) => takesIo && !enabled.has(device)).map(
        ([isToBlame, each]) => (isToBlame ? blamingThePlan(each) : each),
      );
    });
  });
}

/** The findings of the LUNs that get their I/O back. */
export function regainedIo(before: Finding[], after: Projection): Finding[] {
  const hasIo = (device: string): boolean => {
    const lun = after.host.luns.get(device);
    return lun !== undefined && ioOf(after.lun(lun)) === "yes";
  };
  return before
    .filter(({ code, unjudged }) => code === "lun-unreachable" && !unjudged)
    .flatMap((finding) => splitFinding(finding, hasIo))
    .flatMap(([isBack, part]) => (isBack ? { ...part, hint: undefined, effect: "mends" } : []));
}
