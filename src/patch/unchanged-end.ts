// Parsing is the slow part of a check, and what follows a file's last edit rarely bears on it.
import type { FileChange } from "../git/diff.js";
import type { Syntax } from "../syntax/rules.js";
import { SourceText } from "../syntax/source-text.js";
import { hasMarker } from "./source/markers.js";

/**
 * The change without the top-level declarations that follow its last edit; null if they may matter. The cut is found by
 * pattern, so it holds only if both sides then parse without an error: one inside a string or a block leaves that open.
 */
export function withoutUnchangedEnd(change: FileChange, { cut, inlineTests }: Syntax): FileChange | null {
  const { before, after, hunks } = change;
  const last = hunks.at(-1);
  if (!cut || !last) return null;
  const edited = new SourceText(after).offsetOf(last.newStart + Math.max(last.newCount, 1));
  const found = after.slice(edited).search(cut.before);
  const end = after.slice(edited + found);
  if (found < 0 || !before.endsWith(`\n${end}`)) return null;
  if (cut.unless?.test(end) || hasMarker(end) || (inlineTests && end.search(inlineTests.marks) >= 0)) return null;
  return { ...change, before: before.slice(0, -end.length), after: after.slice(0, -end.length) };
}
