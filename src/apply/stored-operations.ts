import type { Operation, Subject } from "../generated/plan.js";
import { RESET } from "../model/values.js";
import { stateStep } from "../plan/operations.js";
import { commandLine } from "../scsimgr/quoting.js";
import { writeArgv } from "../scsimgr/writes.js";

const HOLDS_VALUES: Subject["kind"][] = ["global", "driver", "scope", "lun"];
const OBJECTS_OF: Record<Operation["verb"], Subject["kind"][]> = {
  enable: ["lun", "path"],
  disable: ["lun", "path"],
  ddr_add: ["scope"],
  ddr_del: ["scope"],
  save_attr: HOLDS_VALUES,
  set_attr: HOLDS_VALUES,
};

function fieldsAgree({ verb, phase, object, changes, before, after }: Operation): boolean {
  if (!OBJECTS_OF[verb].includes(object.kind)) return false;
  if ("device" in object && object.device.includes("..")) return false;
  if (verb !== "save_attr" && verb !== "set_attr") {
    const step = stateStep(verb);
    return changes.length === 0 && phase === step.phase && before === step.before && after === step.after;
  }
  const resets = changes.some(({ value }) => value === RESET);
  return (
    changes.length > 0 &&
    !before &&
    !after &&
    (phase === "write" || phase === "reset") &&
    !(resets && verb === "set_attr")
  );
}

/** What shows that an operation from a file, though it fits the schema, is not one that scsicfg wrote. */
export function flawOf(operation: Operation): string | undefined {
  if (!fieldsAgree(operation)) return "its verb, phase, object and changes do not fit together";
  const [written, rebuilt] = [commandLine(operation.argv), commandLine(writeArgv(operation))];
  return written === rebuilt ? undefined : `it reads \`${written}\`, and its fields give \`${rebuilt}\``;
}
