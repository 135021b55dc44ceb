import codes from "../schema/codes.json" with { type: "json" };
import { catalogue, type LevelKind } from "../src/model/catalogue.js";
import { describeValues } from "../src/model/values.js";
import type { Schema } from "./schemas.js";

interface Node {
  description?: string;
  $ref?: string;
  enum?: unknown[];
  properties?: Record<string, Node>;
}

const LEVELS: Record<LevelKind, string> = {
  global: "global",
  driver: "driver estape",
  scope: "esdisk scope",
  lun: "LUN",
  path: "lunpath",
  port: "target port",
  hba: "HBA",
};
const CLASSES: Record<string, string> = { tape: "tape drive", autoch: "changer" };
const ENTRIES = {
  ScopeEntry: "An entry of `scopes`",
  LunEntry: "An entry of `luns`",
  LunMatch: "A LUN's `match`",
  PathEntry: "An entry of `paths`",
  PathMatch: "A path's `match`",
  PortEntry: "An entry of `ports`",
  HbaEntry: "An entry of `hbas`",
};

function table(heads: string[], rows: string[][]): string {
  return [heads, heads.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

function codeTable(meanings: Record<string, string>): string {
  return table(
    ["Code", "Meaning"],
    Object.entries(meanings).map(([code, meaning]) => [`\`${code}\``, meaning]),
  );
}

/** The manual's page of keys, attributes and codes. */
export function referencePage(schema: Schema): string {
  const definitions = schema.definitions as Record<string, Node>;
  const keys = ({ properties = {} }: Node): string =>
    table(
      ["Key", "Meaning"],
      Object.entries(properties).map(([key, own]) => {
        const node = { ...definitions[own.$ref?.split("/").at(-1) ?? ""], ...own };
        const choices = node.enum
          ? ` One of: ${node.enum.map((value) => `\`${String(value)}\``).join(", ")}.`
          : "";
        return [`\`${key}\``, (node.description ?? "") + choices];
      }),
    );
  const attributes = [...catalogue].map(([name, spec]) => [
    `\`${name}\``,
    CLASSES[spec.lunClass ?? ""] ?? spec.levels.map((level) => LEVELS[level]).join(", "),
    describeValues(spec).replace(/^a whole number from (\d+) to \d+$/, "number, from $1"),
    spec.builtIn ?? "",
    spec.description,
  ]);
  const dangers = [...catalogue].flatMap(([name, spec]) =>
    (spec.dangers ?? []).map(({ atMost, atLeast, levels, reason }) => [
      `\`${name}\``,
      `${atMost === undefined ? `${atLeast ?? ""} or more` : atMost === 0 ? "0" : `${atMost} or less`}${levels ? `, on a ${levels.join(" or ")}` : ""}`,
      reason,
    ]),
  );
  return `${[
    "# Keys, attributes and codes",
    "<!-- Generated from schema/ by `npm run generate`. -->",
    "This page lists every attribute and key that a file can hold, and the codes of errors and warnings. [The file](file.md) explains how they work together.",
    "## Attributes",
    'Numbers are unsigned and 32 bits wide. The list is incomplete: other attributes go under `unchecked`, and `scsicfg doctor` names those that a host has. If the cell under "Built in" is blank, the attribute has no such value, or HP has not published it.',
    table(["Attribute", "Levels", "Values", "Built in", "Meaning"], attributes),
    "## Values that get a warning",
    "These are legal, so a plan only warns. It also warns of a lower `escsi_maxphys` on a host with tapes, and of a `preferred_path` or `lpt_to_lockdown` that names a path which does not work.",
    table(["Attribute", "Values", "What may follow"], dangers),
    "## The top level",
    keys(schema as Node),
    "A group takes the same keys, except `version`, `target`, `include`, `fabrics`, `groups` and `hosts`. A host takes the keys of a group, `target`, and `groups` as a list of names.",
    ...Object.entries(ENTRIES).flatMap(([name, title]) => [`## ${title}`, keys(definitions[name] ?? {})]),
    "## Codes of errors",
    "In JSON, each of a host's `errors` has one of these as its `code`. Programs should test the code, since the wording may change.",
    codeTable(codes.errors),
    "## Codes of warnings",
    "In JSON, `warnings` holds the sentences, and `warningDetails` the same with a `code`.",
    codeTable(codes.warnings),
  ].join("\n\n")}\n`;
}
