// Arranges findings for reading: by file and then by function, each where its most important finding stands.
import { isFileFinding } from "../../model/findings.js";
import type { FileResult, Finding } from "../../model/result.js";
import { groupBy } from "../../util/collections.js";

type Findings = [Finding, ...Finding[]];

/** The findings on one changed source or, without a `file`, the one finding of a check. */
export interface Block {
  file: FileResult | undefined;
  findings: Findings;
}

export function blocksOf(findings: readonly Finding[], files: readonly FileResult[]): Block[] {
  const fileAt = new Map<string | null, FileResult>(files.map((file) => [file.path, file]));
  const fileOf = (finding: Finding): FileResult | undefined =>
    isFileFinding(finding) ? fileAt.get(finding.path) : undefined;
  const groups = groupBy(findings, (finding) => fileOf(finding) ?? finding);
  return [...groups.values()].map((own) => ({ file: fileOf(own[0]), findings: own }));
}

/** A finding outside any function stands alone. */
export function groupByFunction(findings: readonly Finding[]): Findings[] {
  return [...groupBy(findings, (finding) => finding.function ?? finding).values()];
}
