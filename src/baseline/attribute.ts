// What a change is answerable for. Each file gets a reference count: its coverage at the base, less whatever moved
// the figure without anything becoming untested. The ratchets compare with that.

import type { JudgedFile } from "../gates/judged.js";
import { addedLines, removedLines, toNewLine } from "../git/hunks.js";
import type { Hunk } from "../git/model.js";
import type { Count } from "../result.js";
import { linesOf } from "../text/decode.js";
import { sumCounts } from "../text/percent.js";
import { countMarks, MISSED, markAt, RAN, UNMEASURED } from "./measure.js";
import type { FilePair } from "./pairs.js";
import type { Tree } from "./tree.js";

export interface ComparedFile extends FilePair {
  reference: Count;
  /** Lines outside the patch that ran in the baseline and no longer do. */
  lost: number[];
}

/** The mark of a removed line that the baseline cannot speak for. */
const UNKNOWN = "?";

interface EditedLine {
  text: string;
  mark: string;
  /** The same text with the same mark was removed in one place and added in another. */
  moved: boolean;
}

interface Edit {
  removed: EditedLine[];
  added: EditedLine[];
}

const NO_EDIT: Edit = { removed: [], added: [] };

export function attribute(pairs: readonly FilePair[], tree: Tree): ComparedFile[] {
  const pairsByPath = new Map(pairs.map((pair) => [pair.path, pair]));
  // A source without a pair has an edit too: code can move out of a file and leave nothing to measure.
  const edits = new Map(
    tree.changedSources.map((file) => [file.change.path, editOf(file, pairsByPath.get(file.change.path))]),
  );
  markMoves([...edits.values()]);
  return pairs.map((pair) => {
    if (pair.now.lines === null || pair.before?.lines === null)
      return { ...pair, reference: referenceFromTotals(pair), lost: [] };
    const edit = edits.get(pair.path) ?? NO_EDIT;
    const { lost, gained } = flippedLines(pair, tree.judged(pair.path)?.change.hunks ?? []);
    // Against another commit's tests, a lost line may be the work of someone else's merge.
    const blamed = pair.match === "exact" ? lost.length : 0;
    return { ...pair, reference: sumCounts([pair.now, { covered: blamed - gained, total: 0 }, undo(edit)]), lost };
  });
}

/** Reformatting can split one missed line into three, and an import can add one. Neither owes a test. */
function editOf({ change, analysis }: JudgedFile, pair: FilePair | undefined): Edit {
  if (analysis.kind === "inert") return NO_EDIT;
  const marksBefore = pair?.match === "other-text" ? null : (pair?.before?.lines ?? null);
  return {
    removed: editedLines(change.before, removedLines(change.hunks), marksBefore),
    added:
      analysis.kind === "no-code" ? [] : editedLines(change.after, addedLines(change.hunks), pair?.now.lines ?? ""),
  };
}

/** Those of the lines that are measured or, with no marks to say, that hold anything. */
function editedLines(text: string, lines: readonly number[], marks: string | null): EditedLine[] {
  const source = linesOf(text);
  return lines
    .map((line) => ({
      text: source[line - 1]?.trim() ?? "",
      mark: marks === null ? UNKNOWN : markAt(marks, line),
      moved: false,
    }))
    .filter(({ text, mark }) => (mark === UNKNOWN ? text !== "" : mark !== UNMEASURED));
}

function markMoves(edits: readonly Edit[]): void {
  const waiting = new Map<string, EditedLine[]>();
  for (const line of edits.flatMap(({ removed }) => removed)) {
    const alike = waiting.get(line.mark + line.text);
    if (alike) alike.push(line);
    else waiting.set(line.mark + line.text, [line]);
  }
  for (const line of edits.flatMap(({ added }) => added)) {
    const origin = waiting.get(line.mark + line.text)?.pop() ?? waiting.get(UNKNOWN + line.text)?.pop();
    if (!origin) continue;
    origin.moved = true;
    line.moved = true;
  }
}

/**
 * What to add to a file's count to take its edit back. Moved lines stay where they are now, and covered lines that
 * nothing replaces stay deleted.
 */
function undo(edit: Edit): Count {
  const marksOf = (lines: EditedLine[]): string[] => lines.filter(({ moved }) => !moved).map(({ mark }) => mark);
  const added = countMarks(marksOf(edit.added));
  const removedMarks = marksOf(edit.removed);
  const removed = countMarks(removedMarks.filter((mark) => mark !== UNKNOWN));
  // Lines of unknown coverage are taken to have been missed, as far as missed ones replace them.
  const assumedMissed = Math.min(removedMarks.length - removed.total, added.total - added.covered);
  const deleted = Math.min(removed.covered, Math.max(0, removed.total - added.total));
  return {
    covered: removed.covered - deleted - added.covered,
    total: removed.total - deleted + assumedMissed - added.total,
  };
}

/** Lines that both sides measure, and that ran on only one. */
function flippedLines({ now, before, match }: FilePair, hunks: readonly Hunk[]): { lost: number[]; gained: number } {
  const flipped = { lost: [] as number[], gained: 0 };
  if (match === "other-text" || !before?.lines || !now.lines) return flipped;
  if (hunks.length === 0 && before.lines === now.lines) return flipped;
  for (const [index, was] of [...before.lines].entries()) {
    const line = was === UNMEASURED ? null : toNewLine(hunks, index + 1);
    if (line === null) continue;
    const is = markAt(now.lines, line);
    if (was === RAN && is === MISSED) flipped.lost.push(line);
    if (was === MISSED && is === RAN) flipped.gained++;
  }
  return flipped;
}

/** Without line data, a file's shrinking is all that shows a deletion. */
function referenceFromTotals({ now, before, match }: FilePair): Count {
  if (!before || (match !== "exact" && before.total > 0)) return now;
  const deleted = Math.max(0, Math.min(before.covered - now.covered, before.total - now.total));
  return { covered: before.covered - deleted, total: before.total - deleted };
}
