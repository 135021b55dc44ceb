import { Composer, Lexer, LineCounter, Parser, type CST, type ParsedNode } from "yaml";
import { Failure, type Problem, type Source } from "../model/failure.js";
import { groupBy } from "../model/grouping.js";
import { hintForTypo } from "./typos.js";

export const DEEPEST_NESTING = 64;

export interface Syntax {
  /** Nothing if the file holds no more than comments. */
  root?: ParsedNode;
  sourceAt: (offset: number) => Source;
}

export function tooDeep(source: Source): Failure {
  return new Failure({
    summary: `The file is nested deeper than the limit of ${DEEPEST_NESTING} levels`,
    hint: "No setting lies deeper than 8 levels. Look for brackets that are not closed.",
    source,
  });
}

/** Checks the depth as it reads, since the composer recurses and would overflow its stack. */
function* tokensOf(text: string, lines: LineCounter, sourceAt: Syntax["sourceAt"]): Generator<CST.Token> {
  const parser = new Parser(lines.addNewLine);
  lines.addNewLine(0);
  for (const lexeme of new Lexer().lex(text)) {
    yield* parser.next(lexeme);
    if (parser.stack.length > DEEPEST_NESTING) throw tooDeep(sourceAt(parser.offset));
  }
  yield* parser.end();
}

function syntaxProblem(message: string, source: Source): Problem {
  const hint =
    hintForTypo(source.text ?? "") ??
    "Check the indentation, and quote text that holds `: `, `#` or brackets.";
  return { summary: `This is not valid YAML: ${message}`, hint, source };
}

/** Parses with every scalar as the text that was typed, so that no WWID or revision turns into a number. */
export function parseSyntax(text: string, file: string): Syntax {
  const lines = new LineCounter();
  const sourceAt = (offset: number): Source => {
    const { line, col } = lines.linePos(offset);
    const start = lines.lineStarts[line - 1] ?? 0;
    const end = (lines.lineStarts[line] ?? 0) - 1;
    return {
      file,
      line,
      column: col,
      text: end < 0 ? text.slice(start).split("\n", 1)[0] : text.slice(start, end),
    };
  };
  // The package's own duplicate-key check is quadratic; yaml-tree.ts has a linear one.
  const composer = new Composer({
    schema: "failsafe",
    uniqueKeys: false,
    merge: false,
    resolveKnownTags: false,
  });
  const documents = [...composer.compose(tokensOf(text, lines, sourceAt), true, text.length)];

  const errors = documents.flatMap((document) => document.errors);
  // A tab upsets the indentation of all that follows, so the other errors would only mislead.
  const tabs = errors.filter(({ code }) => code === "TAB_AS_INDENT");
  const problems = (tabs.length > 0 ? tabs : errors).map(({ message, pos }) =>
    syntaxProblem(message, sourceAt(pos[0])),
  );
  const firstOfEachLine = [...groupBy(problems, ({ source }) => source?.line).values()].map(
    ([first]) => first,
  );
  if (problems.length > 0) throw new Failure(firstOfEachLine);

  const [root, second] = documents.flatMap(({ contents }) =>
    contents && contents.range[1] > contents.range[0] ? [contents] : [],
  );
  if (!second) return { root, sourceAt };
  throw new Failure({
    summary: "The file holds more than one YAML document",
    hint: "Remove the `---` between them, or put the other into a file of its own and `include` it.",
    source: sourceAt(second.range[0]),
  });
}
