import type { Finding } from "../../generated/plan.js";
import type { Lun } from "../../model/observed.js";
import type { ScopeParts } from "../../model/scope.js";
import { groupBy } from "../../util/grouping.js";
import { nearest } from "../../util/nearest.js";

type Part = keyof ScopeParts;

function describe(parts: Partial<ScopeParts>, keys: Part[]): string {
  return keys.map((key) => `${key} "${parts[key] ?? ""}"`).join(", ");
}

/** Says that something covers no LUN, and which LUN of the host comes nearest. */
export function noMatchFinding(
  subject: string,
  wanted: Partial<ScopeParts>,
  luns: Iterable<Lun>,
): Omit<Finding, "objects"> {
  const inquiry = (["vendor", "product", "revision"] as const).filter((key) => wanted[key] !== undefined);
  const keys: Part[] =
    inquiry.length > 0 ? inquiry : wanted.type === undefined ? ["driver"] : ["driver", "type"];
  const kinds = groupBy(
    [...luns].filter((lun) => !lun.unreadable),
    (lun) => describe(lun, keys),
  );
  const asked = describe(wanted, keys);
  const best = nearest(asked, kinds.keys()) ?? "";
  const lun = kinds.get(best)?.[0];
  const finding = { code: "no-match" as const, message: `${subject} (${asked})` };
  if (!lun) return finding;

  const shown: Part[] = ["vendor", "product", ...keys.filter((key) => key !== "vendor" && key !== "product")];
  let fix = "";
  if (best === asked && wanted.type !== undefined)
    fix = ` That is a LUN of another kind: give the scope driver ${lun.driver} and type ${lun.type ?? "as ddr_name prints it"}.`;
  else if (best !== asked && best.toLowerCase() === asked.toLowerCase())
    fix = ` Case matters: write ${best}.`;
  return {
    ...finding,
    message: `${finding.message}; of the host's LUNs, the one with the most similar names has ${describe(lun, shown)}`,
    hint: fix.trim() || undefined,
  };
}
