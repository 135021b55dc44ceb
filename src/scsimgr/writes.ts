// Every command with which scsicfg changes a host, and how the host confirms it.
import type { Change, Operation } from "../generated/plan.js";
import { selectorOf } from "../objects/subjects.js";

type Command = Pick<Operation, "verb" | "object"> & { changes: Pick<Change, "attribute" | "value">[] };

export function writeArgv({ verb, object, changes }: Command): string[] {
  const asksFirst = verb === "ddr_add" || verb === "ddr_del" || verb === "disable" || verb === "set_devid";
  const assignments = changes.flatMap(({ attribute, value }) =>
    verb === "set_devid" ? [value] : ["-a", `${attribute}=${value}`],
  );
  // A spread would leave room to grow in each of thousands of commands.
  return ["scsimgr"].concat(asksFirst ? "-f" : [], verb, selectorOf(object), assignments);
}

/** The phrases that a success holds. Empty where none is published, so that only a read-back can tell. */
export function successPhrases({ verb, object, changes }: Command): string[] {
  switch (verb) {
    case "save_attr":
      return changes.map(({ attribute }) => `Value of attribute ${attribute} saved successfully`);
    case "set_attr":
      return changes.map(({ attribute }) => `Value of attribute ${attribute} set successfully`);
    case "ddr_add":
      return ["added successfully"];
    case "enable":
      return ["enabled successfully"];
    case "disable":
      return object.kind === "lun" ? ["disabled successfully"] : [];
    case "ddr_del":
    case "set_devid":
      return [];
  }
}
