// Whether a report was made from another text of a file. It goes by what the report says, since times prove little.
import type { FileCoverage, FunctionCoverage } from "../../coverage/model/coverage.js";
import type { FileChange } from "../../git/diff.js";
import { removedLines, toOldLine } from "../../git/diff.js";
import { languageOf } from "../../languages/registry.js";
import type { LineRange } from "../../model/ranges.js";
import { anyWithin, ascending } from "../../model/ranges.js";
import { groupBy, once } from "../../util/collections.js";
import { linesOf } from "../../util/encoding.js";
import { identifiersOf, plural } from "../../util/text.js";
import type { ChangedCode, Landmark } from "../model.js";

interface Fit {
  change: FileChange;
  landmarks: readonly Landmark[];
  /** The lines that the report lists, ascending. */
  listed: readonly number[];
  records: readonly FunctionCoverage[];
}

/** Source maps can put a function's record a little above its head. */
const SLACK_LINES = 3;

/**
 * What gives the report away, as a clause about it; null if it fits.
 * @param mayOmit Whether the project tells its tool to leave out a line with this text, and what it heads.
 */
export function whyStale(
  change: FileChange,
  code: ChangedCode | null,
  report: FileCoverage,
  mayOmit: (line: string) => boolean = () => false,
): string | null {
  const lines = change.status === "deleted" ? null : report.lines();
  if (!lines) return null;
  const listed = ascending([...lines.covered, ...lines.uncovered]);
  const overrun = linePastEnd(change, listed);
  if (overrun || !code) return overrun;
  const fit = { change, landmarks: code.landmarks, listed, records: report.functions() };
  return vanishedFunction(fit) ?? misplacedFunction(fit) ?? unlistedStatement(fit, code.lines, mayOmit);
}

function linePastEnd({ path, after }: FileChange, listed: readonly number[]): string | null {
  const [last, { length }] = [listed.at(-1) ?? 0, linesOf(after)];
  // Some tools count the empty line behind the final line break.
  if (last <= length + 1 || languageOf(path)?.syntax?.listsLinesPastEnd) return null;
  return `it lists line ${last} of \`${path}\`, which has ${plural(length, "line")}`;
}

function vanishedFunction({ change, records }: Fit): string | null {
  const removed = new Set(removedLines(change.hunks));
  const [before, names] = [once(() => linesOf(change.before)), once(() => new Set(identifiersOf(change.after)))];
  const gone = records.find(
    ({ name, line }) =>
      line !== null &&
      removed.has(line) &&
      identifiersOf(before()[line - 1] ?? "").includes(name) &&
      !names().has(name),
  );
  return gone ? `it lists \`${gone.name}\`, which \`${change.path}\` no longer has` : null;
}

function misplacedFunction({ change, landmarks, records }: Fit): string | null {
  const recordsByName = groupBy(records, ({ name }) => identifiersOf(name.replace(/\(.*/, "")).at(-1));
  const text = once(() => linesOf(change.after));
  const placed = [...groupBy(landmarks, ({ name }) => name)].flatMap(([name, [landmark, namesake]]) => {
    const [record, another] = recordsByName.get(name) ?? [];
    return record?.line && !namesake && !another ? { ...landmark, line: record.line } : [];
  });
  const misplaced = placed.filter(
    ({ name, start, lastRecordLine, line }) =>
      (line < start || line > lastRecordLine) && !identifiersOf(text()[line - 1] ?? "").includes(name),
  );
  const fitsBase = misplaced.find(({ start, lastRecordLine, line }) => {
    const oldStart = toOldLine(change.hunks, start);
    return oldStart !== null && line >= oldStart && line <= oldStart + lastRecordLine - start;
  });
  const far = misplaced.filter(({ start, end, line }) => line < start - SLACK_LINES || line > end);
  const found = fitsBase ?? (far.length * 2 > placed.length ? far[0] : undefined);
  return found
    ? `it has \`${found.name}\` on line ${found.line} of \`${change.path}\`, and not on line ${found.start}`
    : null;
}

function unlistedStatement(
  { change, landmarks, listed }: Fit,
  changed: readonly number[],
  mayOmit: (line: string) => boolean,
): string | null {
  const listsEvery = languageOf(change.path)?.syntax?.listsEveryStatement;
  const wasListedAtBase = ({ start, end }: LineRange): boolean => {
    const oldStart = toOldLine(change.hunks, start);
    return oldStart !== null && anyWithin(listed, { start: oldStart, end: oldStart + end - start });
  };
  const listsBlankOf = (text: string): boolean => {
    const lines = linesOf(text);
    return listed.some((line) => !lines[line - 1]?.trim());
  };
  const fitsBaseBetter = once(() => listsBlankOf(change.after) && !listsBlankOf(change.before));
  // A tool may leave out a whole function, and in some languages an optimiser drops single statements.
  for (const landmark of landmarks) {
    const hasRecords = anyWithin(listed, landmark);
    const missing = landmark.statements.find((statement) => {
      if (anyWithin(listed, statement)) return false;
      return anyWithin(changed, statement)
        ? listsEvery || !hasRecords || fitsBaseBetter()
        : wasListedAtBase(statement) && ((listsEvery && hasRecords) || fitsBaseBetter());
    });
    if (missing && !linesOver(missing, change.after).some(mayOmit))
      return `it has no record of line ${missing.start} of \`${change.path}\`, in \`${landmark.name}\``;
  }
  return null;
}

/** The text of a statement, and of the heads and decorators of all that it is indented under. */
function linesOver({ start, end }: LineRange, text: string): string[] {
  const lines = linesOf(text);
  const found = lines.slice(start - 1, end);
  let indent = found[0]?.search(/\S/) ?? 0;
  for (const line of lines.slice(0, start - 1).reverse()) {
    const own = line.search(/\S/);
    if (own < 0 || own > indent || (own === indent && !/^\s*[@)]|\($/.test(line))) continue;
    found.push(line);
    indent = own;
  }
  return found;
}
