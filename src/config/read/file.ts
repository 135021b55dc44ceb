import { dirname, isAbsolute, join } from "node:path";
import type { HostEntry } from "../../generated/scsicfg.js";
import type { Layer, Declared } from "../../model/desired.js";
import { Failure, problemsOf, type Source } from "../../model/diagnostics.js";
import { parseTarget, type Target } from "../../model/names/target.js";
import { digestOf } from "../digests.js";
import { EntryReader } from "./entry-reader.js";
import { Problems } from "../problems.js";
import { readLayer } from "./layer.js";
import { checkSchema } from "../schema-check.js";
import { hintForTypo } from "../typos.js";
import { Budget } from "../yaml/budget.js";
import { coerce } from "../yaml/coerce.js";
import { parseSyntax } from "../yaml/syntax.js";
import { isMapping, YamlTree, type Mapping } from "../yaml/tree.js";

const VERSION = 1;

/** The top level of a file, a group or a host entry. */
export interface Section {
  name: string;
  source: Source;
  layer: Layer;
  sudo?: boolean;
  /** Without a value if it is given but not valid. */
  target?: Declared<Target | undefined>;
  groups: Declared[];
  /** The keys that hold one plain value, as they were written. */
  settings: [key: string, declared: Declared<unknown>][];
}

export interface FileContent {
  file: string;
  sha256: string;
  includes: { value: string; source: Source }[];
  top: Section;
  groups: Section[];
  hosts: Section[];
}

function checkVersion(tree: YamlTree, root: Mapping, required: boolean, problems: Problems): void {
  const { version } = root;
  const source = tree.valueAt(root, "version");
  if (typeof version === "number" && version > VERSION) {
    throw new Failure({
      code: "newer-format",
      summary: `The file has version ${version}, which is newer than this scsicfg reads (${VERSION})`,
      hint: "Upgrade scsicfg.",
      source,
    });
  }
  if (version === undefined ? required : version !== VERSION) {
    const summary = version === undefined ? "The file lacks its `version`" : `version must be ${VERSION}`;
    problems.add({ summary, hint: `Start the file with \`version: ${VERSION}\`.`, source });
  }
  root.version = VERSION;
}

function readSection(
  reader: EntryReader,
  entry: Omit<NonNullable<HostEntry>, "groups">,
  name: string,
  source: Source,
  locate: (file: string) => string,
): Section {
  const section: Section = {
    name,
    source,
    layer: readLayer(reader, entry),
    sudo: entry.sudo,
    groups: [],
    settings: (["target", "sudo", "prune"] as const).flatMap((key) =>
      entry[key] === undefined ? [] : [[key, { value: entry[key], source: reader.tree.keyAt(entry, key) }]],
    ),
  };
  if (entry.target === undefined) return section;
  section.target = { value: undefined, source: reader.tree.valueAt(entry, "target") };
  try {
    section.target.value = parseTarget(entry.target, locate, section.target.source);
  } catch (error) {
    problemsOf(error).forEach((problem) => reader.complain(problem));
  }
  return section;
}

function treeOf(
  text: string,
  file: string,
  problems: Problems,
  budget: Budget,
): { tree: YamlTree; start: Source } {
  const { root, sourceAt } = parseSyntax(text, file, budget);
  if (root)
    return {
      tree: new YamlTree(root, sourceAt, problems, () => budget.spend(file)),
      start: sourceAt(root.offset),
    };
  throw new Failure({
    code: "invalid-file",
    summary: "The file is empty, or holds only comments",
    hint: `Start it with \`version: ${VERSION}\`. \`scsicfg init\` writes an example, and \`scsicfg import --out FILE\` describes a host. Do not redirect with > into the file that is read: that empties it.`,
    source: sourceAt(0),
  });
}

/** Adds what is wrong to `problems` and gives what is right. Throws if nothing can be made of the text. */
export function readFileContent(
  text: string,
  file: string,
  isRoot: boolean,
  problems: Problems,
  budget: Budget,
): FileContent {
  const { tree, start } = treeOf(text, file, problems, budget);
  const { root } = tree;
  if (!isMapping(root)) {
    const hint =
      hintForTypo(start.text ?? "") ??
      `Start it with \`version: ${VERSION}\`, and check that this is the right file.`;
    throw new Failure({
      code: "invalid-file",
      summary: "The file must be a mapping (key: value)",
      hint,
      source: start,
    });
  }
  if ("formatVersion" in root) {
    const hint = "A saved plan goes to `apply --plan FILE`, and a simulated host to `--target sim:FILE`.";
    throw new Failure({
      code: "invalid-file",
      summary: "This is JSON that scsicfg wrote, not a YAML file of settings",
      hint,
      source: tree.startOf(root),
    });
  }
  coerce(root);
  checkVersion(tree, root, isRoot, problems);
  const config = checkSchema(tree, root, problems);

  const reader = new EntryReader(tree, problems, () => budget.spend(file));
  const locate = (name: string): string => (isAbsolute(name) ? name : join(dirname(file), name));
  const sections = (entries: Record<string, HostEntry>): Section[] =>
    Object.entries(entries).map(([name, entry]) => {
      const source = tree.keyAt(entries, name);
      reader.name("host", name, source);
      return {
        ...readSection(reader, entry ?? {}, name, source, locate),
        groups: reader.names("host", entry ?? {}, "groups"),
      };
    });
  const { groups, hosts } = config;
  return {
    file,
    sha256: digestOf(text),
    includes: reader.items(config, "include").map(({ value, source }) => ({ value: locate(value), source })),
    top: readSection(reader, config, file, tree.startOf(config), locate),
    groups: sections(groups ?? {}),
    hosts: sections(hosts ?? {}),
  };
}
