// The smallest things that a file can say of a host, and the lines that say a list of them.
import { shortDeviceName } from "../../model/names/addresses.js";
import { parseScope } from "../../model/scope.js";
import type { AttributeValues } from "../../model/values.js";
import type { EndpointSection } from "../../objects/endpoint.js";
import { ENDPOINT_NAMES, endpointKindOf } from "../../objects/kinds.js";
import { groupBy } from "../../util/grouping.js";
import { listItem, nested, scopeLines, valueLines, yamlText } from "../shared/yaml-text.js";

/** How the file names a LUN. */
export interface LunMatch {
  key: "wwid" | "device";
  name: string;
  /** For the comment beside a WWID. */
  device: string;
}

/** Without a value, it is a scope that only exists. */
interface ValueFact {
  section: "global" | "drivers" | "scopes";
  owner: string;
  value?: [name: string, values: AttributeValues];
}

export type Fact =
  | ValueFact
  | { section: "sudo" }
  | { section: "luns"; lun: LunMatch; body: string[] }
  | { section: "aliases"; lun: LunMatch; alias: string }
  | {
      section: "paths" | EndpointSection;
      entry: string[];
      /** What it is about, if not its section. */ topic?: string;
    };

function ofSection<Section extends Fact["section"]>(
  facts: Fact[],
  section: Section,
): (Fact & { section: Section })[] {
  return facts.filter((fact): fact is Fact & { section: Section } => fact.section === section);
}

const beside = ({ key, device }: LunMatch): string =>
  key === "wwid" ? `  # ${shortDeviceName(device)}` : "";

function byOwner(facts: ValueFact[]): [string, [string, AttributeValues][]][] {
  return [...groupBy(facts, ({ owner }) => owner)].map(([owner, some]) => [
    owner,
    some.flatMap(({ value }) => (value ? [value] : [])),
  ]);
}

function lunLines(facts: Fact[]): string[] {
  const alike = groupBy(ofSection(facts, "luns"), ({ lun, body }) => [lun.key, ...body].join("\n"));
  return [...alike.values()].flatMap((group) => {
    const [{ lun, body }] = group;
    const match =
      group.length === 1
        ? [`match: { ${lun.key}: ${yamlText(lun.name)} }${beside(lun)}`]
        : nested(
            "match",
            nested(
              lun.key,
              group.map((each) => `- ${yamlText(each.lun.name)}${beside(each.lun)}`),
            ),
          );
    const why =
      "runtime:  # differs from the value after a boot: an override, or a change that waits for an open";
    return listItem([...match, ...body.map((line) => (line === "runtime:" ? why : line))]);
  });
}

/** A list of lines for each section that has any. `suggestions` stand above `luns`. */
export function sectionsOf(facts: Fact[], suggestions: string[] = []): string[][] {
  const scopes = byOwner(ofSection(facts, "scopes")).sort(([a], [b]) => (a < b ? -1 : 1));
  return [
    ofSection(facts, "sudo").map(() => "sudo: true"),
    nested(
      "global",
      byOwner(ofSection(facts, "global")).flatMap(([, values]) => valueLines(values, "global")),
    ),
    nested(
      "drivers",
      byOwner(ofSection(facts, "drivers")).flatMap(([driver, values]) =>
        nested(driver, valueLines(values, "driver", driver)),
      ),
    ),
    nested(
      "scopes",
      scopes.flatMap(([name, values]) =>
        listItem([...scopeLines(name), ...valueLines(values, "scope", parseScope(name)?.driver)]),
      ),
    ),
    [...suggestions, ...nested("luns", lunLines(facts))],
    nested(
      "aliases",
      ofSection(facts, "aliases").map(
        ({ lun, alias }) => `${yamlText(lun.name)}: ${yamlText(alias)}${beside(lun)}`,
      ),
    ),
    ...["paths" as const, ...ENDPOINT_NAMES.map((kind) => endpointKindOf({ kind }).section)].map((section) =>
      nested(
        section,
        ofSection(facts, section).flatMap(({ entry }) => listItem(entry)),
      ),
    ),
  ].filter((lines) => lines.length > 0);
}
