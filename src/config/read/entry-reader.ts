import {
  catalogue,
  isCataloguedAt,
  type LevelKind,
  LOCKDOWN,
  PATH_ALIASES,
  POLICY,
  READ_ONLY_ATTRIBUTES,
} from "../../model/catalogue.js";
import type { Declared, DeclaredValues, LunKey, PathKey, Selector } from "../../model/desired.js";
import type { Message, Source } from "../../model/diagnostics.js";
import { devicesOfRange } from "../../model/names/addresses.js";
import { canonicalValue, describeValues, RESET } from "../../model/values.js";
import { isDate } from "../../util/dates.js";
import { type NameKind, parseName } from "../names.js";
import { Problems } from "../problems.js";
import { notADate, RESET_UNDER_RUNTIME, whereItBelongs } from "../schema-messages.js";
import type { YamlTree } from "../yaml/tree.js";

type Scalar = string | number | boolean;
type ValueSection = { unchecked?: Record<string, Scalar> | null } | null | undefined;

interface ValueEntry {
  saved?: ValueSection;
  runtime?: ValueSection;
  reason?: string | number;
}

/** Reads the parts that entries share, and collects what is wrong with them. */
export class EntryReader {
  constructor(
    readonly tree: YamlTree,
    private readonly problems: Problems,
    /** Counts a value against the limit for the file. */
    private readonly spend: () => void,
  ) {}

  complain(problem: Message): undefined {
    this.problems.add(problem);
    return undefined;
  }

  name(kind: NameKind, text: Scalar, source: Source): string | undefined {
    const parsed = parseName(kind, String(text));
    return typeof parsed === "string" ? parsed : this.complain({ ...parsed, source });
  }

  /** A value that may be one name or a list of them. */
  names<Key extends string>(kind: NameKind, entry: Partial<Record<Key, unknown>>, key: Key): Declared[] {
    const items = this.items(entry, key);
    return (kind === "device" ? items.flatMap((item) => this.membersOf(item)) : items).flatMap(
      ({ value, source }) => {
        const name = this.name(kind, value, source);
        return name === undefined ? [] : [{ value: name, source }];
      },
    );
  }

  items<Key extends string>(
    entry: Partial<Record<Key, unknown>>,
    key: Key,
  ): { value: string; source: Source }[] {
    const value = entry[key];
    if (Array.isArray(value))
      return value.map((item, index) => ({ value: String(item), source: this.tree.valueAt(value, index) }));
    return typeof value === "string" ? [{ value, source: this.tree.valueAt(entry, key) }] : [];
  }

  selector<Key extends LunKey | PathKey>(
    match: Partial<Record<Key, unknown>>,
    keys: readonly Key[],
  ): Selector<Key> {
    const selector: Selector<Key> = {};
    for (const key of keys) if (match[key] !== undefined) selector[key] = this.names(key, match, key);
    return selector;
  }

  /** The value of one key of an entry, with the entry's reason. */
  declared<Value>(entry: { reason?: string | number }, key: string, value: Value): Declared<Value> {
    return { value, source: this.tree.keyAt(entry, key), reason: reasonOf(entry) };
  }

  deadline(entry: { reason?: string | number; until?: string } | null | undefined): Declared[] {
    if (entry?.until === undefined) return [];
    if (!isDate(entry.until))
      this.complain({ ...notADate(entry.until), source: this.tree.valueAt(entry, "until") });
    return [this.declared(entry, "until", entry.until)];
  }

  values(entry: ValueEntry | null | undefined, level: LevelKind, driver?: string): DeclaredValues {
    const read = (kind: "saved" | "runtime"): Map<string, Declared> => {
      const declarations = new Map<string, Declared>();
      const section = entry?.[kind];
      for (const container of [section, section?.unchecked]) {
        for (const [name, typed] of Object.entries(container ?? {})) {
          if (!container || name === "unchecked") continue;
          const source = this.tree.keyAt(container, name);
          const text = String(typed);
          const value =
            container === section
              ? this.checked(name, text, level, driver, source)
              : this.unchecked(name, text, source);
          if (declarations.has(name))
            this.complain({
              summary: `${name} is given twice under ${kind}`,
              hint: "Remove the one under `unchecked`.",
              source,
            });
          else if (value === RESET && kind === "runtime") this.complain({ ...RESET_UNDER_RUNTIME, source });
          else if (value !== undefined)
            declarations.set(name, {
              value,
              source,
              reason: reasonOf(entry),
              unchecked: container === section ? undefined : true,
            });
        }
      }
      return declarations;
    };
    const [saved, runtime] = [read("saved"), read("runtime")];
    const [first, second] = PATH_ALIASES.map((name) =>
      [saved.get(name), runtime.get(name)].find((each) => each && !each.unchecked && each.value !== RESET),
    );
    if (first && second)
      this.complain({
        summary: `An object takes only one of ${PATH_ALIASES.join(" and ")}`,
        hint: "Remove one of them. The plan resets the other kind by itself.",
        source: second.source,
      });
    return { saved, runtime };
  }

  /** Each member of a range has a source of its own, since an optional name is known by its source. */
  private membersOf(item: { value: string; source: Source }): (typeof item)[] {
    const devices = devicesOfRange(item.value);
    devices?.forEach(this.spend);
    return devices?.map((value) => ({ value, source: { ...item.source } })) ?? [item];
  }

  private checked(
    name: string,
    text: string,
    level: LevelKind,
    driver: string | undefined,
    source: Source,
  ): string | undefined {
    const spec = catalogue.get(name);
    if (!spec) return undefined;
    if (!isCataloguedAt(name, level, driver)) {
      const hint = `${whereItBelongs(spec)} If this driver has it too, put it into a nested \`unchecked:\` map.`;
      return this.complain({ summary: `${name} is not known for the driver ${driver ?? ""}`, hint, source });
    }
    const plain = this.name(name === "alias" ? "alias" : "value", text, source);
    if (plain === undefined || plain === RESET || (name === POLICY && plain === LOCKDOWN)) return plain;
    const summary = `${name} takes ${describeValues(spec)}, not "${text}"`;
    return (
      canonicalValue(spec, text) ??
      this.complain({ summary, hint: "`scsimgr lun_map` lists each LUN's paths.", source })
    );
  }

  private unchecked(name: string, text: string, source: Source): string | undefined {
    if (READ_ONLY_ATTRIBUTES.has(name))
      return this.complain({ summary: `${name} is read-only`, hint: "Remove it.", source });
    return this.name("attribute", name, source) && this.name("value", text, source);
  }
}

export function reasonOf(entry: { reason?: string | number } | null | undefined): string | undefined {
  return entry?.reason === undefined ? undefined : String(entry.reason).trim().replace(/\s+/g, " ");
}
