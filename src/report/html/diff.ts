// One file's diff as a table, with what coverage says of each changed line.
import type { FileChange } from "../../git/diff.js";
import type { FileResult, Mutant } from "../../model/result.js";
import { linesOf } from "../../util/encoding.js";
import { clip, plural } from "../../util/text.js";
import { survivorsOf } from "../wording/mutants.js";
import { highlighted, MAX_LINE_CHARACTERS } from "./highlight.js";
import { escapeHtml } from "./text.js";

export type DiffRow =
  | { kind: "same" | "added"; line: number; text: string }
  | { kind: "removed"; text: string }
  | { kind: "folded"; count: number };

const CONTEXT_LINES = 3;

/** A word and a shape for each state, so that colour is never the only sign. */
const MARKS = { ran: "✓ ran", missed: "✗ never ran", partial: "◐ partly" };

export function diffRowsOf({ before, after, hunks }: FileChange): DiffRow[] {
  const [oldLines, newLines] = [linesOf(before), linesOf(after)];
  const run = (kind: "same" | "added", from: number, to: number): DiffRow[] =>
    newLines.slice(from, to).map((text, index) => ({ kind, line: from + index + 1, text }));
  const unchanged = (from: number, to: number, leading: number, trailing: number): DiffRow[] => {
    const count = to - from - leading - trailing;
    if (count <= 1) return run("same", from, to);
    return [...run("same", from, from + leading), { kind: "folded", count }, ...run("same", to - trailing, to)];
  };

  let shown = 0;
  const rows = hunks.flatMap(({ oldStart, oldCount, newStart, newCount }, index): DiffRow[] => {
    const start = newCount === 0 ? newStart : newStart - 1;
    const context = unchanged(shown, start, index === 0 ? 0 : CONTEXT_LINES, CONTEXT_LINES);
    const removed = oldCount === 0 ? [] : oldLines.slice(oldStart - 1, oldStart - 1 + oldCount);
    shown = start + newCount;
    return [...context, ...removed.map((text): DiffRow => ({ kind: "removed", text })), ...run("added", start, shown)];
  });
  return rows.length === 0 ? [] : [...rows, ...unchanged(shown, newLines.length, CONTEXT_LINES, 0)];
}

export function diffTable(
  rows: readonly DiffRow[],
  file: FileResult,
  after: string,
  anchorOf: (line: number) => string,
): string {
  const { lines } = file;
  const source = highlighted(file.path, linesOf(after));
  const survivors = new Map(survivorsOf(file).map((mutant) => [mutant.line, mutant]));
  const states = new Map<number, keyof typeof MARKS>();
  for (const line of lines?.covered ?? []) states.set(line, "ran");
  for (const line of lines?.uncovered ?? []) states.set(line, "missed");
  for (const line of lines?.partial ?? []) states.set(line, "partial");

  const tableRow = (row: DiffRow): string => {
    if (row.kind === "folded")
      return `<tr class="folded"><td><td><td><td>⋯ ${plural(row.count, "unchanged line")}</tr>`;
    if (row.kind === "removed")
      return `<tr class="removed"><td><td><td>−<td><del>${escapeHtml(clip(row.text, MAX_LINE_CHARACTERS))}</del></tr>`;
    const { line, kind, text } = row;
    const survivor = survivors.get(line);
    const mutant = survivor ? `<tr class="mutant"><td><td>▲ survives<td><td>${mutatedLine(text, survivor)}</tr>` : "";
    const sign = kind === "added" ? "+" : "";
    return (
      sourceRow({ id: anchorOf(line), line, state: states.get(line) ?? kind, sign, html: source[line - 1] ?? "" }) +
      mutant
    );
  };
  return sourceTable(rows.map(tableRow));
}

export function sourceRow(row: { id: string; line: number; state: string; sign?: string; html: string }): string {
  const { id, line, state, sign = "", html } = row;
  return `<tr id="${id}" class="${state}"><td>${[line, MARKS[state as keyof typeof MARKS] ?? "", sign, html].join("<td>")}</tr>`;
}

export function sourceTable(rows: readonly string[]): string {
  const head = '<thead><tr><th>Line<th>In tests<th aria-label="Change"><th>Source</thead>';
  return `<table class="diff">${head}<tbody>\n${rows.join("\n")}\n</table>`;
}

function mutatedLine(text: string, { line, column, endLine, endColumn, replacement }: Mutant): string {
  const [before, after] = [text.slice(0, column - 1), line === endLine ? text.slice(endColumn - 1) : ""];
  const [start, mistake, end] = [before, replacement, after].map((part) => escapeHtml(clip(part, MAX_LINE_CHARACTERS)));
  return `${start}${mistake ? `<mark>${mistake}</mark>` : "<em>(removed)</em>"}${end}`;
}
