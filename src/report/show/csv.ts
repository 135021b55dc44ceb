import { stringify } from "csv-stringify/sync";
import type { Row } from "../../assess/inventory.js";
import { anyHolds, type Cases } from "../../util/cases.js";
import { visible } from "../../util/text.js";

/** What a spreadsheet would not leave as it is. */
const REWRITTEN: Cases<[string]> = {
  "a formula": (text) => /^\s*[=+\-@\uff1d\uff0b\uff0d\uff20]/.test(text),
  "a number that loses zeros or digits": (text) =>
    /^(0\d+|\d{16,}|[\d.,]+e[+-]?\d+|[($]?[\d ]*[.,%)][\d.,% )]*)$/i.test(text),
  "a date or a time": (text) =>
    /^(\d+([/:-]\d+){1,2}|(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[ -]?\d+)$/i.test(text),
  "the mark of text itself": (text) => text.startsWith("'"),
};

function asText(text: string): string {
  const shown = visible(text);
  return anyHolds(REWRITTEN, shown) ? `'${shown}` : shown;
}

export function csv(columns: string[], rows: Row[]): string {
  // Where a spreadsheet splits at semicolons, a formula could start after one.
  return stringify(rows, {
    header: true,
    columns,
    quoted_match: ";",
    cast: { string: asText, boolean: String },
  });
}
