import { readFileSync } from "node:fs";

export const SCHEMA_NAMES = ["scsicfg", "plan", "journal", "sim-host"];

export type Schema = Record<string, unknown> & { definitions?: Record<string, object> };

export function schemaFile(name: string): string {
  return `schema/${name}.schema.json`;
}

export function readSchema(name: string): Schema {
  return JSON.parse(readFileSync(schemaFile(name), "utf8")) as Schema;
}
