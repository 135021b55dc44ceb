import type { FileSystem } from "../files/file-system.js";
import { MEGABYTE, readText, STANDARD_INPUT } from "../files/read-text.js";
import { Failure, type Source } from "../model/diagnostics.js";
import { Problems } from "./problems.js";
import { readFileContent, type FileContent } from "./read/file.js";
import { Budget, TooMuch } from "./yaml/budget.js";

const FILE_LIMIT = 16 * MEGABYTE;
const MOST_INCLUDES = 2000;
const DEEPEST_INCLUDE = 32;

interface Link {
  file: string;
  /** The same for every name of one file. */
  identity: string;
}

class IncludeWalk {
  readonly contents: FileContent[] = [];
  private readonly cache = new Map<string, FileContent | undefined>();
  private readonly budget = new Budget();
  private includes = 0;

  constructor(
    private readonly fs: FileSystem,
    private readonly problems: Problems,
  ) {}

  visit(file: string, chain: Link[], includedAt?: Source): void {
    const link = { file, identity: this.fs.realName(file) ?? file };
    const start = chain.findIndex(({ identity }) => identity === link.identity);
    if (start >= 0) {
      const cycle = [...chain.slice(start), link].map((each) => each.file).join(" -> ");
      this.problems.add({
        summary: `The includes form a cycle: ${cycle}`,
        hint: "Remove one of these includes.",
        source: includedAt,
      });
      return;
    }
    if (chain.length > DEEPEST_INCLUDE || this.includes++ > MOST_INCLUDES) {
      throw new Failure({
        code: "invalid-file",
        summary: `The includes go past the limit of ${MOST_INCLUDES} in all, or ${DEEPEST_INCLUDE} deep`,
        hint: "Include each file once, from the top, and use groups to share settings.",
        source: includedAt,
      });
    }
    if (!this.cache.has(link.identity)) this.cache.set(link.identity, this.read(file, includedAt));
    const content = this.cache.get(link.identity);
    if (!content) return;
    for (const { value, source } of content.includes) this.visit(value, [...chain, link], source);
    this.contents.push(content);
  }

  private read(file: string, includedAt: Source | undefined): FileContent | undefined {
    const hintIfMissing = includedAt
      ? "An include's path is relative to the file that names it, and cannot be a glob."
      : "Name the file with -f, or write a starter file with `scsicfg init`.";
    const isPiped = !includedAt && file === STANDARD_INPUT;
    try {
      const text = readText(this.fs, includedAt && file === STANDARD_INPUT ? `./${file}` : file, {
        what: "the file",
        limit: FILE_LIMIT,
        hintIfMissing,
      });
      return readFileContent(text, isPiped ? "<stdin>" : file, !includedAt, this.problems, this.budget);
    } catch (error) {
      if (!(error instanceof Failure) || error instanceof TooMuch || this.problems.areTooMany) throw error;
      for (const problem of error.problems)
        this.problems.add({ ...problem, source: problem.source ?? includedAt });
      return undefined;
    }
  }
}

/** A file and all that it includes, in the order in which they apply. */
export function readWithIncludes(fs: FileSystem, file: string, problems: Problems): FileContent[] {
  const walk = new IncludeWalk(fs, problems);
  try {
    walk.visit(file, []);
  } catch (error) {
    if (!problems.areTooMany) throw error;
  }
  return walk.contents;
}
