// The verdict in a few words, and how verdicts are shown and ordered in every view.
import { acceptedFindings } from "../../model/findings.js";
import type { FileResult, Gate, Result, Verdict } from "../../model/result.js";
import { worstOf } from "../../model/verdict.js";
import { clip, compareText, formatCount, listOf, plural } from "../../util/text.js";
import { code, type Phrase, say } from "./phrase.js";
import { summariseFindings } from "./reasons.js";

/** Four shapes, so that colour is never the only sign. */
export const VERDICT_ICONS: Record<Verdict, string> = { fail: "❌", warning: "⚠️", pass: "✅", skip: "➖" };

export function needsAttention({ verdict }: { verdict: Verdict }): boolean {
  return verdict === "fail" || verdict === "warning";
}

/** The verdict as it bears on merging: a waived failure shows as a warning, and a warning that blocks as a failure. */
export function toneOf({ verdict, passed }: Pick<Result, "verdict" | "passed">): Verdict {
  if (!passed) return "fail";
  return verdict === "fail" ? "warning" : verdict;
}

/** Sorts the worst first. */
export function byVerdict(a: { verdict: Verdict }, b: { verdict: Verdict }): number {
  if (a.verdict === b.verdict) return 0;
  return worstOf([a.verdict, b.verdict]) === a.verdict ? -1 : 1;
}

/** By verdict, then by how much changed code never ran. */
export function worstFirst(files: readonly FileResult[]): FileResult[] {
  const missed = (file: FileResult): number => file.lines?.uncovered.length ?? 0;
  return files.toSorted((a, b) => byVerdict(a, b) || missed(b) - missed(a) || compareText(a.path, b.path));
}

const NEEDS_NO_TEST: Gate[] = ["deleted", "inert", "removal", "no-code", "refactoring"];

const MAX_LABEL_CHARACTERS = 80;

export function labelName(label: string): Phrase {
  return code(clip(label, MAX_LABEL_CHARACTERS));
}

export function labelledHeadline(result: Result): Phrase {
  return result.label === null ? say`${headlineOf(result)}` : say`${labelName(result.label)}: ${headlineOf(result)}`;
}

/**
 * The most important findings or, for a passing change, what the tests proved. The text is all our own, so it is safe
 * anywhere.
 */
export function headlineOf(result: Result): string {
  if (needsAttention(result)) return `${capitalised(summariseFindings(result))}${result.waiver ? " (waived)" : ""}`;
  const accepted = acceptedFindings(result).length;
  if (accepted > 0) return `Passed with ${plural(accepted, "accepted finding")}`;
  const passing = result.files.filter((file) => file.verdict === "pass");
  if (passing.length > 0) return describeProof(result, passing);
  return result.files.every((file) => NEEDS_NO_TEST.includes(file.gate))
    ? "Nothing in this change needs a test"
    : "No changed code was measured";
}

const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** Says whichever of these was shown: the code ran, the tests fail without it, and they kill its mutants. */
function describeProof({ patch, mutation }: Result, passing: readonly FileResult[]): string {
  const needed = passing.filter((file) => file.revert === "noticed" && !file.unnoticedFunctions?.length).length;
  const isAllNeeded = needed === passing.length;
  const hasRun = passing.every((file) => file.gate === "covered");
  const caught = mutation ? mutation.killed + mutation.timeout : 0;
  const planned = mutation ? caught + mutation.survived + mutation.skipped : 0;
  const share = caught < planned ? `${formatCount(caught)} of ` : caught > 1 ? "all " : "";
  const proofs = [
    hasRun && `ran ${patch.covered < patch.total ? "enough of " : ""}the changed code`,
    isAllNeeded && `fail without ${hasRun ? "it" : "this change"}`,
    !isAllNeeded && needed > 0 && `notice the change in ${needed} of ${plural(passing.length, "file")}`,
    caught > 0 && `caught ${share}${plural(planned, "mutant")}`,
  ].flatMap((proof) => proof || []);
  if (hasRun || isAllNeeded) return `Tests ${listOf(proofs)}`;
  // Without coverage data, the gates show only that tests changed too.
  return `This change comes with tests${proofs.length > 0 ? `, which ${listOf(proofs)}` : ""}`;
}
