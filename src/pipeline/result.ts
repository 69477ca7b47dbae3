// Puts the stages' findings together as the Result.
import type { Coverage } from "../coverage/model/coverage.js";
import { countOf } from "../gates/file/gates.js";
import type { Assessment } from "../gates/project/assess.js";
import type { Comparison } from "../git/diff.js";
import { shareOf, sumCounts } from "../model/percent.js";
import type { Check, Notice, Result } from "../model/result.js";
import { outcomeOf, worstOf } from "../model/verdict.js";
import type { Options } from "../options/schema.js";
import type { JudgedFile } from "../patch/judged.js";

interface Findings {
  options: Options;
  comparison: Comparison;
  labels: readonly string[];
  coverage: Coverage | null;
  files: readonly JudgedFile[];
  whole: Assessment;
  checks: readonly Check[];
  notices: readonly Notice[];
}

export function resultOf({ options, comparison, labels, coverage, whole, ...found }: Findings): Result {
  const files = found.files.map(({ result }) => ({ ...result, coverage: whole.fileCoverage(result.path) }));
  const checks = [...whole.checks, ...found.checks];
  const verdict = worstOf([...files, ...checks].map((finding) => finding.verdict));
  return {
    version: 1,
    verdict,
    ...outcomeOf(verdict, options, labels),
    label: options.label,
    base: comparison.base,
    head: comparison.head,
    patch: shareOf(sumCounts(files.flatMap(({ lines }) => (lines ? countOf(lines) : [])))),
    project: whole.project,
    baseline: whole.baseline,
    suites: whole.suites,
    reports: coverage?.reports.map(({ path, format }) => ({ path, format })) ?? [],
    files,
    lostCoverage: whole.lostCoverage,
    checks,
    notices: [...found.notices, ...whole.notices],
  };
}
