import picocolors from "picocolors";
import { visible } from "../../util/text.js";
import { wrapped } from "./wrap.js";

export type Style = ReturnType<typeof picocolors.createColors>;

export interface TextOptions {
  style: Style;
  /** Lists everything instead of the first few. */
  verbose: boolean;
  /** A terminal's. Without one, no line is broken. */
  width?: number;
}

export function createStyle(coloured: boolean): Style {
  return picocolors.createColors(coloured);
}

export function joinLines(lines: string[]): string {
  return lines.map((line) => `${line}\n`).join("");
}

export function joinWrapped(lines: string[], { width = Infinity }: Pick<TextOptions, "width">): string {
  return joinLines(lines.flatMap((line) => wrapped(line, width)));
}

/** Rows as aligned columns. Every cell is made safe for a terminal. */
export function table(rows: string[][]): string[] {
  const cells = rows.map((row) => row.map(visible));
  const widths = (cells[0] ?? []).map((_, column) =>
    cells.reduce((widest, row) => Math.max(widest, row[column]?.length ?? 0), 0),
  );
  return cells.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column] ?? 0))
      .join("  ")
      .trimEnd(),
  );
}
