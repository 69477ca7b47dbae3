// Text for a terminal or a CI log. Whether to use colour is the caller's decision, so that renderers stay pure.
import { stripVTControlCharacters } from "node:util";

/**
 * Untrusted text as one harmless line for a terminal or a CI log. Control and bidirectional characters go, and so do
 * the openers of runner commands: `::` counts at the start of a line, even indented, and `##[` or `##vso[` anywhere.
 */
export function logSafe(text: string): string {
  return text
    .replace(/[\r\n\t\u2028\u2029]+/g, " ")
    .replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, "\ufffd")
    .replace(/##(?=(vso)?\[)/gi, "# #")
    .replace(/^([\s\u0085]*):(?=:)/, "$1: ");
}

export type Painter = Record<"red" | "green" | "yellow" | "dim" | "bold", (text: string) => string>;

export function painter(colour: boolean): Painter {
  const style = (on: number, off: number) => (text: string) => (colour ? `\x1b[${on}m${text}\x1b[${off}m` : text);
  return { red: style(31, 39), green: style(32, 39), yellow: style(33, 39), dim: style(2, 22), bold: style(1, 22) };
}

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
