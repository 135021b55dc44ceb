import { groupBy } from "./grouping.js";
import { bytesOfText, STAND_INS } from "./host-bytes.js";

export function isPrintableAscii(text: string): boolean {
  return /^[ -~]*$/.test(text);
}

const HIDDEN = new RegExp(String.raw`[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}\ufffe\uffff${STAND_INS}]`, "gu");

/** Control characters, those that reorder or hide text, and a host's stray bytes, written out so that they stay text. */
export function visible(text: string): string {
  return text.replace(HIDDEN, (character) => {
    const bytes = bytesOfText(character);
    const hex = ((bytes.length === 1 ? bytes[0] : character.codePointAt(0)) ?? 0).toString(16);
    return hex.length <= 2 ? `\\x${hex.padStart(2, "0")}` : `\\u{${hex}}`;
  });
}

export function count(amount: number, noun: string, plural = `${noun}s`): string {
  return `${amount} ${amount === 1 ? noun : plural}`;
}

export const capitalized = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** 2,048 */
export function grouped(amount: number): string {
  return String(amount).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** "a, b, c and 7 more" */
export function listSome(items: readonly string[], most: number): string {
  if (items.length <= most) return items.join(", ");
  return `${items.slice(0, most).join(", ")} and ${items.length - most} more`;
}

/** "1-3", "7" */
export function numberRanges(numbers: number[]): string[] {
  const sorted = [...new Set(numbers)].sort((a, b) => a - b);
  return [...groupBy(sorted.entries(), ([index, number]) => number - index).values()].map(
    ([[, first], ...rest]) => (rest.length === 0 ? String(first) : `${first}-${first + rest.length}`),
  );
}

export function shorten(text: string, most: number): string {
  return text.length <= most ? text : `${text.slice(0, most - 3)}...`;
}

/** An attribute's value in a sentence: quoted unless it is one plain word. */
export function showValue(value: string): string {
  if (value === "") return "(none)";
  return /^[\w./:-]+$/.test(value) ? value : `"${value}"`;
}

export function nonBlankLines(text: string): string[] {
  return text.split(/\r?\n/).filter((line) => line.trim() !== "");
}

/** A text, whole or as parts that follow one another. */
export type Text = string | Iterable<string>;

const PIECE_LENGTH = 65_536;

/** In pieces that are worth a write each. */
export function* piecesOf(text: Text): Generator<string> {
  let piece = "";
  for (const part of typeof text === "string" ? [text] : text) {
    if ((piece += part).length < PIECE_LENGTH) continue;
    yield piece;
    piece = "";
  }
  yield piece;
}
