import {
  Composer,
  type CST,
  isAlias,
  isMap,
  isScalar,
  Lexer,
  LineCounter,
  type ParsedNode,
  Parser,
  type YAMLError,
} from "yaml";
import { Failure, type Problem, type Source } from "../../model/diagnostics.js";
import { groupBy } from "../../util/grouping.js";
import { hintForTypo, markdownFences, misplacedLookalikes, oddCharacter } from "../typos.js";
import { Budget } from "./budget.js";
import { takePieces } from "./pieces.js";

export const DEEPEST_NESTING = 64;
const LEXEMES_OF_A_PIECE = 200_000;
/** Empty ones around the one that counts are passed over. */
const MOST_DOCUMENTS = 100;

/** A node as it was written. A mapping's items are its keys and values in turn. */
export interface Written {
  kind: "scalar" | "alias" | "mapping" | "list";
  offset: number;
  /** A scalar's text, or the anchor that an alias names. */
  text: string | null;
  items?: (Written | null)[];
  marks?: { anchor?: string; tag?: string };
}

export interface Syntax {
  /** Nothing if the file holds no more than comments. */
  root?: Written;
  sourceAt: (offset: number) => Source;
}

export function tooDeep(source: Source): Failure {
  return new Failure({
    code: "invalid-file",
    summary: `The file is nested deeper than the limit of ${DEEPEST_NESTING} levels`,
    hint: "No setting lies deeper than 8 levels. Look for brackets that are not closed.",
    source,
  });
}

function syntaxProblem(message: string, source: Source): Problem {
  const hint =
    hintForTypo(source.text ?? "") ??
    "Check the indentation, and quote text that holds `: `, `#` or brackets.";
  return { code: "invalid-file", summary: `This is not valid YAML: ${message}`, hint, source };
}

function secondDocument(source: Source): Failure {
  return new Failure({
    code: "invalid-file",
    summary: "The file holds more than one YAML document",
    hint: "Remove the `---` between them, or put the other into a file of its own and `include` it.",
    source,
  });
}

function syntaxFailure(errors: YAMLError[], text: string, sourceAt: Syntax["sourceAt"]): Failure {
  const fences = markdownFences(text).map((offset): Problem => ({
    code: "invalid-file",
    summary: "This is a Markdown fence, copied along with the YAML",
    hint: "Remove the line, and any text outside the fences.",
    source: sourceAt(offset),
  }));
  if (fences.length > 0) return new Failure(fences);
  const reached = errors.at(-1)?.pos[1] ?? 0;
  const lookalikes: Problem[] = [...misplacedLookalikes(text.slice(0, reached + 1))].map((offset) => {
    const { what = "", fix } = oddCharacter(text.charAt(offset)) ?? {};
    return {
      code: "invalid-file",
      summary: `This is ${what}, which YAML takes for text`,
      hint: fix,
      source: sourceAt(offset),
    };
  });
  if (lookalikes.length > 0) return new Failure(lookalikes);
  // A tab upsets the indentation of all that follows, so the other errors would only mislead.
  const tabs = errors.filter(({ code }) => code === "TAB_AS_INDENT");
  const byLine = groupBy(tabs.length > 0 ? tabs : errors, ({ pos }) => sourceAt(pos[0]).line);
  return new Failure(
    [...byLine.values()].map(([{ message, pos }]) => syntaxProblem(message, sourceAt(pos[0]))),
  );
}

class SyntaxReader {
  private readonly lines = new LineCounter();
  /** The beginnings of collections that have not ended yet, by kind and by where their rest starts. */
  private readonly beginnings = new Map<string, Written>();

  constructor(
    private readonly text: string,
    private readonly file: string,
    private readonly budget: Budget,
  ) {}

  readonly sourceAt = (offset: number): Source => {
    const { text, file, lines } = this;
    const { line, col } = lines.linePos(offset);
    const start = lines.lineStarts[line - 1] ?? 0;
    const end = lines.lineStarts[line] ?? text.indexOf("\n", start) + 1;
    return { file, line, column: col, text: text.slice(start, end === 0 ? undefined : end - 1) };
  };

  /** The root of each document that has one. */
  roots(lexemesOfAPiece: number): Written[] {
    const parser = new Parser(this.lines.addNewLine);
    const tokens: CST.Token[] = [];
    let lexemes = 0;
    this.lines.addNewLine(0);
    for (const lexeme of new Lexer().lex(this.text)) {
      tokens.push(...parser.next(lexeme));
      // The composer recurses, and would overflow its stack.
      if (parser.stack.length > DEEPEST_NESTING) throw tooDeep(this.sourceAt(parser.offset));
      if (++lexemes % lexemesOfAPiece !== 0) continue;
      // Errors and further documents end the reading before they can pile up.
      if (tokens.some(({ type }) => type === "error")) break;
      const documents = tokens.filter(({ type }) => type === "document");
      if (documents.length > MOST_DOCUMENTS) throw secondDocument(this.sourceAt(documents[1]?.offset ?? 0));
      for (const { document, restAt } of takePieces(parser.stack))
        for (const beginning of this.compose([document]))
          this.beginnings.set(`${beginning.kind} ${restAt}`, beginning);
    }
    return this.compose([...tokens, ...parser.end()]);
  }

  private compose(tokens: CST.Token[]): Written[] {
    // The package's own duplicate-key check is quadratic; tree.ts has a linear one.
    const composer = new Composer({
      schema: "failsafe",
      uniqueKeys: false,
      merge: false,
      resolveKnownTags: false,
    });
    const documents = [...composer.compose(tokens, true, this.text.length)];
    const errors = documents.flatMap((document) => document.errors);
    if (errors.length > 0) throw syntaxFailure(errors, this.text, this.sourceAt);
    return documents.flatMap(({ contents }) =>
      contents && contents.range[1] > contents.range[0] ? [this.written(contents)] : [],
    );
  }

  private written(node: ParsedNode): Written {
    this.budget.spend(this.file);
    const offset = node.range[0];
    if (isAlias(node)) return { kind: "alias", offset, text: node.source };
    const marks = (node.anchor ?? node.tag) ? { anchor: node.anchor, tag: node.tag } : undefined;
    if (isScalar(node))
      return {
        kind: "scalar",
        offset,
        text: node.type === "PLAIN" && node.source === "" ? null : node.source,
        marks,
      };
    const kind = isMap(node) ? "mapping" : "list";
    const beginning = this.beginnings.get(`${kind} ${offset}`);
    this.beginnings.delete(`${kind} ${offset}`);
    const members = isMap(node) ? node.items.flatMap(({ key, value }) => [key, value]) : node.items;
    const items = members.map((member) => member && this.written(member));
    return {
      kind,
      offset: beginning?.offset ?? offset,
      text: null,
      marks,
      items: beginning?.items?.concat(items) ?? items,
    };
  }
}

/** Parses with every scalar as the text that was typed, so that no WWID or revision turns into a number. */
export function parseSyntax(
  text: string,
  file: string,
  budget: Budget,
  lexemesOfAPiece = LEXEMES_OF_A_PIECE,
): Syntax {
  budget.admit(text, file);
  const reader = new SyntaxReader(text, file, budget);
  const { sourceAt } = reader;
  const [root, second] = reader.roots(lexemesOfAPiece);
  if (second) throw secondDocument(sourceAt(second.offset));
  return { root, sourceAt };
}
