import { isPrintableAscii } from "../util/text.js";
import {
  type AttributeSpec,
  catalogue,
  DISK_DRIVER,
  isCataloguedAt,
  type LevelKind,
  LOCKDOWN,
  PATH_ALIASES,
  POLICY,
  READ_ONLY_ATTRIBUTES,
} from "./catalogue.js";
import { parseLunpath, parseTargetPort } from "./names/addresses.js";

/** An attribute as `get_attr` shows it. An empty string is "none". */
export interface AttributeValues {
  readonly current: string;
  readonly default: string;
  readonly saved: string;
  /** The name can be set at another level, and is read-only at this one. */
  readonly isFact?: true;
  /** A LUN's hardware path alias that equals its alias, which HP-UX copies there since March 2011. */
  readonly isCopy?: true;
}

export type Attributes = ReadonlyMap<string, AttributeValues>;

/** The value that makes `save_attr` remove an object's own value. */
export const RESET = "default";
export const LARGEST_NUMBER = 0xffffffff;
export const LONGEST_TEXT = 255;

export function parseBoolean(text: string): boolean | undefined {
  if (/^(true|yes|on|1)$/i.test(text)) return true;
  if (/^(false|no|off|0)$/i.test(text)) return false;
  return undefined;
}

export function parseNumber(text: string): bigint | undefined {
  return /^(\d{1,40}|0x[0-9a-f]{1,40})$/i.test(text) ? BigInt(text) : undefined;
}

export function isZero(text: string): boolean {
  return parseNumber(text) === 0n;
}

/** Whether a text can be sent and read back unchanged: `get_attr` prints values bare, one a line. */
export function isPlainValue(text: string): boolean {
  return text !== "" && text === text.trim() && text.length <= LONGEST_TEXT && isPrintableAscii(text);
}

export function plainValueError(name: string, value: string): string | undefined {
  return isPlainValue(value)
    ? undefined
    : `the value of ${name} is not plain text of at most ${LONGEST_TEXT} characters`;
}

/** The value as the host prints it, or nothing if the attribute cannot take it. */
export function canonicalValue(spec: AttributeSpec, text: string): string | undefined {
  switch (spec.kind) {
    case "boolean":
      return parseBoolean(text)?.toString();
    case "flag": {
      const on = parseBoolean(text);
      return on === undefined ? undefined : String(Number(on));
    }
    case "number": {
      const number = parseNumber(text);
      const fits = number !== undefined && number >= (spec.minimum ?? 0) && number <= LARGEST_NUMBER;
      return fits ? number.toString() : undefined;
    }
    case "choice":
      return spec.choices?.find((choice) => choice === text.toLowerCase());
    case "lunpath":
      return parseLunpath(text);
    case "port":
      return parseTargetPort(text);
    case "text":
    case "words":
      return isPlainValue(text) && new RegExp(spec.form?.pattern ?? "").test(text) ? text : undefined;
  }
}

export function describeValues(spec: AttributeSpec): string {
  switch (spec.kind) {
    case "boolean":
      return "true or false";
    case "flag":
      return "0 or 1";
    case "number":
      return `a whole number from ${spec.minimum ?? 0} to ${LARGEST_NUMBER}`;
    case "choice":
      return `one of ${spec.choices?.join(", ") ?? ""}`;
    case "lunpath":
      return "a lunpath's hardware path, or its name such as lunpath12";
    case "port":
      return "a target port";
    case "text":
    case "words":
      return spec.form?.text ?? "printable ASCII text";
  }
}

const PLAIN_NUMBER = /^[1-9]\d*$/;

function comparable(name: string, text: string): string {
  const spec = catalogue.get(name);
  if (spec?.kind === "text") return text;
  if (spec?.kind === "words") return text.toUpperCase().split(/\W+/).filter(Boolean).sort().join(" ");
  if (spec) return canonicalValue(spec, text) ?? text;
  const on = parseBoolean(text);
  return on === undefined ? (parseNumber(text)?.toString() ?? text) : String(Number(on));
}

export function sameValue(name: string, a: string, b: string): boolean {
  if (a === b) return true;
  // Asked for every LUN, so the usual case skips the parsing.
  if (PLAIN_NUMBER.test(a) && PLAIN_NUMBER.test(b)) return false;
  return comparable(name, a) === comparable(name, b);
}

/**
 * What `sameValue` accepts, for a comparison that can only fold case or sort words: the form to bring a reading
 * into, and the texts that it may then be.
 */
export function spellingsOf(
  name: string,
  value: string,
): { form: "text" | "caseless" | "words"; texts: string[] } {
  const kind = catalogue.get(name)?.kind;
  if (kind === "words") return { form: "words", texts: [comparable(name, value)] };
  if (kind === "text") return { form: "text", texts: [value] };
  const hex = (parseNumber(comparable(name, value)) ?? 0n).toString(16);
  const digits = comparable(name, value).replace(/^0x/, "");
  const candidates = [
    value,
    comparable(name, value),
    "true",
    "false",
    "1",
    "0",
    `0x${hex}`,
    `0x${hex.padStart(8, "0")}`,
    digits,
    digits.replace(/..(?!$)/g, "$&:"),
  ];
  const texts = candidates.filter((text) => sameValue(name, value, text)).map((text) => text.toLowerCase());
  return { form: "caseless", texts: [...new Set(texts)] };
}

/** Spells the value of an uncatalogued attribute the way the host spells that attribute. */
export function inHostSpelling(text: string, values: AttributeValues): string {
  const on = parseBoolean(text);
  if (/^(true|false)$/.test(values.current)) return on?.toString() ?? text;
  if (!/^\d+$/.test(values.current)) return text;
  return on === undefined ? (parseNumber(text)?.toString() ?? text) : String(Number(on));
}

/** Whether a value must name a path of its LUN. One that the LUN has already may name a path that is gone. */
export function needsPath(name: string, value: string, values: AttributeValues): boolean {
  return catalogue.get(name)?.kind === "lunpath" && ![RESET, values.current, values.saved].includes(value);
}

/** Whether the object runs the value that it would inherit. */
export function runsInherited(name: string, values: AttributeValues): boolean {
  return sameValue(name, values.current, values.default);
}

/** A reset may leave the default of that moment in `saved`, so that is what one can look like. */
export function looksReset(name: string, values: AttributeValues): boolean {
  return values.saved === "" || sameValue(name, values.saved, values.default);
}

/** Whether an object that shows this attribute can be given a value for it. */
export function acceptsValue(name: string, values: AttributeValues): boolean {
  const lockedDown = name === POLICY && values.current === LOCKDOWN;
  return !lockedDown && !values.isFact && !READ_ONLY_ATTRIBUTES.has(name);
}

const NUMBERS_AND_CHOICES = ["number", "boolean", "flag", "choice"];

/** Marks the attributes that an object shows under a catalogued name, and cannot be given or were not given by anyone. */
export function withFactsMarked(attributes: Attributes, level: LevelKind, driver?: string): Attributes {
  let marked: Map<string, AttributeValues> | undefined;
  for (const [name, { kind, optIn }] of catalogue) {
    const values = optIn ? undefined : attributes.get(name);
    if (values?.saved !== "") continue;
    // Where the catalogue does not know the driver, a setting still shows by having a default.
    const isFact =
      level === "global"
        ? !isCataloguedAt(name, level)
        : values.default === "" &&
          (!isCataloguedAt(name, level, driver) ||
            (level === "lun" && driver !== DISK_DRIVER && NUMBERS_AND_CHOICES.includes(kind)));
    if (isFact) (marked ??= new Map(attributes)).set(name, { ...values, isFact });
  }
  for (const name of PATH_ALIASES) {
    const values = attributes.get(name);
    if (values?.current && values.current === attributes.get("alias")?.saved)
      (marked ??= new Map(attributes)).set(name, { ...values, isCopy: true });
  }
  return marked ?? attributes;
}

/** Tells settings from facts, such as a driver's `version`, which have neither a default nor a saved value. */
export function isSetting(name: string, values: AttributeValues): boolean {
  return (
    acceptsValue(name, values) &&
    !values.isCopy &&
    (values.default !== "" || values.saved !== "" || catalogue.has(name))
  );
}

/** An unsaved own value that equals the inherited one does not show. */
export function showsOwnValue(name: string, values: AttributeValues): boolean {
  return values.saved !== "" || !runsInherited(name, values);
}
