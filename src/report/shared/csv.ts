import { stringify } from "csv-stringify/sync";
import type { Row } from "../../assess/inventory.js";
import { anyHolds, type Cases } from "../../util/cases.js";
import { visible } from "../../util/text.js";

const FORMULA_START = String.raw`[=+\-@\uff1d\uff0b\uff0d\uff20]`;
const FORMULA = new RegExp(`^\\s*${FORMULA_START}`);
const FORMULA_AFTER_SEMICOLON = new RegExp(`;(?=[\\s"]*${FORMULA_START})`, "g");

/** What a spreadsheet would not leave as it is. */
const REWRITTEN: Cases<[string]> = {
  "a formula": (text) => FORMULA.test(text),
  "a number that loses zeros or digits": (text) =>
    /^(0\d+|\d{16,}|[\d.,]+e[+-]?\d+|[($]?[\d ]*[.,%)][\d.,% )]*)$/i.test(text),
  "a date or a time": (text) =>
    /^(\d+([/:-]\d+){1,2}|(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[ -]?\d+)$/i.test(text),
  "the mark of text itself": (text) => text.startsWith("'"),
};

function asText(text: string): string {
  // A spreadsheet that splits at semicolons starts a new cell after each, also inside quotes.
  const shown = visible(text).replace(FORMULA_AFTER_SEMICOLON, ";'");
  return anyHolds(REWRITTEN, shown) ? `'${shown}` : shown;
}

export function csv(columns: string[], rows: Row[]): string {
  return stringify(rows, {
    header: true,
    columns,
    quoted_match: ";",
    cast: { string: asText, boolean: String },
  });
}
