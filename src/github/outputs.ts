// The Action's outputs. action.yml is generated from their descriptions.
import type { Result } from "../model/result.js";

export const OUTPUTS = {
  verdict: "`pass`, `warning`, `fail` or `skip`, whether or not it blocks. Empty if the step could not judge.",
  passed: "`false` if the verdict blocks or the step could not judge, and otherwise `true`.",
  "patch-coverage": "Percentage of the changed lines that ran. Empty if none was measured.",
  "project-coverage": "Percentage of all source lines that ran. Empty without coverage.",
  "baseline-coverage": "Project coverage at the base. Empty without a baseline.",
  "coverage-decreased": "`true` if project coverage is lower than at the base, and otherwise `false`.",
  "comment-id": "Id of the pull-request comment. Empty if there is none.",
  "report-file": "Path of the JSON report, in the form that `testwarden check --json` prints.",
};

export type Outputs = Record<keyof typeof OUTPUTS, string | number | boolean | null>;

export function outputsOf(result: Result, reportFile: string, commentId: number | null): Outputs {
  const { percent = null, basePercent = null } = result.project ?? {};
  return {
    verdict: result.verdict,
    passed: result.passed,
    "patch-coverage": result.patch.percent,
    "project-coverage": percent,
    "baseline-coverage": basePercent,
    "coverage-decreased": percent !== null && basePercent !== null && percent < basePercent,
    "comment-id": commentId,
    "report-file": reportFile,
  };
}
