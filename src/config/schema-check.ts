import type { ErrorObject } from "ajv";
import validate from "#validators/scsicfg";
import type { ConfigFile } from "../generated/scsicfg.js";
import type { Problem } from "../model/failure.js";
import { getOrAdd } from "../model/grouping.js";
import { describeSchemaError } from "./schema-messages.js";
import type { Mapping, Node, YamlTree } from "./yaml-tree.js";

type Container = Mapping | Node[];

function pathOf({ instancePath, keyword, params }: ErrorObject): string[] {
  const path = instancePath
    .split("/")
    .slice(1)
    .map((step) => step.replaceAll("~1", "/").replaceAll("~0", "~"));
  return keyword === "additionalProperties" ? [...path, String(params.additionalProperty)] : path;
}

function containerAt(root: Mapping, path: string[]): Container {
  return path.reduce<Container>((container, step) => (container as Mapping)[step] as Container, root);
}

/**
 * Checks a file against the schema. What is wrong is reported and taken out of the tree, so that the rest
 * can still be checked for meaning and all errors come at once. `root.version` must be right already.
 */
export function checkSchema(tree: YamlTree, root: Mapping, problems: Problem[]): ConfigFile {
  const data: unknown = root;
  for (let round = 0; !validate(data); round++) {
    const faulty = new Map<Container, Set<string>>();
    for (const error of validate.errors ?? []) {
      const path = pathOf(error);
      const key = path.at(-1);
      if (key === undefined) throw new Error(`The schema refuses the file's root: ${error.message ?? ""}`);
      const container = containerAt(root, path.slice(0, -1));
      const keys = getOrAdd(faulty, container, () => new Set());
      // Later rounds find only what the removals caused.
      if (round === 0 && !keys.has(key)) {
        const source =
          error.keyword === "additionalProperties"
            ? tree.keyAt(container, key)
            : tree.valueAt(container, key);
        problems.push({ ...describeSchemaError(error, path), source });
      }
      keys.add(key);
    }
    for (const [container, keys] of faulty) tree.remove(container, keys);
  }
  return data;
}
