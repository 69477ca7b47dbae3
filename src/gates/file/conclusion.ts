// From a file's gate and the stages' findings to its final verdict, its wording and its entry in the Result.
import { MAX_TESTS_SHOWN } from "../../matching/matcher.js";
import { bareName } from "../../matching/names.js";
import { anyWithin, within } from "../../model/ranges.js";
import type { FileResult, ModelOpinion, Mutant, NamedRange, RevertOutcome, Verdict } from "../../model/result.js";
import { atWorst, worstOf } from "../../model/verdict.js";
import type { Options } from "../../options/schema.js";
import type { TestFlaw } from "../../patch/tests/model.js";
import { codeList, mentions } from "../../util/text.js";
import type { JudgedFile } from "./judge.js";

export interface RevertFinding {
  stage: "revert";
  path: string;
  outcome: RevertOutcome;
  /** Which tests ran and how the file was reverted, or why nothing was shown. */
  detail: string | null;
  /** In a noticed file. */
  unnoticedFunctions?: NamedRange[];
  /** The unnoticed functions of which nothing suggests that they behave otherwise. In an unnoticed file, all or none. */
  rewrites?: readonly NamedRange[];
}

export interface MutationFinding {
  stage: "mutation";
  path: string;
  mutants: Mutant[];
}

export interface ModelFinding {
  stage: "ai";
  path: string;
  opinion: ModelOpinion;
  /** The model saw all of the change, and all of every test that could vouch for it. */
  sawEverything: boolean;
}

/** What a removed or weakened test, as it was, says of the new code. */
export interface FormerTestFinding {
  stage: "former-test";
  path: string;
  flaw: TestFlaw;
  outcome: "passes" | "fails";
  /** A sentence on a mutant that it killed, and that today's tests miss. */
  lost?: string;
  /** Today's tests kill every mutant that it killed. */
  losesNothing?: boolean;
}

export type Finding = RevertFinding | MutationFinding | FormerTestFinding | ModelFinding;

type Conclusion = Pick<FileResult, "verdict" | "reason" | "decidedBy">;

const UNNOTICED = {
  warning: ". Unless it is a refactoring, add a test that fails without it.",
  new: ". Add a test that fails without it.",
  fail: ", and `revert-verdict` asks for a test that fails without it.",
};

/** @param findings Those on this file. */
export function conclude(
  file: JudgedFile,
  findings: readonly Finding[],
  options: Options,
): Omit<FileResult, "coverage"> {
  const { change, gate, lines, estimated, gaps, untestedFunctions, threshold, rule, tests } = file;
  const revert = findings.find((finding) => finding.stage === "revert");
  const model = findings.find((finding) => finding.stage === "ai");
  const mutants = findings.find((finding) => finding.stage === "mutation")?.mutants ?? [];
  const earlier = (revert && byRevert(file, revert, mutants, options)) ?? (model && byModel(file, model, options));
  const byStage = byMutation(earlier?.verdict ?? file.verdict, mutants, options) ?? earlier;
  const { verdict, reason, decidedBy } = byStage ?? { ...file, decidedBy: "gate" };
  return {
    path: change.path,
    oldPath: change.oldPath,
    status: change.status,
    gate,
    verdict,
    reason,
    decidedBy,
    lines,
    estimated,
    gaps,
    untestedFunctions,
    threshold,
    rule,
    tests: tests.slice(0, MAX_TESTS_SHOWN),
    suggestedTest: byStage ? suggestionAfter(file, verdict) : file.suggestedTest,
    revert: revert?.outcome ?? null,
    revertDetail: revert?.detail ?? null,
    unnoticedFunctions: revert?.unnoticedFunctions ?? [],
    mutants,
    ai: model?.opinion ?? null,
  };
}

function byRevert(
  file: JudgedFile,
  finding: RevertFinding,
  mutants: readonly Mutant[],
  { revertVerdict }: Options,
): Conclusion | undefined {
  const { outcome, unnoticedFunctions = [], rewrites = [] } = finding;
  const functions = outcome === "unnoticed" ? withoutExtracted(file) : unnoticedFunctions;
  const isHeld = (found: NamedRange): boolean =>
    rewrites.some(({ start }) => start === found.start) && isHeldByTests(found, file, mutants);
  const suspects = functions.filter((found) => !isHeld(found));
  const isRewrite = functions.length > 0 && suspects.length === 0;
  // Without coverage data the gates could only guess from which tests changed.
  const isSettled = (outcome === "noticed" || isRewrite) && file.lines === null && file.gate !== "removal";
  if (isRewrite && revertVerdict !== "fail") {
    const reason = `The tests pass without the change to ${codeList(functions.map(({ name }) => name))}, but they kill every mutant of it, so it is probably a well-tested refactoring.`;
    return isSettled || file.verdict === "pass" ? { verdict: "pass", reason, decidedBy: "revert" } : undefined;
  }
  if (outcome !== "unnoticed" && functions.length === 0)
    return isSettled
      ? { verdict: "pass", reason: "A test fails without this change.", decidedBy: "revert" }
      : undefined;

  const verdict = revertVerdict === "fail" && !isRewrite ? "fail" : "warning";
  // A file whose verdict is already as bad keeps the reason that says why.
  if (!isSettled && worstOf([file.verdict, verdict]) === file.verdict) return undefined;
  const named = isRewrite ? functions : suspects;
  const change = outcome === "unnoticed" ? "this change" : `the change to ${codeList(named.map(({ name }) => name))}`;
  const isNew = named.length > 0 && !named.some(({ name }) => mentions(file.change.before, bareName(name)));
  const advice = UNNOTICED[revertVerdict === "fail" ? "fail" : isNew ? "new" : "warning"];
  return { verdict, reason: `The tests pass without ${change}${advice}`, decidedBy: "revert" };
}

/** A new function around lines that were there before has no mutants. The code that now calls it answers for it. */
function withoutExtracted({ change, analysis: { functions, executable } }: JudgedFile): readonly NamedRange[] {
  const isExtracted = ({ name, start, end }: NamedRange): boolean =>
    end > start && !anyWithin(executable, { start: start + 1, end }) && !mentions(change.before, bareName(name));
  return functions.every(isExtracted) ? functions : functions.filter((found) => !isExtracted(found));
}

/** The tests take every branch of a function's changed code, and kill every mutant of it, of which there is one at least. */
function isHeldByTests(found: NamedRange, { lines }: JudgedFile, mutants: readonly Mutant[]): boolean {
  const statuses = mutants.filter(({ line }) => within([found], line)).map(({ status }) => status);
  const isMissed = [...(lines?.uncovered ?? []), ...(lines?.partial ?? [])].some((line) => within([found], line));
  return !isMissed && statuses.includes("killed") && !statuses.includes("survived") && !statuses.includes("skipped");
}

function byMutation(soFar: Verdict, mutants: readonly Mutant[], { mutation }: Options): Conclusion | undefined {
  const verdict = mutation === "fail" ? "fail" : "warning";
  if (worstOf([soFar, verdict]) === soFar || !mutants.some(({ status }) => status === "survived")) return undefined;
  return { verdict, reason: "The tests would not catch every mistake in this change.", decidedBy: "mutation" };
}

function byModel(file: JudgedFile, finding: ModelFinding, options: Options): Conclusion | undefined {
  const verdict = verdictByModel(file, finding, finding.opinion.confidence >= options.aiConfidenceThreshold);
  if (verdict === file.verdict) return undefined;
  return { verdict, reason: `${file.reason} The model's opinion makes this a ${verdict}.`, decidedBy: "ai" };
}

/** The pull request can steer the model, so these limits on its say are the defence. */
function verdictByModel(file: JudgedFile, { opinion, sawEverything }: ModelFinding, isConfident: boolean): Verdict {
  const { verdict } = opinion;
  // Missed lines were measured, so no opinion makes them a pass.
  if (file.gate === "unlinked-low") return verdict === "pass" && isConfident ? "warning" : file.verdict;
  if (verdict === file.verdict) return verdict;
  return isConfident && sawEverything ? atWorst(verdict, file.maxSeverity) : "warning";
}

function suggestionAfter({ suggestedTest, tests }: JudgedFile, verdict: Verdict): FileResult["suggestedTest"] {
  if (verdict === "pass") return null;
  const linked = tests.find((test) => test.linked);
  return suggestedTest ?? (linked ? { path: linked.path, exists: true } : null);
}
