import type { FileSystem } from "../files/file-system.js";
import { MEGABYTE, readText } from "../files/read-text.js";
import { parseStored } from "../files/stored-json.js";
import { validator } from "../files/validators.js";
import type { HostPlan, Plan } from "../generated/plan.js";
import { Failure } from "../model/diagnostics.js";
import { operationError, typeOf } from "../operations/types.js";
import { mayComeEarly } from "../plan/order/early-disables.js";
import { PHASES } from "../plan/order/operations.js";

const HINT = "Nothing was run. Make a new plan with `scsicfg plan --out FILE`, and do not edit it.";

function hostPlanError(
  { status, nodeName, operations }: HostPlan,
  marksUnchecked: boolean,
): string | undefined {
  if (status === "error" || nodeName === undefined) return "could not be planned";
  let phase = 0;
  for (const [index, operation] of operations.entries()) {
    const error =
      operationError(operation) ??
      typeOf(operation).errorAgainstFile(operation, marksUnchecked) ??
      (PHASES.indexOf(operation.phase) < phase ? "it is out of order" : undefined);
    if (error !== undefined) return `has an edited step ${index + 1}: ${error}`;
    if (!mayComeEarly(operation)) phase = PHASES.indexOf(operation.phase);
  }
  return undefined;
}

export function readSavedPlan(fs: FileSystem, file: string): Plan {
  const text = readText(fs, file, {
    what: "the saved plan",
    limit: 256 * MEGABYTE,
    hintIfMissing: "Save one with `scsicfg plan --out FILE`.",
  });
  return parseSavedPlan(text, file);
}

/** `file` names the text in messages. */
export function parseSavedPlan(text: string, file: string): Plan {
  const plan = parseStored(text, file, { name: "a saved plan", validate: validator("plan"), hint: HINT });
  if (plan.kind !== "plan")
    throw new Failure({
      code: "invalid-stored-file",
      summary: `${file} is the output of ${plan.kind}, not a saved plan`,
      hint: HINT,
    });
  for (const host of plan.hosts) {
    // `unchecked` came into plans together with `madeFrom`.
    const error = hostPlanError(host, plan.madeFrom !== undefined);
    if (error !== undefined)
      throw new Failure({
        code: "invalid-stored-file",
        summary: `In ${file}, ${host.name} ${error}`,
        hint: HINT,
      });
  }
  return plan;
}
