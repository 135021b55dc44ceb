import type { ErrorObject } from "ajv";
import {
  attributeKnownAs,
  type AttributeSpec,
  catalogue,
  didYouMeanAttribute,
  type LevelKind,
  LOCKDOWN,
  POLICY,
  READ_ONLY_ATTRIBUTES,
} from "../model/catalogue.js";
import { IDENTIFIER } from "../model/device-identifier.js";
import type { Message } from "../model/diagnostics.js";
import { describeValues, RESET } from "../model/values.js";
import { ENDPOINT_NAMES, endpointKindOf, kindOf } from "../objects/kinds.js";
import { dateAdvice } from "../util/dates.js";
import { didYouMean } from "../util/nearest.js";
import { shorten } from "../util/text.js";
import { hintForTypo } from "./typos.js";

/** Where the name of its section is not enough. */
const PLACES: Partial<Record<LevelKind, string>> = {
  driver: "under `drivers`, for estape",
  scope: "on the esdisk scope (`scopes: [{ driver: esdisk, saved: ... }]`) or a narrower one",
};

const TYPE_NAMES: Record<string, string> = {
  object: "a mapping (key: value)",
  array: "a list (- item)",
  boolean: "true or false",
  integer: "a whole number, in digits alone",
};

export const RESET_UNDER_RUNTIME = {
  summary: "`default` cannot stand under `runtime`: only save_attr can reset a value",
  hint: "Put it under `saved`, or give a value.",
};

export function whereItBelongs(spec: AttributeSpec): string {
  const places = spec.levels.map((kind) => PLACES[kind] ?? `under \`${kindOf({ kind }).section}\``);
  return `It belongs ${places.join(", or ")}.`;
}

function shown(data: unknown): string {
  if (data === null) return "nothing";
  if (typeof data === "object") return Array.isArray(data) ? "a list" : "a mapping";
  return typeof data === "string" ? `"${shorten(data, 60)}"` : JSON.stringify(data);
}

export function notADate(data: unknown): Message {
  return {
    summary: `until must be a date, not ${shown(data)}`,
    hint: dateAdvice(String(data)),
  };
}

function keysOf(error: ErrorObject): string[] {
  return Object.keys((error.parentSchema?.properties ?? {}) as object);
}

function unknownAttribute(name: string, known: string[]): Message {
  const spec = catalogue.get(name);
  if (spec) return { summary: `${name} cannot be set at this level`, hint: whereItBelongs(spec) };
  if (name === IDENTIFIER)
    return {
      summary: "The identifier is not an attribute",
      hint: "Put it beside `match`, in an entry of `luns`.",
    };
  if (READ_ONLY_ATTRIBUTES.has(name))
    return { summary: `${name} is read-only`, hint: "Remove it from this section." };
  const guess = didYouMeanAttribute(name, [...known, ...catalogue.keys()]);
  const meant = attributeKnownAs(name);
  const elsewhere = meant === undefined || known.includes(meant) ? undefined : catalogue.get(meant);
  if (elsewhere)
    return { summary: `Unknown attribute ${name}`, hint: `${guess ?? ""} ${whereItBelongs(elsewhere)}` };
  return {
    summary: `Unknown attribute ${name}`,
    hint: hintForTypo(name) ?? guess ?? "If the host has it, put it into a nested `unchecked:` map.",
  };
}

function unknownKey(key: string, known: string[]): Message {
  const attribute = catalogue.has(key) || key === "unchecked" ? key : attributeKnownAs(key);
  const misplaced =
    known.includes("saved") && attribute !== undefined
      ? `Put ${attribute} under \`saved\` or \`runtime\`.`
      : undefined;
  if (key === "fabrics" && known.includes("checks"))
    return {
      summary: "Fabrics hold for the whole fleet",
      hint: "Move `fabrics` to the top level of the file.",
    };
  const unmatched =
    known.includes("match") &&
    /^(wwid|device|vendor|product|revision|driver|serial|volume_group|path|hba|target_port|fabric)$/.test(
      key,
    );
  return {
    summary: `Unknown key ${key}`,
    hint:
      hintForTypo(key) ??
      misplaced ??
      (unmatched ? `Put ${key} under \`match\`.` : didYouMean(key, known)) ??
      `The keys here are ${known.join(", ")}.`,
  };
}

function badValue(name: string, spec: AttributeSpec, data: unknown): Message {
  if (data === RESET) return RESET_UNDER_RUNTIME;
  if (name === POLICY && data === LOCKDOWN)
    return {
      summary: `A scope cannot have the policy ${LOCKDOWN}`,
      hint: "Remove it: tapes, changers and controllers have it by themselves.",
    };
  const meant = Object.entries(spec.misprints ?? {}).find(([misprint]) => misprint === data)?.[1];
  const guess =
    typeof data === "string"
      ? (hintForTypo(data) ?? didYouMean(meant ?? data, spec.choices ?? []))
      : undefined;
  return {
    summary: `${name} takes ${describeValues(spec)}, not ${shown(data)}`,
    hint: guess ?? "Correct the value, or write `default` under `saved` to inherit it.",
  };
}

/** What was likely meant by a bare text where a mapping belongs. */
function mappingFor(text: string, path: string[]): string | undefined {
  if (path.at(-2) === "hosts") return `Write \`{ target: "${text}" }\`.`;
  if (path.at(-1) !== "match" && path.at(-1) !== "lun") return undefined;
  const section = path.at(-1) === "match" ? path.at(-3) : undefined;
  const endpoint = ENDPOINT_NAMES.map((kind) => endpointKindOf({ kind })).find(
    (each) => each.section === section,
  );
  const key = endpoint?.matchKey ?? (section === "paths" ? "hba" : "device");
  return `Say what it is, as in \`{ ${key}: ${text} }\`.`;
}

function wrongType({ data, params }: ErrorObject, path: string[]): Message {
  const key = path.at(-1) ?? "";
  const types = [params.type as string | string[]].flat();
  const expected = types.includes("string") ? "text" : (TYPE_NAMES[types[0] ?? ""] ?? "text");
  const text = [data].flat().find((item) => typeof item === "string");
  const guess = text === undefined ? undefined : (mappingFor(text, path) ?? hintForTypo(text));
  const fix =
    types.includes("object") || types[0] === "array"
      ? "Check the dashes and the indentation."
      : `Write ${expected === "text" ? "it in quotes, if it starts with a bracket or holds `: `" : expected}.`;
  return {
    summary: `${/^\d+$/.test(key) ? "This entry" : key} must be ${expected}, not ${shown(data)}`,
    hint: data === null ? "Give it a value, or remove it." : (guess ?? fix),
  };
}

/** Words for one of ajv's errors. `path` leads to the key or value that is wrong. */
export function describeSchemaError(error: ErrorObject, path: string[]): Message {
  const key = path.at(-1) ?? "";
  const inValues = path.at(-2) === "saved" || path.at(-2) === "runtime";
  if (error.keyword === "additionalProperties")
    return (inValues ? unknownAttribute : unknownKey)(key, keysOf(error));
  const spec = inValues ? catalogue.get(key) : undefined;
  if (spec) return badValue(key, spec, error.data);

  if (key === "until") return notADate(error.data);

  const missing = String(error.params.missingProperty);
  switch (error.keyword) {
    case "type":
      return wrongType(error, path);
    case "required":
      return { summary: `This entry lacks \`${missing}\``, hint: `Add \`${missing}:\` to it.` };
    case "dependencies":
      return {
        summary: `A scope with a ${String(error.params.property)} needs a ${missing}`,
        hint: "A scope narrows from vendor to product to revision, and can skip none.",
      };
    case "enum": {
      const allowed = (error.params.allowedValues as unknown[]).map(String);
      const hint =
        hintForTypo(String(error.data)) ?? didYouMean(String(error.data), allowed) ?? "Correct the value.";
      return { summary: `${key} must be ${allowed.join(" or ")}, not ${shown(error.data)}`, hint };
    }
    case "minProperties":
      return {
        summary: `An empty \`${key}\` would match everything`,
        hint: `Give one of ${keysOf(error).join(", ")}.`,
      };
    case "minimum":
      return { summary: `${key} must be at least 1`, hint: "Correct it, or remove it." };
    case "minItems":
      return {
        summary: `The list for ${key} is empty`,
        hint: "Give at least one value, or remove the entry.",
      };
    default:
      return { summary: `${key} ${error.message ?? "is not valid"}` };
  }
}
