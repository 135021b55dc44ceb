import { hostPlanOf, planDocument } from "../fleet/documents.js";
import type { FinishedRun } from "../fleet/survey.js";
import { provenance } from "../report/shared/wording.js";
import type { Cli } from "./invocation.js";

/** The notes that say whether a host is simulated or a snapshot. */
export function provenanceOf(cli: Cli, run: FinishedRun<unknown>): string[] {
  return provenance(planDocument(cli, "plan", [hostPlanOf(cli, run, undefined)], false));
}
