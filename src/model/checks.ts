// The names of the checks. A check is a verdict on the change as a whole, where a gate gives a verdict on one file.
import type { Check } from "./result.js";

/** Each name is released once it is here, and docs/gates.md describes it. */
export type CheckName =
  // The change weakens the tests, or the settings that judge it.
  | "removed-test"
  | "skipped-test"
  | "focused-test"
  | "test-without-assertion"
  | "weakened-assertion"
  | "ineffective-test"
  | "loosened-gate"
  // Test results.
  | "failed-tests"
  | "flaky-tests"
  | "test-not-run"
  | "tests-unusable"
  // Project coverage and metrics.
  | "project-threshold"
  | "file-threshold"
  | "new-file-threshold"
  | "max-project-drop"
  | "fail-on-decrease"
  | "require-baseline"
  | `metric:${string}`
  // A problem with the reports or the options may hide untested code.
  | "include-unmatched"
  | "tiny-threshold"
  | "old-report"
  | "no-coverage"
  | "report-skipped"
  | "unresolved-paths"
  | "ambiguous-paths"
  | "summary-only"
  | "unreadable-source";

/** A check that this release makes. In a Result the name is any string, since another release may have saved it. */
export interface KnownCheck extends Check {
  name: CheckName;
}
