// What a file and its includes may hold together, so that whatever is accepted fits in memory.
import { CST, Lexer } from "yaml";
import { MEGABYTE } from "../../files/read-text.js";
import { Failure } from "../../model/diagnostics.js";

const MOST_VALUES = 1_500_000;
const MOST_CHARACTERS = 64 * MEGABYTE;
/** Blanks, line ends and comments, beyond the few that stand between any two values. */
const MOST_FILLERS = 2_000_000;
const USUAL_FILLERS = 8;
/** Any other mark so far from a value is likely an error, and takes this much more room. */
const FILLERS_OF_A_MARK = 8;
const FILLERS = new Set(["space", "newline", "comment"]);
/** A shorter text can be counted as it is built. */
const HARMLESS_LENGTH = MOST_FILLERS / FILLERS_OF_A_MARK;

const STARTS_A_VALUE = new Set([
  "scalar",
  "single-quoted-scalar",
  "double-quoted-scalar",
  "alias",
  "flow-map-start",
  "flow-seq-start",
]);

export class Budget {
  private values = 0;
  private characters = 0;

  /** Refuses a text that plainly holds too much, before anything is built from it. */
  admit(text: string, file: string): void {
    if ((this.characters += text.length) > MOST_CHARACTERS)
      throw new TooMuch(
        `With ${file}, the files are larger than the limit of ${MOST_CHARACTERS / MEGABYTE} MB in all`,
      );
    if (text.length <= HARMLESS_LENGTH) return;
    let [values, fillers, inARow] = [this.values, 0, 0];
    for (const lexeme of new Lexer().lex(text)) {
      const type = CST.tokenType(lexeme) ?? "";
      if (STARTS_A_VALUE.has(type)) [values, inARow] = [values + 1, 0];
      else if (++inARow > USUAL_FILLERS) fillers += FILLERS.has(type) ? 1 : FILLERS_OF_A_MARK;
      if (values > MOST_VALUES) throw tooManyValues(file);
      if (fillers > MOST_FILLERS)
        throw new TooMuch(
          `${file} has more than the limit of ${MOST_FILLERS} comments, blank lines and other marks between its values`,
        );
    }
  }

  /** Counts a key, a value, a mapping or a list. */
  spend(file: string): void {
    if (++this.values > MOST_VALUES) throw tooManyValues(file);
  }
}

/** No further file is read after this. */
export class TooMuch extends Failure {
  constructor(summary: string) {
    super({
      code: "invalid-file",
      summary,
      hint: "Check that this is the right file. Scopes, groups and a match with a list say the same in less.",
    });
  }
}

function tooManyValues(file: string): TooMuch {
  return new TooMuch(`With ${file}, the files hold more than the limit of ${MOST_VALUES} keys and values`);
}
