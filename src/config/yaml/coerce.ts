// YAML is read as text. This turns the texts that mean a boolean, a number or nothing into what the schema expects.
import { catalogue } from "../../model/catalogue.js";
import { REDUNDANCY_KEYS } from "../../model/desired.js";
import { parseNumber, parseBoolean, RESET } from "../../model/values.js";
import { KIND_NAMES, kindOf } from "../../objects/kinds.js";
import { parseDay } from "../../util/dates.js";
import { isMapping, type Mapping, type Node } from "./tree.js";

const BOOLEAN_KEYS = new Set(["prune", "sudo", "optional", "enforce", "every_product_declared"]);
const COUNT_KEYS = new Set([...REDUNDANCY_KEYS, "limit"]);
const SECTION_KEYS = new Set([
  ...KIND_NAMES.map((kind) => kindOf({ kind }).section),
  ..."include fabrics aliases optional_aliases checks redundancy port_queue same_on_shared_luns accept until groups hosts saved runtime unchecked reason target prune sudo".split(
    " ",
  ),
]);
/** Sections whose keys are names that the user chose. */
const NAMED_ENTRIES = new Set(["drivers", "groups", "hosts"]);
/** The same, where the values are texts. */
const NAMED_TEXTS = new Set(["aliases", "optional_aliases", "fabrics"]);

function isNothing(node: Node): boolean {
  return node === null || (typeof node === "string" && /^(~|null|Null|NULL)$/.test(node));
}

function coerceValue(name: string, text: string): Node {
  const kind = catalogue.get(name)?.kind;
  if (kind === undefined || kind === "text") return text;
  if (text.toLowerCase() === RESET) return RESET;
  if (kind === "boolean" || kind === "flag") return parseBoolean(text) ?? text;
  if (kind === "choice") return text.toLowerCase();
  const number = kind === "number" ? parseNumber(text) : undefined;
  return number === undefined ? text : Number(number);
}

function coerceValues(values: Mapping): void {
  for (const [name, value] of Object.entries(values)) {
    if (name === "unchecked" && isNothing(value)) values[name] = null;
    else if (typeof value === "string") values[name] = coerceValue(name, value);
  }
}

function coerceScalar(key: string, text: string): Node {
  if (BOOLEAN_KEYS.has(key)) return parseBoolean(text) ?? text;
  if (COUNT_KEYS.has(key)) return /^\d+$/.test(text) ? Number(text) : text;
  if (key === "until") return parseDay(text) ?? text;
  if (key === "version") return /^\d+(\.0)?$/.test(text) ? Number(text) : text;
  return key === "state" || key === "driver" ? text.toLowerCase() : text;
}

export function coerce(node: Node): void {
  if (Array.isArray(node)) return node.forEach(coerce);
  if (!isMapping(node)) return;
  for (const [key, value] of Object.entries(node)) {
    if (SECTION_KEYS.has(key) && isNothing(value)) Reflect.deleteProperty(node, key);
    else if (typeof value === "string") node[key] = coerceScalar(key, value);
    else if ((key === "saved" || key === "runtime") && isMapping(value)) coerceValues(value);
    else if (NAMED_ENTRIES.has(key) && isMapping(value)) coerceEntries(value);
    else if (!NAMED_TEXTS.has(key)) coerce(value);
  }
}

function coerceEntries(entries: Mapping): void {
  for (const [name, entry] of Object.entries(entries)) {
    if (isNothing(entry)) entries[name] = null;
    else coerce(entry);
  }
}
