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
  /**
   * The unnoticed functions that may be pure refactorings. If the whole file is unnoticed, this is all of them or none.
   */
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
  /** The model saw all of the change, and the full text of every test that might cover it. */
  sawEverything: boolean;
}

/** The outcome of running the old version of a removed or weakened test on the new code. */
export interface FormerTestFinding {
  stage: "former-test";
  path: string;
  flaw: TestFlaw;
  outcome: "passes" | "fails";
  /** A sentence about a mutant that the old version killed, and that the remaining tests miss. */
  lost?: string;
  /** The remaining tests kill every mutant that the old version killed. */
  losesNothing?: boolean;
}

export type StageFinding = RevertFinding | MutationFinding | FormerTestFinding | ModelFinding;

type Conclusion = Pick<FileResult, "verdict" | "reason" | "decidedBy">;

const UNNOTICED = {
  warning: ". Unless it is a refactoring, add a test that fails without it.",
  new: ". Add a test that fails without it.",
  fail: ", and `revert-verdict` asks for a test that fails without it.",
};

/** @param findings Those on this file. */
export function conclude(
  file: JudgedFile,
  findings: readonly StageFinding[],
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
  const isTestedRewrite = (found: NamedRange): boolean =>
    rewrites.some(({ start }) => start === found.start) && isFullyTested(found, file, mutants);
  const suspects = functions.filter((found) => !isTestedRewrite(found));
  const isRewrite = functions.length > 0 && suspects.length === 0;
  // Without coverage data the gate's verdict was a guess from which tests changed, so the revert check overrules it.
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
  // If the gate's verdict is already at least as bad, keep the gate's reason.
  if (!isSettled && worstOf([file.verdict, verdict]) === file.verdict) return undefined;
  const named = isRewrite ? functions : suspects;
  const change = outcome === "unnoticed" ? "this change" : `the change to ${codeList(named.map(({ name }) => name))}`;
  const isNew = named.length > 0 && !named.some(({ name }) => mentions(file.change.before, bareName(name)));
  const advice = UNNOTICED[revertVerdict === "fail" ? "fail" : isNew ? "new" : "warning"];
  return { verdict, reason: `The tests pass without ${change}${advice}`, decidedBy: "revert" };
}

/**
 * Leaves out functions that were extracted from existing lines. They have no mutants, so their callers are judged
 * instead.
 */
function withoutExtracted({ change, analysis: { functions, executable } }: JudgedFile): readonly NamedRange[] {
  const isExtracted = ({ name, start, end }: NamedRange): boolean =>
    end > start && !anyWithin(executable, { start: start + 1, end }) && !mentions(change.before, bareName(name));
  return functions.every(isExtracted) ? functions : functions.filter((found) => !isExtracted(found));
}

/**
 * Whether the tests take every branch of a function's changed code and kill all its mutants. It needs at least one
 * mutant.
 */
function isFullyTested(found: NamedRange, { lines }: JudgedFile, mutants: readonly Mutant[]): boolean {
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

/** A pull request can contain a prompt injection, so the model's influence on the verdict is limited here. */
function verdictByModel(file: JudgedFile, { opinion, sawEverything }: ModelFinding, isConfident: boolean): Verdict {
  const { verdict } = opinion;
  // Coverage shows that lines never ran, so the model can at best soften the failure to a warning.
  if (file.gate === "unlinked-low") return verdict === "pass" && isConfident ? "warning" : file.verdict;
  if (verdict === file.verdict) return verdict;
  return isConfident && sawEverything ? atWorst(verdict, file.maxSeverity) : "warning";
}

function suggestionAfter({ suggestedTest, tests }: JudgedFile, verdict: Verdict): FileResult["suggestedTest"] {
  if (verdict === "pass") return null;
  const linked = tests.find((test) => test.linked);
  return suggestedTest ?? (linked ? { path: linked.path, exists: true } : null);
}
