import { diffArrays, formatPatch } from "diff";
import type { HostPlan, Operation, Plan } from "../../generated/plan.js";
import type { AttributeValues } from "../../model/values.js";
import { isEndpoint, KIND_NAMES, kindOf } from "../../objects/kinds.js";
import { driverOf, keyOf } from "../../objects/subjects.js";
import { isIdentifierWrite } from "../../operations/identifier.js";
import { groupBy } from "../../util/grouping.js";
import { visible } from "../../util/text.js";
import { provenance } from "../shared/wording.js";
import {
  endpointMatch,
  indent,
  listItem,
  lunName,
  nested,
  scopeLines,
  valueLines,
  yamlText,
} from "../shared/yaml-text.js";

type Side = "before" | "after";

/** One object as a file would describe it, as far as the plan touches it. */
function entryLines(operations: [Operation, ...Operation[]], side: Side): string[] {
  const [{ object }] = operations;
  const changes = operations.flatMap((operation) => (isIdentifierWrite(operation) ? [] : operation.changes));
  const identifier = operations.find(isIdentifierWrite)?.changes[0][side].current;
  const attributes = new Map(
    (side === "before" ? changes.toReversed() : changes).map((change): [string, AttributeValues] => [
      change.attribute,
      change[side],
    ]),
  );
  const sorted = [...attributes].sort(([a], [b]) => a.localeCompare(b));
  const transition = operations.find((operation) => operation[side]);
  const risks =
    side === "after" && transition?.risks.length ? `  # risk: ${transition.risks.join(", ")}` : "";
  const state = transition ? [`state: ${transition[side] ?? ""}${risks}`] : [];
  const values = valueLines(sorted, object.kind, driverOf(object));
  if (isEndpoint(object)) return listItem([endpointMatch(object), ...values]);
  switch (object.kind) {
    case "global":
      return values;
    case "driver":
      return nested(object.driver, values);
    case "scope":
      return transition?.[side] === "absent" ? [] : listItem([...scopeLines(object.scope), ...values]);
    case "lun": {
      const { key, name } = lunName(object);
      return listItem([
        `match: { ${key}: ${yamlText(name)} }  # ${object.device}`,
        ...values,
        ...(identifier ? [`identifier: ${yamlText(identifier)}  # every host sees it`] : []),
        ...state,
      ]);
    }
    case "path":
      return listItem([`match: { path: ${object.path} }  # ${object.device}`, ...values, ...state]);
  }
}

/** Entries are compared one by one, since one diff of thousands of changed lines takes quadratic time. */
function hunkLines({ operations }: HostPlan): string[] {
  const byObject = [...groupBy(operations, ({ object }) => keyOf(object)).values()];
  return KIND_NAMES.flatMap((kind) => {
    const lines = byObject
      .filter(([{ object }]) => object.kind === kind)
      .map((ofObject) =>
        diffArrays(indent(entryLines(ofObject, "before")), indent(entryLines(ofObject, "after"))),
      )
      .filter((parts) => parts.some(({ added, removed }) => added || removed))
      .flatMap((parts) =>
        parts.flatMap(({ added, removed, value }) =>
          value.map((line) => `${added ? "+" : removed ? "-" : " "}${line}`),
        ),
      );
    return lines.length === 0 ? [] : [` ${kindOf({ kind }).section}:`, ...lines];
  });
}

/** A unified diff of live against desired YAML, for each host that has changes. */
export function planDiff(plan: Plan): string {
  const patches = plan.hosts.map((host) => {
    const lines = hunkLines(host);
    if (lines.length === 0) return "";
    const sideLength = (otherSign: string): number =>
      lines.filter((line) => !line.startsWith(otherSign)).length;
    return formatPatch({
      oldFileName: `live/${visible(host.name)}.yaml`,
      newFileName: `desired/${visible(host.name)}.yaml`,
      oldHeader: visible(provenance({ ...plan, hosts: [host] }).join(" ")) || undefined,
      newHeader: undefined,
      hunks: [{ oldStart: 1, oldLines: sideLength("+"), newStart: 1, newLines: sideLength("-"), lines }],
    });
  });
  return patches.join("");
}
