// Columns for the terminal.
import { stripVTControlCharacters } from "node:util";

const widthOf = (cell: string): number => [...stripVTControlCharacters(cell).normalize("NFC")].length;

/** One line a row. Cells may be coloured. `alignRight` lists the columns that hold numbers. */
export function table(rows: readonly (readonly string[])[], alignRight: readonly number[] = []): string[] {
  const widths: number[] = [];
  for (const row of rows)
    for (const [column, cell] of row.entries()) widths[column] = Math.max(widths[column] ?? 0, widthOf(cell));
  const pad = (cell: string, column: number): string => {
    const padding = " ".repeat((widths[column] ?? 0) - widthOf(cell));
    return alignRight.includes(column) ? padding + cell : cell + padding;
  };
  return rows.map((row) => row.map(pad).join("  ").trimEnd());
}
