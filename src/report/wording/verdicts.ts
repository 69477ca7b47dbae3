// How verdicts are named and ordered in every view.
import type { FileResult, Result, Verdict } from "../../model/result.js";
import { worstOf } from "../../model/verdict.js";
import { compareText } from "../../util/text.js";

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
