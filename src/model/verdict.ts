import type { Result, Verdict } from "./result.js";

const SEVERITY: Record<Verdict, number> = { skip: 0, pass: 1, warning: 2, fail: 3 };

export function worstOf(verdicts: readonly Verdict[]): Verdict {
  return verdicts.reduce((worst, verdict) => (SEVERITY[verdict] > SEVERITY[worst] ? verdict : worst), "skip");
}

/** `verdict`, but no worse than `maxSeverity`. */
export function atWorst(verdict: Verdict, maxSeverity: Verdict): Verdict {
  return SEVERITY[verdict] > SEVERITY[maxSeverity] ? maxSeverity : verdict;
}

/** Whether a verdict blocks. A waiver stops it from blocking without changing it. GitHub's labels ignore case. */
export function outcomeOf(
  verdict: Verdict,
  { failOn, skipLabel }: { failOn: "fail" | "warning" | "never"; skipLabel: string | null },
  labels: readonly string[],
): Pick<Result, "passed" | "waiver"> {
  if (verdict !== "fail" && !(verdict === "warning" && failOn === "warning")) return { passed: true, waiver: null };
  if (failOn === "never") return { passed: true, waiver: { by: "fail-on" } };
  const label = labels.find((name) => name.toLowerCase() === skipLabel?.toLowerCase());
  return label ? { passed: true, waiver: { by: "skip-label", label } } : { passed: false, waiver: null };
}
