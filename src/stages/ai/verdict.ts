// How far a model's opinion may move a verdict. The pull request can steer the model, so these limits are the defence.
import type { FileResult, Gate, ModelOpinion, Verdict } from "../../model/result.js";
import { atWorst } from "../../model/verdict.js";
import type { Options } from "../../options/schema.js";
import type { JudgedFile } from "../../patch/judged.js";
import type { Question } from "./batch.js";

/** The gates that leave a file open, each with its own verdict, in the order in which an opinion is worth most. */
const OPEN_GATES: readonly [Gate, Verdict][] = [
  ["unlinked-low", "fail"],
  ["tests-unlinked", "warning"],
  ["tests-changed", "pass"],
];

/** Not open: a file whose verdict an option has set, or that the revert check has measured. */
export function openFiles(files: readonly JudgedFile[], { missingCoverage }: Options): JudgedFile[] {
  const isSettled = ({ revert, estimated }: FileResult): boolean =>
    revert === "noticed" || revert === "unnoticed" || (estimated && missingCoverage !== "auto");
  return OPEN_GATES.flatMap(([gate, verdict]) =>
    files.filter(({ result }) => result.gate === gate && result.verdict === verdict && !isSettled(result)),
  );
}

export function withOpinion(question: Question, opinion: ModelOpinion, confidenceThreshold: number): FileResult {
  const { result } = question.file;
  const verdict = verdictOf(question, opinion, opinion.confidence >= confidenceThreshold);
  if (verdict === result.verdict) return { ...result, ai: opinion };
  const linked = result.tests.find((test) => test.linked);
  const suggestedTest = result.suggestedTest ?? (linked ? { path: linked.path, exists: true } : null);
  return {
    ...result,
    verdict,
    reason: `${result.reason} The model's opinion makes this a ${verdict}.`,
    suggestedTest: verdict === "pass" ? null : suggestedTest,
    ai: opinion,
  };
}

/** A warning is always within reach. A pass or a fail that the gate did not give has to be earned. */
function verdictOf({ file, isWhole }: Question, { verdict }: ModelOpinion, isSure: boolean): Verdict {
  const { result, maxSeverity } = file;
  if (verdict === "fail" && !isSure) return "warning";
  if (verdict === result.verdict) return verdict;
  if (!isSure || !isWhole) return "warning";
  // Missed lines were measured, and no opinion outweighs that.
  if (verdict === "pass" && result.gate === "unlinked-low") return "warning";
  return atWorst(verdict, maxSeverity);
}
