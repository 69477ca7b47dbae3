// One file's diff as a table, with what coverage says of each changed line.
import type { FileChange } from "../../git/diff.js";
import { type LineRange, toRanges, within } from "../../model/ranges.js";
import type { FileResult, Mutant, NamedRange } from "../../model/result.js";
import { groupBy } from "../../util/collections.js";
import { linesOf } from "../../util/encoding.js";
import { clip, plural } from "../../util/text.js";
import { survivorsOf } from "../wording/mutants.js";
import { highlighted, MAX_LINE_CHARACTERS } from "./highlight.js";
import { escapeHtml } from "./text.js";

/** A file whose code the page can show. One that did not change has no hunks. */
export interface PageFile extends FileChange {
  /** In order, so that an inner one follows its outer. */
  functions?: readonly NamedRange[];
  /** The heads of the functions that nothing called. Reports count them as run, since loading the file defines them. */
  uncalledHeads?: readonly LineRange[];
}

export type DiffRow =
  | { kind: "same" | "added"; line: number; text: string }
  | { kind: "removed"; text: string }
  | { kind: "folded"; count: number };

const CONTEXT_LINES = 3;

/** A shape and a word for each state, so that colour is never the only sign. A phone has room for the shape alone. */
const MARKS = new Map([
  ["ran", ["✓", "ran"]],
  ["missed", ["✗", "never ran"]],
  ["partial", ["◐", "partly"]],
  ["uncalled", ["○", "never called"]],
  ["lost", ["↓", "no longer runs"]],
  ["mutant", ["▲", "survives"]],
]);

/** @param wanted Unchanged lines to show too. */
export function diffRowsOf({ before, after, hunks }: FileChange, wanted: readonly number[] = []): DiffRow[] {
  if (hunks.length === 0 && wanted.length === 0) return [];
  const [oldLines, newLines] = [linesOf(before), linesOf(after)];
  const near = new Set<number>();
  const showAround = (first: number, last: number): void => {
    for (let line = first - CONTEXT_LINES; line <= last + CONTEXT_LINES; line++) near.add(line);
  };
  const linesBefore = ({ newStart, newCount }: FileChange["hunks"][number]): number =>
    newCount === 0 ? newStart : newStart - 1;
  for (const line of wanted) showAround(line, line);
  for (const hunk of hunks) showAround(linesBefore(hunk) + 1, linesBefore(hunk) + hunk.newCount);

  const run = (kind: "same" | "added", from: number, to: number): DiffRow[] =>
    newLines.slice(from, to).map((text, index) => ({ kind, line: from + index + 1, text }));
  const unchanged = (from: number, to: number): DiffRow[] => {
    const lines = Array.from({ length: to - from }, (_, index) => from + index + 1);
    return toRanges(lines, (previous, line) => near.has(previous) === near.has(line)).flatMap(({ start, end }) =>
      near.has(start) || start === end ? run("same", start - 1, end) : [{ kind: "folded", count: end - start + 1 }],
    );
  };

  let shown = 0;
  const rows = hunks.flatMap((hunk): DiffRow[] => {
    const { oldStart, oldCount, newCount } = hunk;
    const start = linesBefore(hunk);
    const context = unchanged(shown, start);
    const removed = oldCount === 0 ? [] : oldLines.slice(oldStart - 1, oldStart - 1 + oldCount);
    shown = start + newCount;
    return [...context, ...removed.map((text): DiffRow => ({ kind: "removed", text })), ...run("added", start, shown)];
  });
  return [...rows, ...unchanged(shown, newLines.length)];
}

export interface DiffMarks {
  /** Unset for a file that is no changed source. */
  judged: FileResult | undefined;
  lost: readonly number[];
  anchorOf(line: number): string;
}

export function diffTable(rows: readonly DiffRow[], file: PageFile, { judged, lost, anchorOf }: DiffMarks): string {
  const lines = judged?.lines;
  const source = highlighted(file.path, linesOf(file.after));
  const survivors = groupBy(judged ? survivorsOf(judged) : [], ({ line }) => line);
  const states = new Map<number, string>();
  for (const line of lines?.covered ?? [])
    states.set(line, within(file.uncalledHeads ?? [], line) ? "uncalled" : "ran");
  for (const line of lines?.uncovered ?? []) states.set(line, "missed");
  for (const line of lines?.partial ?? []) states.set(line, "partial");
  for (const line of lost) states.set(line, "lost");

  const tableRow = (row: DiffRow): string => {
    if (row.kind === "folded")
      return `<tr class="folded"><td><td><td><td>⋯ ${plural(row.count, "unchanged line")}</tr>`;
    if (row.kind === "removed")
      return `<tr class="removed"><td><td><td>−<td><del>${escapeHtml(clip(row.text, MAX_LINE_CHARACTERS))}</del></tr>`;
    const { line, kind, text } = row;
    const mutants = (survivors.get(line) ?? []).map(
      (mutant) => `<tr class="mutant"><td><td>${markOf("mutant")}<td><td>${mutatedLine(text, mutant)}</tr>`,
    );
    const sign = kind === "added" ? "+" : "";
    const own = sourceRow({
      id: anchorOf(line),
      line,
      state: states.get(line) ?? kind,
      sign,
      html: source[line - 1] ?? "",
    });
    return own + mutants.join("");
  };
  return sourceTable(rows.map(tableRow));
}

function markOf(state: string): string {
  const [shape, word] = MARKS.get(state) ?? [];
  return shape ? `${shape}<span class="word"> ${word}</span>` : "";
}

/** What the shapes of some states mean. It shows only where the table hides their words. */
export function legendOf(states: readonly string[] = [...MARKS.keys()]): string {
  return `<p class="legend quiet">${states.map((state) => `<span>${MARKS.get(state)?.join(" ")}</span>`).join(" ")}</p>`;
}

export function sourceRow(row: { id: string; line: number; state: string; sign?: string; html: string }): string {
  const { id, line, state, sign = "", html } = row;
  return `<tr id="${id}" class="${state}"><td>${[line, markOf(state), sign, html].join("<td>")}</tr>`;
}

export function sourceTable(rows: readonly string[]): string {
  const head =
    '<thead><tr><th><span class="word">Line</span><th><span class="word">In tests</span><th aria-label="Change"><th>Source</thead>';
  return `<table class="diff">${head}<tbody>\n${rows.join("\n")}\n</table>`;
}

function mutatedLine(text: string, { line, column, endLine, endColumn, replacement }: Mutant): string {
  const [before, after] = [text.slice(0, column - 1), line === endLine ? text.slice(endColumn - 1) : ""];
  const [start, mistake, end] = [before, replacement, after].map((part) => escapeHtml(clip(part, MAX_LINE_CHARACTERS)));
  return `${start}${mistake ? `<mark>${mistake}</mark>` : "<em>(removed)</em>"}${end}`;
}
