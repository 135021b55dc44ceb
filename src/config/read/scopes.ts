import type { ScopeEntry } from "../../generated/scsicfg.js";
import { DISK_DRIVER } from "../../model/catalogue.js";
import { hasValues, type ScopeRule } from "../../model/desired.js";
import type { Source } from "../../model/diagnostics.js";
import { DISK_SCOPE, parseTypedScope, scopeName, type ScopeParts } from "../../model/scope.js";
import type { EntryReader } from "./entry-reader.js";
import { oddCharacter } from "../typos.js";

const PART_KEYS = ["driver", "type", "vendor", "product", "revision"] as const;
type PartKey = (typeof PART_KEYS)[number];

function checkParts(
  reader: EntryReader,
  typed: Partial<Record<PartKey, string | number>>,
  sourceOf: (key: PartKey) => Source,
): ScopeParts | undefined {
  const parts: ScopeParts = { driver: DISK_DRIVER, type: typed.vendor === undefined ? undefined : "0x0" };
  let valid = true;
  for (const key of PART_KEYS) {
    const text = typed[key];
    const name = text === undefined ? undefined : reader.name(key, text, sourceOf(key));
    if (name !== undefined) parts[key] = name;
    else if (text !== undefined) valid = false;
  }
  return valid ? parts : undefined;
}

function partsOf(reader: EntryReader, entry: ScopeEntry): ScopeParts | undefined {
  const given = PART_KEYS.find((key) => entry[key] !== undefined);
  const source = reader.tree.valueAt(entry, "name");
  if (entry.name === undefined) {
    if (given) return checkParts(reader, entry, (key) => reader.tree.valueAt(entry, key));
    return reader.complain({
      summary: "This entry does not say which scope it is",
      hint: "Give `driver: esdisk` for all disks, a `vendor` and `product`, or a `name`.",
      source,
    });
  }
  if (given)
    return reader.complain({
      summary: `A scope has either a name or a ${given}`,
      hint: "Remove one of them.",
      source,
    });
  const odd = oddCharacter(entry.name);
  if (odd) return reader.complain({ summary: `The scope's name holds ${odd.what}`, hint: odd.fix, source });
  const typed = parseTypedScope(entry.name);
  if (typed) return checkParts(reader, typed, () => source);
  return reader.complain({
    summary: `"${entry.name}" is not a scope`,
    hint: "A name is /escsi/driver/type/vendor/product/revision, or the start of that. `vendor` and `product` keys are easier.",
    source,
  });
}

export function readScopes(reader: EntryReader, entries: ScopeEntry[]): ScopeRule[] {
  const rules = new Map<string, ScopeRule>();
  for (const entry of entries) {
    const parts = partsOf(reader, entry);
    const values = reader.values(entry, "scope", parts?.driver ?? DISK_DRIVER);
    if (!parts) continue;
    const name = scopeName(parts);
    const source = reader.tree.startOf(entry);
    const present = reader.declared(entry, "state", entry.state !== "absent");
    const earlier = rules.get(name);
    if (earlier) {
      const summary = `The scope "${name}" is in this list twice: on line ${earlier.source.line} too`;
      reader.complain({ summary, hint: "Join the two entries.", source });
    } else if (!present.value && name === DISK_SCOPE) {
      const hint = "To reset its values, write `default` for each under `saved`.";
      reader.complain({ summary: `${DISK_SCOPE} is built in and cannot be absent`, hint, source });
    } else if (!present.value && hasValues(values)) {
      reader.complain({
        summary: "An absent scope cannot have values",
        hint: "Remove the values, or `state: absent`.",
        source,
      });
    } else {
      const enforce =
        entry.enforce === undefined ? undefined : reader.declared(entry, "enforce", entry.enforce);
      rules.set(name, { ...values, parts, present, enforce, source, optional: entry.optional ?? false });
    }
  }
  return [...rules.values()];
}
