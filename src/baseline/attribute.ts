// Works out how much of a difference in coverage the change causes. Deleting covered code, for example, lowers the
// percentage although no line lost its test. So each file gets a reference count: its coverage at the base, corrected
// for such effects. `max-project-drop` and `fail-on-decrease` compare with that.
import type { Count } from "../model/percent.js";
import { sumCounts } from "../model/percent.js";
import type { ChangedTree } from "./changed-tree.js";
import { type Edit, editsOf, flipsOf, UNKNOWN } from "./edits.js";
import { countMarks } from "./line-marks.js";
import type { FilePair } from "./pairs.js";

export interface ComparedFile extends FilePair {
  reference: Count;
  /** Lines outside the patch that ran in the baseline and no longer do. */
  lost: number[];
}

export function attribute(pairs: readonly FilePair[], tree: ChangedTree): ComparedFile[] {
  const edits = editsOf(tree.changedSources, new Map(pairs.map((pair) => [pair.path, pair])));
  return pairs.map((pair) => {
    if (pair.now.lines === null || pair.before?.lines === null)
      return { ...pair, reference: referenceFromTotals(pair), lost: [] };
    const edit = edits.get(pair.path) ?? { removed: [], added: [], flips: flipsOf(pair) };
    const lost = edit.flips.filter(({ ranBefore }) => ranBefore).map(({ line }) => line);
    const gained = edit.flips.length - lost.length;
    // If the baseline is not from the base commit, someone else's merge may have caused the loss, so it is not counted.
    const blamed = pair.match === "exact" ? lost.length : 0;
    return { ...pair, reference: sumCounts([pair.now, { covered: blamed - gained, total: 0 }, undo(edit)]), lost };
  });
}

/**
 * What to add to a file's count to undo its edit. Deleted covered lines are not added back, since deleting them is no
 * loss.
 */
function undo(edit: Edit): Count {
  const added = countMarks(edit.added);
  const removed = countMarks(edit.removed.filter((mark) => mark !== UNKNOWN));
  // Assume that removed lines of unknown coverage were uncovered, up to the number of uncovered lines added.
  const assumedMissed = Math.min(edit.removed.length - removed.total, added.total - added.covered);
  const deleted = Math.min(removed.covered, Math.max(0, removed.total - added.total));
  return {
    covered: removed.covered - deleted - added.covered,
    total: removed.total - deleted + assumedMissed - added.total,
  };
}

/** For reports with only totals. Covered lines count as deleted as far as the file's total also shrank. */
function referenceFromTotals({ now, before, match }: FilePair): Count {
  if (!before || (match !== "exact" && before.total > 0)) return now;
  const deleted = Math.max(0, Math.min(before.covered - now.covered, before.total - now.total));
  return { covered: before.covered - deleted, total: before.total - deleted };
}
