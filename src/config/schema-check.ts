import type { ErrorObject } from "ajv";
import { validator } from "../files/validators.js";
import type { ConfigFile } from "../generated/scsicfg.js";
import { Failure, type Problem } from "../model/diagnostics.js";
import { getOrAdd } from "../util/grouping.js";
import { Problems } from "./problems.js";
import { describeSchemaError } from "./schema-messages.js";
import type { Mapping, Node, YamlTree } from "./yaml/tree.js";

/** Finding every error takes time that grows with the square of their number. */
const MOST_VALUES_FOR_EVERY_ERROR = 50_000;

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

function locate(
  tree: YamlTree,
  root: Mapping,
  error: ErrorObject,
): { container: Container; key: string; problem: Problem } {
  const path = pathOf(error);
  const key = path.at(-1);
  if (key === undefined) throw new Error(`The schema refuses the file's root: ${error.message ?? ""}`);
  const container = containerAt(root, path.slice(0, -1));
  const source =
    error.keyword === "additionalProperties" ? tree.keyAt(container, key) : tree.valueAt(container, key);
  return { container, key, problem: { code: "invalid-file", ...describeSchemaError(error, path), source } };
}

/**
 * Checks a file against the schema. What is wrong is reported and taken out of the tree, so that the rest
 * can still be checked for meaning and all errors come at once. `root.version` must be right already.
 */
export function checkSchema(tree: YamlTree, root: Mapping, problems: Problems): ConfigFile {
  const data: unknown = root;
  if (tree.size > MOST_VALUES_FOR_EVERY_ERROR) {
    const validateToFirstError = validator("scsicfg-first-error");
    if (validateToFirstError(data)) return data;
    throw new Failure(
      (validateToFirstError.errors ?? []).slice(0, 1).map((error) => locate(tree, root, error).problem),
    );
  }
  const validate = validator("scsicfg");
  for (let round = 0; !validate(data); round++) {
    const faulty = new Map<Container, Set<string>>();
    for (const error of validate.errors ?? []) {
      const { container, key, problem } = locate(tree, root, error);
      const keys = getOrAdd(faulty, container, () => new Set());
      // Later rounds find only what the removals caused.
      if (round === 0 && !keys.has(key)) problems.add(problem);
      keys.add(key);
    }
    for (const [container, keys] of faulty) tree.remove(container, keys);
  }
  return data;
}
