// Tests run on the merge of a pull request, but GitHub shows and annotates its head. Where the base has changed a file
// too, the two number its lines differently.
import { readCommitChange } from "../git/change.js";
import type { FileChange } from "../git/diff.js";
import { placeOfOldLine } from "../git/diff.js";
import type { Git } from "../git/git.js";
import type { LineRange } from "../model/ranges.js";
import type { FileResult, Finding, Result } from "../model/result.js";

/** How a file differs from the tested commit to the shown one. */
type Shift = Pick<FileChange, "path" | "hunks">;

/** The result with the paths and line numbers of `commit`. Unchanged if the clone lacks that commit. */
export async function renumberFor(git: Git, result: Result, commit: string): Promise<Result> {
  if (commit === result.head || !(await git.commit(commit))) return result;
  const mentioned = new Set(
    [...result.files, ...result.lostCoverage, ...result.checks, ...result.notices].map(({ path }) => path),
  );
  const change = await readCommitChange(git, result.head, commit);
  const moved = change.paths.filter(
    ({ path, oldPath, status }) => status !== "deleted" && mentioned.has(oldPath ?? path),
  );
  const shifts = new Map((await change.read(moved)).map((file) => [file.oldPath ?? file.path, file]));

  const shifted = <Item extends { path?: string | null }>(
    items: Item[],
    move: (item: Item, shift: Shift) => Item,
  ): Item[] =>
    items.map((item) => {
      const shift = item.path ? shifts.get(item.path) : undefined;
      return shift ? { ...move(item, shift), path: shift.path } : item;
    });
  return {
    ...result,
    head: commit,
    findings: result.findings && shifted(result.findings, moveFinding),
    files: shifted(result.files, moveFile),
    lostCoverage: shifted(result.lostCoverage, (lost, shift) => ({ ...lost, lines: moveLines(lost.lines, shift) })),
    checks: shifted(result.checks, movePlace),
    notices: shifted(result.notices, movePlace),
  };
}

function moveRanges<Range extends LineRange>(ranges: readonly Range[], shift: Shift): Range[] {
  return ranges.map((range) => ({ ...range, start: moveLine(range.start, shift), end: moveLine(range.end, shift) }));
}

function moveFinding(finding: Finding, shift: Shift): Finding {
  return { ...finding, line: finding.line && moveLine(finding.line, shift), ranges: moveRanges(finding.ranges, shift) };
}

function moveFile(file: FileResult, shift: Shift): FileResult {
  return {
    ...file,
    lines: file.lines && {
      covered: moveLines(file.lines.covered, shift),
      uncovered: moveLines(file.lines.uncovered, shift),
      partial: moveLines(file.lines.partial, shift),
    },
    gaps: moveRanges(file.gaps, shift),
    untestedFunctions: moveRanges(file.untestedFunctions, shift),
    unnoticedFunctions: file.unnoticedFunctions && moveRanges(file.unnoticedFunctions, shift),
    mutants: file.mutants?.map((mutant) => ({ ...movePlace(mutant, shift), endLine: moveLine(mutant.endLine, shift) })),
  };
}

function movePlace<Place extends { line?: number }>(place: Place, shift: Shift): Place {
  return place.line === undefined ? place : { ...place, line: moveLine(place.line, shift) };
}

function moveLines(lines: readonly number[], shift: Shift): number[] {
  return lines.map((line) => moveLine(line, shift));
}

/** A line that only the merge has goes to the place where it would stand. */
function moveLine(line: number, { hunks }: Shift): number {
  return placeOfOldLine(hunks, line);
}
