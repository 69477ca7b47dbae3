// The verdict in a few words, and how verdicts are shown and ordered in every view.
import type { FileResult, Gate, Result, Verdict } from "../../model/result.js";
import { worstOf } from "../../model/verdict.js";
import { clip, compareText, plural } from "../../util/text.js";
import { code, type Phrase, say } from "./phrase.js";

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

/** The text is all our own, so it is safe anywhere. */
export function headlineOf(result: Result): string {
  const { verdict, waiver } = result;
  if (verdict === "fail" || verdict === "warning") return `${problemsOf(result, verdict)}${waiver ? " (waived)" : ""}`;
  const passing = result.files.filter((file) => file.verdict === "pass");
  if (passing.length > 0) {
    // Without coverage data, all that was shown is that tests changed too.
    if (passing.some((file) => file.gate !== "covered")) return "This change comes with tests";
    return `Tests ran ${result.patch.covered < result.patch.total ? "enough of " : ""}the changed code`;
  }
  return result.files.every((file) => NEEDS_NO_TEST.includes(file.gate))
    ? "Nothing in this change needs a test"
    : "No changed code was measured";
}

function problemsOf(result: Result, verdict: Extract<Verdict, "fail" | "warning">): string {
  const files = result.files.filter((file) => file.verdict === verdict).length;
  const checks = result.checks.filter((check) => check.verdict === verdict).length;
  const problems =
    verdict === "fail"
      ? [`${plural(files, "file needs", "files need")} tests`, `${plural(checks, "check")} failed`]
      : [`${plural(files, "file")} may need tests`, `${plural(checks, "check needs", "checks need")} a look`];
  return problems.slice(files > 0 ? 0 : 1, checks > 0 ? 2 : 1).join(" and ");
}
