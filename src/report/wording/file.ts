// What every view says about one file: what is missing, what was shown, and what to do.
import { formatPercent, formatPoints, pointsBetween } from "../../model/percent.js";
import type { LineRange } from "../../model/ranges.js";
import { formatRange } from "../../model/ranges.js";
import type {
  ComparedShare,
  FileResult,
  Finding,
  Gap,
  Mutant,
  NamedRange,
  RelatedTest,
  Result,
  RevertOutcome,
} from "../../model/result.js";
import { clip } from "../../util/text.js";
import { describeSurvivor, survivorsOf } from "./mutants.js";
import { absentFile, code, fileAt, joined, type Phrase, prose, say, shortenable } from "./phrase.js";

/** Something in a file that wants a test. */
export interface MissingTest {
  kind: Gap["kind"] | "unnamed" | "unnoticed" | "survivor";
  function: string | null;
  /** A public function of which nothing ran, or that no test names. */
  whole: boolean;
  ranges: LineRange[];
  mutant?: Mutant;
}

const MAX_CASES_SHOWN = 3;
const MAX_CASE_CHARACTERS = 120;
/** The model stage shortens answers too, but a saved report may come from anywhere. */
const MAX_MODEL_CHARACTERS = 240;

const REVERT_OUTCOMES: Record<RevertOutcome, string> = {
  noticed: "A test fails without this change.",
  unnoticed: "The tests pass without this change.",
  inconclusive: "The revert check could not tell whether a test fails without this change.",
};

/** One entry per function and kind. Untested public functions come first, and untaken branches last. */
export function missesOf(file: FileResult): MissingTest[] {
  const misses = new Map<NamedRange | Mutant | string, MissingTest>();
  // If the lines right after a condition never ran, they are its untaken branch, so the condition is not listed too.
  const heads = new Set(file.gaps.filter(({ kind }) => kind === "uncovered").map(({ start }) => start - 1));
  for (const gap of file.gaps.filter(({ kind, start, end }) => kind !== "partial" || start < end || !heads.has(end))) {
    const owner = file.untestedFunctions.find(({ start, end }) => start <= gap.start && gap.end <= end);
    const key = owner ?? `${gap.kind} ${gap.function ?? ""}`;
    const miss = misses.get(key) ?? { ...gap, function: owner?.name ?? gap.function, whole: !!owner, ranges: [] };
    miss.ranges.push(gap);
    misses.set(key, miss);
  }
  const kind = file.lines ? "uncovered" : "unnamed";
  for (const named of file.untestedFunctions) {
    if (!misses.has(named)) misses.set(named, { kind, function: named.name, whole: true, ranges: [named] });
  }
  for (const mutant of survivorsOf(file)) {
    const ranges = [{ start: mutant.line, end: mutant.line }];
    misses.set(mutant, { kind: "survivor", function: null, whole: false, ranges, mutant });
  }
  // Lines that never ran, or a mutant that survives, say more exactly why no test notices a function.
  const exact = [...misses.values()].filter((miss) => miss.kind !== "partial").flatMap(({ ranges }) => ranges);
  for (const named of file.unnoticedFunctions ?? [])
    if (!exact.some(({ start, end }) => start <= named.end && named.start <= end))
      misses.set(named, { kind: "unnoticed", function: named.name, whole: false, ranges: [named] });
  const rank = (miss: MissingTest): number => (miss.whole ? 0 : miss.kind === "partial" ? 2 : 1);
  return [...misses.values()].sort((a, b) => rank(a) - rank(b));
}

/** Without ranges, the sentence names no line. */
export function describeMiss(path: string, miss: MissingTest): Phrase {
  const hasPlace = miss.ranges.length > 0;
  const place = hasPlace ? say` (${linesAt(path, miss.ranges)})` : [];
  if (miss.mutant) return describeSurvivor(miss.mutant, place);
  const name = miss.function === null ? null : code(miss.function);
  if (name && miss.kind === "unnoticed") return say`No test notices the change to ${name}${place}.`;
  if (name && miss.kind === "unnamed") return say`No test mentions the public function ${name}${place}.`;
  if (name && miss.whole) return say`Public function ${name}${place} never ran.`;
  const subject = joined([hasPlace ? linesAt(path, miss.ranges, "Line") : say`Changed code`, name], " in ");
  return miss.kind === "partial" ? say`${subject} ran with a branch never taken.` : say`${subject} never ran.`;
}

/** The misses that bear on no verdict, such as an untaken branch. @param findings Those on this file. */
export function minorMissesOf(file: FileResult, findings: readonly Finding[]): MissingTest[] {
  const starts = new Set(findings.map(({ ranges }) => ranges[0]?.start));
  return missesOf(file).filter(({ ranges }) => !starts.has(ranges[0]?.start));
}

/** What per-test coverage, the revert check and a model add to the reason. @param findings Those on this file. */
export function describeOpinions(file: FileResult, findings: readonly Finding[] = []): Phrase[] {
  const opinions: Phrase[] = [];
  const cases = new Set(file.tests.flatMap((test) => test.cases ?? []));
  const names = [...cases].map((id) => code(clip(id, MAX_CASE_CHARACTERS)));
  if (names.length > 0) opinions.push(say`Run by ${shortenable(names, ", ", MAX_CASES_SHOWN, "test")}.`);
  if (file.revert && !hasCloserCause(file)) {
    const outcome = file.unnoticedFunctions?.length
      ? "A test notices the rest of the change."
      : REVERT_OUTCOMES[file.revert];
    const isSaid = file.decidedBy === "revert" || findings.some(({ kind }) => kind === "unnoticed");
    opinions.push(joined([isSaid ? null : say`${outcome}`, prose(file.revertDetail ?? "")], " "));
  }
  if (file.ai) {
    const { model, verdict, confidence, reason, missingTest } = file.ai;
    const quoted = (words: string): Phrase => say`“${prose(clip(words, MAX_MODEL_CHARACTERS))}”`;
    const who = joined([model === null ? null : code(model), say`${verdict}, confidence ${confidence}`], ": ");
    opinions.push(say`The model (${who}) says: ${quoted(reason)}`);
    if (missingTest) opinions.push(say`The model suggests this test: ${quoted(missingTest)}`);
  }
  return opinions.filter((opinion) => opinion.length > 0);
}

/** Beside lines that never ran or a mutant that survives, what the revert check says of the whole file would only distract. */
function hasCloserCause(file: FileResult): boolean {
  const neverRan = file.verdict !== "pass" && file.gaps.some(({ kind }) => kind === "uncovered");
  return file.decidedBy !== "revert" && (neverRan || survivorsOf(file).length > 0);
}

/** The test file to extend or to create. */
export function describeNextStep({ suggestedTest }: FileResult): Phrase | null {
  if (!suggestedTest) return null;
  const { path, exists } = suggestedTest;
  return exists ? say`Add a test to ${fileAt(path)}` : say`Add a test file, such as ${absentFile(path)}`;
}

/** Background to a file's verdict, in short pieces. */
export function describeContext(file: FileResult, result: Result): Phrase {
  const { coverage, rule, oldPath, estimated } = file;
  return joined(
    [
      coverage && coverage.percent !== null ? say`whole file ${shareWithChange(coverage, result.baseline)}` : null,
      estimated ? say`lines counted from the source, not from a report` : null,
      rule === null ? null : say`rule ${code(rule)} asks for ${formatPercent(file.threshold)}`,
      oldPath === null ? null : say`renamed from ${absentFile(oldPath)}`,
    ],
    " · ",
  );
}

export function describeName({ path, status }: FileResult): Phrase {
  return status === "deleted" ? absentFile(path) : fileAt(path);
}

/** A test that may belong to the file, and why it is thought to. */
export function describeTest({ path, changed, edited, linked, evidence }: RelatedTest): Phrase {
  const tie = `${linked ? "linked" : "possibly related"}${evidence.length > 0 ? ` by ${evidence.join(", ")}` : ""}`;
  const state = changed ? "changed" : edited ? "edited without adding or tightening a test" : "unchanged";
  return say`${fileAt(path)}: ${state}, ${tie}`;
}

const MAX_RANGES = 6;

/**
 * `lines 4-6, 9`, each range with its place. The word is part of the first link, which would otherwise be too small to
 * click.
 */
export function linesAt(path: string, ranges: readonly LineRange[], word: "line" | "Line" = "line"): Phrase {
  const several = ranges.length > 1 || ranges.some(({ start, end }) => start !== end);
  const links = ranges.map(({ start, end }, index) => {
    const text = `${index > 0 ? "" : `${word}${several ? "s" : ""} `}${formatRange({ start, end })}`;
    return [{ text, place: { path, range: { start, end } } }];
  });
  return shortenable(links, ", ", MAX_RANGES, "range");
}

/** `72.5% (-1.2)`, or `72.5% (about -1.2)` against a baseline from another commit. */
export function shareWithChange({ percent, basePercent }: ComparedShare, baseline: Result["baseline"]): string {
  if (percent === null || basePercent === null) return formatPercent(percent);
  const points = formatPoints(pointsBetween(basePercent, percent));
  return `${formatPercent(percent)} (${baseline?.exact === false ? "about " : ""}${points})`;
}
