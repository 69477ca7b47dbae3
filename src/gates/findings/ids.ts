// The id of a finding. People quote it to accept the finding, so it stays the same when lines shift,
// and changes when the code itself is edited.
import { addedLines, removedLines } from "../../git/diff.js";
import type { Workspace } from "../../git/workspace.js";
import { isFileFinding } from "../../model/findings.js";
import type { LineRange } from "../../model/ranges.js";
import type { Finding, Mutant } from "../../model/result.js";
import type { ChangedSource } from "../../patch/model.js";
import type { ChangedTest } from "../../patch/tests/model.js";
import { memoize, once } from "../../util/collections.js";
import { linesOf } from "../../util/encoding.js";
import { hashText } from "../../util/hash.js";

/** Gives each finding an id of its own. Findings on equal code are told apart by the order of the calls. */
export type Identify = (finding: Omit<Finding, "id" | "accepted">, mutant?: Mutant) => string;

/** Six letters and digits. The first is a letter, so that YAML never reads an id as a number. */
const ID_COUNT = 26n * 36n ** 5n;
const FIRST_ID = 10n * 36n ** 5n;

/** Percentages, times and commit ids. They change whenever the base does, so they are left out of an id. */
const FIGURES = /\b[0-9a-f]{7}\b|\d[\d.,]*/g;

/** The parts of a message that go into the id of a finding on a line. The other words depend on which stages ran. */
const NAMES_AND_COUNTS = /`[^`]*`|\d+/g;

export function createIdentifier(
  sources: readonly ChangedSource[],
  changedTests: readonly ChangedTest[],
  workspace: Pick<Workspace, "read">,
): Identify {
  const sourceAt = new Map(sources.map((source) => [source.change.path, source]));
  const testAt = new Map(changedTests.map((test) => [test.change.path, test]));
  const linesIn = memoize((path: string) =>
    linesOf((sourceAt.get(path) ?? testAt.get(path))?.change.after ?? workspace.read(path) ?? ""),
  );
  const wholeChange = once(() => hashText(sources.map(changedCodeOf).join("\n")));

  /** The code that a check's finding is about: its test, its line, its file, or else the whole change. */
  const codeAround = (path: string | null, line: number | null): string => {
    if (path === null) return wholeChange();
    const [source, test] = [sourceAt.get(path), testAt.get(path)];
    const change = (source ?? test)?.change;
    if (!change || line === null) return source ? changedCodeOf(source) : linesIn(path).join("\n");
    const units = (test?.analysis ?? source?.analysis.inlineTests)?.after ?? [];
    const unit = units.findLast(({ kind, start, end }) => kind !== "top-level" && start <= line && line <= end);
    if (unit) return codeIn(linesIn(path), [unit]);
    // A removed test is reported at the line that now has its position. That line is unrelated, so it is left out.
    const own = addedLines(change.hunks).includes(line) ? codeIn(linesIn(path), [{ start: line, end: line }]) : "";
    // An ignore marker would also exempt code that is added later, so the id covers all the file's changed code.
    return source ? `${own}\n${changedCodeOf(source)}` : own;
  };

  const subjectOf: (...args: Parameters<Identify>) => unknown[] = (finding, mutant) => {
    const { path, line, ranges, message } = finding;
    if (path === null || !isFileFinding(finding))
      return [line === null ? message.replace(FIGURES, "") : message.match(NAMES_AND_COUNTS), codeAround(path, line)];
    if (ranges.length === 0) return [codeAround(path, null)];
    const edit = mutant ? [mutant.original, mutant.replacement].map((text) => text.replace(/\s+/g, " ")) : [];
    return [finding.function, codeIn(linesIn(path), ranges), ...edit];
  };

  const taken = new Set<string>();
  const repeats = new Map<string, number>();
  return (finding, mutant) => {
    const key = hashText(JSON.stringify([finding.kind, finding.path, ...subjectOf(finding, mutant)]));
    for (let repeat = repeats.get(key) ?? 0; ; repeat++) {
      const id = (FIRST_ID + (BigInt(`0x${hashText(`${key} ${repeat}`)}`) % ID_COUNT)).toString(36);
      if (taken.has(id)) continue;
      taken.add(id);
      repeats.set(key, repeat + 1);
      return id;
    }
  };
}

/** What the change adds to a source and takes from it, without the comments that it adds. */
function changedCodeOf({ change, analysis }: ChangedSource): string {
  const added =
    analysis.executable.length > 0 || analysis.kind !== "code" ? analysis.executable : addedLines(change.hunks);
  const asRanges = (lines: readonly number[]): LineRange[] => lines.map((line) => ({ start: line, end: line }));
  const before = linesOf(change.before);
  const removed = removedLines(change.hunks).map((line) => before[line - 1]?.trim());
  return [codeIn(linesOf(change.after), asRanges(added)), ...removed].join("\n");
}

/** The text of some ranges, without layout. Reports list a statement's first line only, so its deeper lines are added. */
function codeIn(lines: readonly string[], ranges: readonly LineRange[]): string {
  const depthOf = (line: number): number => lines[line - 1]?.search(/\S/) ?? -1;
  const found: string[] = [];
  let last = 0;
  for (const { start, end } of ranges) {
    const first = Math.max(start, last + 1);
    last = Math.max(end, last);
    while (depthOf(last + 1) > depthOf(end)) last++;
    found.push(lines.slice(first - 1, last).join("\n"));
  }
  return found.join("\n").replace(/\s+/g, " ").trim();
}
