import type { Cell, Row } from "../../assess/inventory.js";
import { shortDeviceName } from "../../model/names/addresses.js";
import { visible } from "../../util/text.js";
import { joinLines, table } from "../shared/style.js";

const GAP = 2;

function cellText(column: string, cell: Cell | undefined): string {
  if (cell === null || cell === undefined || cell === "") return "-";
  if (typeof cell === "boolean") return cell ? "yes" : "no";
  return column === "device" ? shortDeviceName(String(cell)) : String(cell);
}

/** Columns that do not fit the width go into further tables, each led by the `keys` columns that say whose row it is. */
export function columnsText(columns: string[], rows: Row[], keys: number, width: number): string {
  const cells = [
    columns.map((column) => column.toUpperCase()),
    ...rows.map((row) => columns.map((column) => visible(cellText(column, row[column])))),
  ];
  const widths = columns.map(
    (_, index) => cells.reduce((most, row) => Math.max(most, row[index]?.length ?? 0), 0) + GAP,
  );
  const widthOf = (indexes: number[]): number =>
    indexes.reduce((sum, index) => sum + (widths[index] ?? 0), -GAP);
  const leading = [...columns.keys()].slice(0, keys);
  const parts: number[][] = [];
  for (const index of [...columns.keys()].slice(keys)) {
    const last = parts.at(-1);
    if (last && widthOf([...last, index]) <= width) last.push(index);
    else parts.push([...leading, index]);
  }
  return parts
    .map((part) => joinLines(table(cells.map((row) => part.map((index) => row[index] ?? "")))))
    .join("\n");
}
