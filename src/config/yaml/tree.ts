import { Failure, type Source } from "../../model/diagnostics.js";
import { Problems } from "../problems.js";
import { DEEPEST_NESTING, tooDeep, type Syntax, type Written } from "./syntax.js";

export type Node = string | number | boolean | null | Node[] | Mapping;
export interface Mapping {
  [key: string]: Node;
}

export function isMapping(node: unknown): node is Mapping {
  return typeof node === "object" && node !== null && !Array.isArray(node);
}

const MOST_EXPANDED_NODES = 1_000_000;

/** Where a mapping or list starts, and where each of its keys and values does, in turn. */
interface Offsets {
  start: number;
  names: string[];
  members: number[];
  /** Of a large mapping's names, made when it is first needed. */
  index?: Map<string, number>;
}

const MOST_NAMES_WITHOUT_INDEX = 16;
/** So that a key such as `constructor` is like any other. An object without any prototype takes four times the room. */
const NO_INHERITED_KEYS = Object.create(null) as object;
const NO_NAMES: string[] = [];

/** A YAML document as plain data, with anchors and merge keys expanded, and the place of everything in it. */
export class YamlTree {
  readonly root: Node;
  private readonly offsets = new Map<object, Offsets>();
  private readonly anchors = new Map<string, Written>();
  private readonly aliased = new Map<Written, Written | undefined>();
  private expanding: Written | undefined;
  private expanded = 0;
  /** How many keys and values it has. */
  size = 0;

  constructor(
    root: Written,
    private readonly sourceAt: Syntax["sourceAt"],
    private readonly problems: Problems,
    private readonly onCopy: () => void,
  ) {
    this.root = this.convert(root, 0);
  }

  startOf(container: object): Source {
    return this.sourceAt(this.offsets.get(container)?.start ?? 0);
  }

  keyAt(container: object, key: string | number): Source {
    return this.memberAt(container, key, 0);
  }

  valueAt(container: object, key: string | number): Source {
    return this.memberAt(container, key, 1);
  }

  /** Whether the mapping has the key, or had it before it was taken out. */
  hadKey(container: object, key: string): boolean {
    const offsets = this.offsets.get(container);
    return key in container || (offsets !== undefined && indexOf(offsets, key) >= 0);
  }

  /** Takes members out, and keeps the places of the others right. */
  remove(container: Mapping | Node[], keys: Set<string>): void {
    if (!Array.isArray(container)) return keys.forEach((key) => Reflect.deleteProperty(container, key));
    const stays = (_: unknown, index: number): boolean => !keys.has(String(index));
    const offsets = this.offsets.get(container);
    if (offsets) offsets.members = offsets.members.filter(stays);
    for (const item of container.splice(0).filter(stays)) container.push(item);
  }

  private memberAt(container: object, key: string | number, part: 0 | 1): Source {
    const offsets = this.offsets.get(container);
    const offset =
      offsets?.members[Array.isArray(container) ? Number(key) : 2 * indexOf(offsets, String(key)) + part];
    return offset === undefined ? this.startOf(container) : this.sourceAt(offset);
  }

  private complain(node: Written, summary: string, hint: string): void {
    this.problems.add({ summary, hint, source: this.sourceAt(node.offset) });
  }

  private convert(node: Written | null | undefined, depth: number): Node {
    if (!node) return null;
    this.size++;
    if (depth > DEEPEST_NESTING) throw tooDeep(this.sourceAt(node.offset));
    if (this.expanding && ++this.expanded > MOST_EXPANDED_NODES) {
      throw new Failure({
        code: "invalid-file",
        summary: `YAML aliases expand to more than the limit of ${MOST_EXPANDED_NODES} values`,
        hint: "Share settings through scopes, groups or a match with a list instead.",
        source: this.sourceAt(this.expanding.offset),
      });
    }
    if (this.expanding) this.onCopy();
    if (node.kind === "alias") return this.expand(node, depth);
    const { anchor, tag } = node.marks ?? {};
    if (tag && !tag.startsWith("tag:yaml.org,2002:"))
      this.complain(
        node,
        `The tag ${tag} means nothing to scsicfg`,
        "Remove it, or quote the text if it starts with `!`.",
      );
    const converted =
      node.kind === "mapping"
        ? this.mapping(node, depth)
        : node.kind === "list"
          ? this.list(node, depth)
          : node.text;
    // Known only once it is complete, so that nothing can contain itself.
    if (anchor && !this.expanding) this.anchors.set(anchor, node);
    return converted;
  }

  private expand(alias: Written, depth: number): Node {
    const name = alias.text ?? "";
    if (!this.aliased.has(alias)) this.aliased.set(alias, this.anchors.get(name));
    const anchored = this.aliased.get(alias);
    if (!anchored) {
      throw new Failure({
        code: "invalid-file",
        summary: `The anchor &${name} is not defined before this use`,
        hint: "Define it further up, outside itself, or quote the text if it starts with `*`.",
        source: this.sourceAt(alias.offset),
      });
    }
    const outer = this.expanding;
    this.expanding ??= alias;
    const copy = this.convert(anchored, depth + 1);
    this.expanding = outer;
    return copy;
  }

  private list({ offset: start, items = [] }: Written, depth: number): Node[] {
    const list = items.map((item) => this.convert(item, depth + 1));
    this.offsets.set(list, { start, names: NO_NAMES, members: items.map((item) => item?.offset ?? start) });
    return list;
  }

  private mapping({ offset: start, items = [] }: Written, depth: number): Mapping {
    const mapping = Object.create(NO_INHERITED_KEYS) as Mapping;
    const offsets: Offsets = { start, names: [], members: [] };
    const add = (name: string, value: Node, ...members: number[]): void => {
      mapping[name] = value;
      offsets.index?.set(name, offsets.names.length);
      offsets.names.push(name);
      offsets.members.push(...members);
    };
    const merged: Mapping[] = [];
    for (let index = 0; index < items.length; index += 2) {
      const [key, value] = [items[index], items[index + 1]];
      if (!key) continue;
      const [name, converted] = [this.convert(key, depth + 1), this.convert(value, depth + 1)];
      if (typeof name !== "string") {
        this.complain(key, "A key must be plain text", "Look for doubled braces, or a colon without a key.");
      } else if (name === "<<") {
        const sources = Array.isArray(converted) ? converted : [converted];
        if (sources.every(isMapping)) for (const source of sources) merged.push(source);
        else
          this.complain(
            key,
            "A merge key takes a mapping, or a list of them",
            "Write `<<: *name` for an anchored mapping.",
          );
      } else if (name in mapping) {
        const { line } = this.sourceAt(offsets.members[2 * indexOf(offsets, name)] ?? start);
        this.complain(
          key,
          `Duplicate key ${name}: it is on line ${line} too`,
          "Remove one of them, or join the two.",
        );
      } else add(name, converted, key.offset, value && converted !== null ? value.offset : key.offset);
    }
    for (const source of merged) {
      const { names = [], members = [] } = this.offsets.get(source) ?? {};
      for (const [index, name] of names.entries())
        if (!(name in mapping)) add(name, source[name] ?? null, ...members.slice(2 * index, 2 * index + 2));
    }
    // Copies have no room to grow, which most mappings would not use.
    this.offsets.set(mapping, {
      start,
      names: items.length === 0 ? NO_NAMES : [...offsets.names],
      members: [...offsets.members],
    });
    return mapping;
  }
}

function indexOf(offsets: Offsets, name: string): number {
  const { names } = offsets;
  if (names.length <= MOST_NAMES_WITHOUT_INDEX) return names.indexOf(name);
  return (offsets.index ??= new Map(names.map((each, index) => [each, index]))).get(name) ?? -1;
}
