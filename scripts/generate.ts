// Writes what follows from schema/: the attribute definitions, the types and the reference page.
// With --check it writes nothing, and fails if one of them is stale.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { compile } from "json-schema-to-typescript";
import { format, resolveConfig } from "prettier";
import codes from "../schema/codes.json" with { type: "json" };
import { attributeDefinitions } from "./attribute-schemas.js";
import { referencePage } from "./reference-page.js";
import { readSchema, SCHEMA_NAMES, schemaFile, type Schema } from "./schemas.js";

async function formatted(file: string, text: string): Promise<[string, string]> {
  return [file, await format(text, { ...(await resolveConfig(file)), filepath: file })];
}

async function types(name: string, schema: Schema): Promise<[string, string]> {
  const bannerComment = `// Generated from ${schemaFile(name)} by \`npm run generate\`.`;
  const options = {
    cwd: "schema",
    bannerComment,
    additionalProperties: false,
    ignoreMinAndMaxItems: true,
    format: false,
  };
  return formatted(`src/generated/${name}.ts`, await compile(structuredClone(schema), name, options));
}

function codeTypes(): Promise<[string, string]> {
  const union = (meanings: object): string =>
    Object.keys(meanings)
      .map((code) => JSON.stringify(code))
      .join(" | ");
  return formatted(
    "src/generated/codes.ts",
    `// Generated from schema/codes.json by \`npm run generate\`.\n
export type ErrorCode = ${union(codes.errors)};\n
export type WarningCode = ${union(codes.warnings)};`,
  );
}

const config = readSchema("scsicfg");
config.definitions = { ...config.definitions, ...attributeDefinitions() };

const outputs: [string, string][] = [
  await formatted(schemaFile("scsicfg"), JSON.stringify(config)),
  ...(await Promise.all(
    SCHEMA_NAMES.map((name) => types(name, name === "scsicfg" ? config : readSchema(name))),
  )),
  await codeTypes(),
  ["docs/reference.md", referencePage(config)],
];

for (const [file, text] of outputs) {
  if (!process.argv.includes("--check")) writeFileSync(file, text);
  else if (!existsSync(file) || readFileSync(file, "utf8") !== text) {
    console.error(`${file} is stale. Run \`npm run generate\`.`);
    process.exitCode = 1;
  }
}
