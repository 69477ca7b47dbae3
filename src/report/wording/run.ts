// What every view says about the change as a whole.
import { withoutFindings } from "../../gates/findings/notices.js";
import { keyOfPlace } from "../../model/findings.js";
import { formatPercent, formatPoints, pointsBetween, reaches } from "../../model/percent.js";
import { toRanges } from "../../model/ranges.js";
import type { ComparedShare, Notice, Result, SuiteResult, Verdict } from "../../model/result.js";
import { formatCount, listOf, plural, shortSha } from "../../util/text.js";
import { linesAt, shareWithChange } from "./file.js";
import { byVerdict, needsAttention } from "./headline.js";
import { describeMutation } from "./mutants.js";
import { code, fileAt, joined, type Phrase, prose, say, shortenable, small, strong } from "./phrase.js";

const MAX_REPORTS = 3;

/** What the change does to the tests that were there; null if nothing. */
export function describeWeakening(result: Result): Phrase | null {
  const { weakening } = result;
  // If every finding is accepted, the list of accepted findings already says this.
  if (!weakening || !needsAttention(result)) return null;
  const some = (count: number, noun: string): string[] => (count > 0 ? [plural(count, noun)] : []);
  const clauses = Object.entries({
    removes: [...some(weakening.removedTests, "test"), ...some(weakening.removedAssertions, "assertion")],
    skips: some(weakening.skippedTests, "test"),
    loosens: some(weakening.loosenedAssertions, "assertion"),
  }).flatMap(([verb, objects]) => (objects.length > 0 ? `${verb} ${listOf(objects)}` : []));
  return clauses.length > 0 ? say`${strong(`This change ${clauses.join(", and ")}.`)}` : null;
}

/** The one line of figures: the changed lines, then the project. */
export function describeFigures(result: Result): Phrase {
  const { project } = result;
  const whole = project && project.percent !== null ? describeProject(project, result.baseline) : null;
  return joined([describePatch(result), whole], " · ");
}

/** Explains why a file fails although the patch as a whole reaches the threshold. "" if there is nothing to explain. */
function despitePatch(patch: Result["patch"], files: Result["files"]): string {
  const failing = files.filter(
    ({ verdict, decidedBy }) => verdict === "fail" && decidedBy !== "revert" && decidedBy !== "mutation",
  );
  if (failing.length === 0 || !failing.every(({ threshold }) => reaches(patch, threshold))) return "";
  const short = failing.find(({ lines, gate }) => lines && gate !== "covered");
  if (short) return `, but each file must reach ${formatPercent(short.threshold)}`;
  return failing.some(({ lines }) => !lines)
    ? ", but that leaves out code without coverage data"
    : ", but no test changed";
}

function describePatch({ patch, project, files, notJudged = [] }: Result): Phrase {
  if (patch.total > 0) {
    const percent = strong(formatPercent(patch.percent));
    const count = `${formatCount(patch.covered)} of ${formatCount(patch.total)}`;
    return say`${percent} of changed lines ran (${count})${despitePatch(patch, files)}`;
  }
  if (files.length === 0 && notJudged.length > 0)
    return say`No source file changed; ${plural(notJudged.length, "other file")} of code not judged`;
  if (files.length === 0) return say`No source file changed`;
  if (files.every((file) => file.verdict === "skip")) return say`No changed lines to measure`;
  const judged = "so files were judged only by whether they have tests";
  return project ? say`No report measures the changed lines, ${judged}` : say`No coverage report, ${judged}`;
}

function describeProject({ percent, basePercent }: ComparedShare, baseline: Result["baseline"]): Phrase {
  const figure = say`project coverage ${strong(formatPercent(percent))}`;
  if (percent === null || basePercent === null) return figure;
  const points = pointsBetween(basePercent, percent);
  const change = points === 0 ? "unchanged" : `${formatPoints(points)} ${Math.abs(points) === 1 ? "point" : "points"}`;
  if (!baseline || baseline.exact) return say`${figure} (${change})`;
  return say`${figure} (about ${change}: the baseline is from ${code(shortSha(baseline.commit))})`;
}

/** Why the verdict and the exit code disagree, when they do. */
export function describeBlocking({ verdict, passed, waiver }: Result): Phrase | null {
  if (waiver?.by === "skip-label") {
    return say`${strong("Waived")} by the label ${code(waiver.label)}: this does not block merging.`;
  }
  if (waiver) return say`${strong("Waived")} by ${code("fail-on: never")}: this does not block merging.`;
  if (verdict === "warning" && !passed)
    return say`Warnings block merging here, because of ${code("fail-on: warning")}.`;
  return null;
}

/** The checks that gave no finding, passes first. */
export function describeOtherChecks({ checks, findings = [] }: Result): { verdict: Verdict; phrase: Phrase }[] {
  const found = new Set(findings.map(({ kind, path, line }) => keyOfPlace(kind, path, line)));
  return checks
    .filter((check) => !needsAttention(check) && !found.has(keyOfPlace(check.name, check.path, check.line)))
    .sort(byVerdict)
    .map((check) => ({
      verdict: check.verdict,
      phrase: say`${located(check.reason, check)} ${small(`(${check.name})`)}`,
    }));
}

/** The notices of a level, without those that a finding or the list of files that were not judged repeats. */
export function notesOf({ notices, findings = [], notJudged }: Result, level: Notice["level"]): Notice[] {
  return withoutFindings(notices, findings).filter(
    (notice) => notice.level === level && (notice.id !== "new-generated" || notJudged === undefined),
  );
}

/** Each changed file of code that was set aside, and why. */
export function describeNotJudged({ notJudged = [] }: Result): Phrase[] {
  return notJudged.map(({ path, reason }) => say`${fileAt(path)}: ${prose(reason)}`);
}

/** A message that repeats within a file is said once, with all its lines. */
export function describeNotices(result: Result, level: Notice["level"]): Phrase[] {
  const distinct = new Map<string, { notice: Notice; lines: Set<number> }>();
  for (const notice of notesOf(result, level)) {
    const key = JSON.stringify([notice.id, notice.path, notice.message]);
    const entry = distinct.get(key) ?? { notice, lines: new Set() };
    if (notice.line !== undefined) entry.lines.add(notice.line);
    distinct.set(key, entry);
  }
  return [...distinct.values()].map(({ notice, lines }) => {
    const others = toRanges([...lines].slice(1).sort((a, b) => a - b));
    const also = notice.path && others.length > 0 ? say`Also on ${linesAt(notice.path, others)}.` : null;
    return joined([located(notice.message, notice), also, small(`(${notice.id})`)], " ");
  });
}

/** Links the file where the sentence names it, and otherwise puts it in front. */
export function located(sentence: string, place: { path?: string | null; line?: number | null }): Phrase {
  const [phrase, path, line] = [prose(sentence), place.path, place.line ?? undefined];
  if (path === undefined || path === null) return phrase;
  const named = phrase.findIndex((span) => span.style === "code" && span.text === path);
  return named < 0 ? say`${fileAt(path, line)}: ${phrase}` : phrase.toSpliced(named, 1, ...fileAt(path, line));
}

/** The files that lost coverage, the greatest loss first. */
export function describeLosses({ lostCoverage }: Result): Phrase[] {
  return lostCoverage
    .toSorted((a, b) => b.lines.length - a.lines.length)
    .map(({ path, lines }) => say`${fileAt(path)}: ${linesAt(path, toRanges(lines))}`);
}

export function describeLossTotal({ lostCoverage }: Result): string {
  const lines = lostCoverage.reduce((sum, loss) => sum + loss.lines.length, 0);
  return `${plural(lines, "unchanged line")} ran before this change and no longer ${lines === 1 ? "does" : "do"}`;
}

export function describeSuite(suite: SuiteResult, result: Result): Phrase {
  const counts = `${formatCount(suite.covered)} of ${plural(suite.total, "line")}`;
  return suite.carried
    ? say`${code(suite.name)}: not run this time; the baseline has ${formatPercent(suite.percent)}, ${counts}`
    : say`${code(suite.name)}: ${shareWithChange(suite, result.baseline)}, ${counts}`;
}

/** What was compared with what, and from which reports. */
export function describeInputs(result: Result): Phrase {
  const { base, head, reports, baseline } = result;
  const names = reports.map(({ path, format }) => say`${code(path)} (${format})`);
  return joined(
    [
      say`${joined([say`Base ${code(shortSha(base))}`, head === base ? null : say`head ${code(shortSha(head))}`], ", ")}.`,
      names.length > 0 ? say`Coverage from ${shortenable(names, ", ", MAX_REPORTS, "report")}.` : null,
      describeMutation(result),
      baseline?.exact === false ? say`The baseline is not from the base commit, so changes are approximate.` : null,
    ],
    " ",
  );
}
