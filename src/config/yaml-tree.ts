import {
  isAlias,
  isMap,
  isScalar,
  isSeq,
  type Alias,
  type ParsedNode,
  type YAMLMap,
  type YAMLSeq,
} from "yaml";
import { Failure, type Problem, type Source } from "../model/failure.js";
import { DEEPEST_NESTING, tooDeep, type Syntax } from "./yaml-syntax.js";

export type Node = string | number | boolean | null | Node[] | Mapping;
export interface Mapping {
  [key: string]: Node;
}

export function isMapping(node: unknown): node is Mapping {
  return typeof node === "object" && node !== null && !Array.isArray(node);
}

const MOST_EXPANDED_NODES = 1_000_000;

/** Where a mapping or list starts, and where each of its keys and values does. */
interface Offsets {
  start: number;
  members: Map<string, [key: number, value: number]>;
}

/** A YAML document as plain data, with anchors and merge keys expanded, and the place of everything in it. */
export class YamlTree {
  readonly root: Node;
  readonly problems: Problem[] = [];
  private readonly offsets = new Map<object, Offsets>();
  private readonly anchors = new Map<string, ParsedNode>();
  private readonly aliased = new Map<Alias, ParsedNode | undefined>();
  private expanding: Alias.Parsed | undefined;
  private expanded = 0;

  constructor(
    root: ParsedNode,
    private readonly sourceAt: Syntax["sourceAt"],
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

  /** Takes members out, and keeps the places of the others right. */
  remove(container: Mapping | Node[], keys: Set<string>): void {
    if (!Array.isArray(container)) return keys.forEach((key) => Reflect.deleteProperty(container, key));
    const offsets = this.offsets.get(container);
    const kept = container
      .splice(0)
      .flatMap((item, index) => (keys.has(String(index)) ? [] : [{ item, index }]));
    const before = new Map(offsets?.members);
    for (const { item, index } of kept) {
      offsets?.members.set(String(container.length), before.get(String(index)) ?? [0, 0]);
      container.push(item);
    }
  }

  private memberAt(container: object, key: string | number, part: 0 | 1): Source {
    const offset = this.offsets.get(container)?.members.get(String(key))?.[part];
    return offset === undefined ? this.startOf(container) : this.sourceAt(offset);
  }

  private complain(node: ParsedNode, summary: string, hint: string): void {
    this.problems.push({ summary, hint, source: this.sourceAt(node.range[0]) });
  }

  private convert(node: ParsedNode | null, depth: number): Node {
    if (node === null) return null;
    if (depth > DEEPEST_NESTING) throw tooDeep(this.sourceAt(node.range[0]));
    if (this.expanding && ++this.expanded > MOST_EXPANDED_NODES) {
      throw new Failure({
        summary: `YAML aliases expand to more than the limit of ${MOST_EXPANDED_NODES} values`,
        hint: "Share settings through scopes, groups or a match with a list instead.",
        source: this.sourceAt(this.expanding.range[0]),
      });
    }
    if (isAlias(node)) return this.expand(node, depth);
    if (node.tag && !node.tag.startsWith("tag:yaml.org,2002:")) {
      this.complain(
        node,
        `The tag ${node.tag} means nothing to scsicfg`,
        "Remove it, or quote the text if it starts with `!`.",
      );
    }
    const converted = isMap(node)
      ? this.mapping(node, depth)
      : isSeq(node)
        ? this.list(node, depth)
        : scalarText(node);
    // Known only once it is complete, so that nothing can contain itself.
    if (node.anchor && !this.expanding) this.anchors.set(node.anchor, node);
    return converted;
  }

  private expand(alias: Alias.Parsed, depth: number): Node {
    if (!this.aliased.has(alias)) this.aliased.set(alias, this.anchors.get(alias.source));
    const anchored = this.aliased.get(alias);
    if (!anchored) {
      throw new Failure({
        summary: `The anchor &${alias.source} is not defined before this use`,
        hint: "Define it further up, outside itself, or quote the text if it starts with `*`.",
        source: this.sourceAt(alias.range[0]),
      });
    }
    const outer = this.expanding;
    this.expanding ??= alias;
    const copy = this.convert(anchored, depth + 1);
    this.expanding = outer;
    return copy;
  }

  private list(node: YAMLSeq.Parsed, depth: number): Node[] {
    const members: Offsets["members"] = new Map();
    const items = node.items.map((item, index) => {
      members.set(String(index), [item.range[0], item.range[0]]);
      return this.convert(item, depth + 1);
    });
    this.offsets.set(items, { start: node.range[0], members });
    return items;
  }

  private mapping(node: YAMLMap.Parsed, depth: number): Mapping {
    const mapping = Object.create(null) as Mapping;
    const members: Offsets["members"] = new Map();
    const merged: Mapping[] = [];
    for (const { key, value } of node.items) {
      const name = this.convert(key, depth + 1);
      const converted = this.convert(value, depth + 1);
      const earlier = typeof name === "string" ? members.get(name) : undefined;
      if (typeof name !== "string") {
        this.complain(key, "A key must be plain text", "Look for doubled braces, or a colon without a key.");
      } else if (name === "<<") {
        const sources = Array.isArray(converted) ? converted : [converted];
        if (sources.every(isMapping)) merged.push(...sources);
        else
          this.complain(
            key,
            "A merge key takes a mapping, or a list of them",
            "Write `<<: *name` for an anchored mapping.",
          );
      } else if (earlier) {
        const line = this.sourceAt(earlier[0]).line;
        this.complain(
          key,
          `Duplicate key ${name}: it is on line ${line} too`,
          "Remove one of them, or join the two.",
        );
      } else {
        mapping[name] = converted;
        members.set(name, [key.range[0], value && converted !== null ? value.range[0] : key.range[0]]);
      }
    }
    for (const source of merged) {
      for (const [name, offsets] of this.offsets.get(source)?.members ?? []) {
        if (members.has(name)) continue;
        mapping[name] = source[name] ?? null;
        members.set(name, offsets);
      }
    }
    this.offsets.set(mapping, { start: node.range[0], members });
    return mapping;
  }
}

function scalarText(node: ParsedNode): string | null {
  if (!isScalar(node)) return null;
  return node.type === "PLAIN" && node.source === "" ? null : node.source;
}
