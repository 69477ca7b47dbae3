// Which of a file's changed lines ran, by the reports and by the options on missing coverage and partial lines.
import type { Lines, Verdict } from "../../model/result.js";
import type { Options } from "../../options/schema.js";
import type { SourceAnalysis } from "../../patch/model.js";

/**
 * Whether the reports list a file. It is `omitted` if they list other files of its language in its source root, so that
 * probably no test loads it. It is `out-of-reach` if they list none, so that they say nothing about it.
 */
export type Listing = "listed" | "omitted" | { excludedBy: string } | "out-of-reach" | "ambiguous" | "no-reports";

export interface LineEvidence {
  /** Null without coverage data. */
  lines: Lines | null;
  estimated: boolean;
  /**
   * Why the report must be from another version of the file, as a clause. `lines` is then estimated from the syntax.
   */
  stale: string | null;
  /** Why there is no data, as the start of a sentence. */
  absence: string;
  /** The verdict that `missing-coverage` dictates. */
  forcedVerdict: Verdict | null;
  /** The worst verdict that the gates, or a model, may give. */
  maxSeverity: Verdict;
}

const ABSENCES: Record<Extract<Listing, string>, string> = {
  listed: "The report gives only totals for this file",
  omitted: "No report lists this file",
  "out-of-reach": "No report measures this file",
  ambiguous: "The report's path for this file fits another file just as well",
  "no-reports": "There is no coverage data",
};

export function lineEvidence(
  { measured, executable, stale }: Pick<SourceAnalysis, "measured" | "executable" | "stale">,
  listing: Listing,
  { partialLines, missingCoverage }: Pick<Options, "partialLines" | "missingCoverage">,
): LineEvidence {
  const noData: LineEvidence = {
    lines: null,
    estimated: false,
    stale: null,
    absence:
      typeof listing === "string" ? ABSENCES[listing] : `\`${listing.excludedBy}\` leaves this file out of coverage`,
    forcedVerdict: null,
    maxSeverity: "fail",
  };
  const unmeasurable: LineEvidence = {
    ...noData,
    absence: "Coverage does not measure the changed lines",
    maxSeverity: "warning",
  };
  const neverRan = { covered: [], uncovered: executable, partial: [] };
  if (stale) return executable.length > 0 ? { ...noData, lines: neverRan, estimated: true, stale } : unmeasurable;
  if (measured) {
    if (measured.covered.length + measured.uncovered.length === 0) return unmeasurable;
    return { ...noData, lines: partialLines === "uncovered" ? withPartialAsMissed(measured) : measured };
  }
  if (listing === "listed" || listing === "ambiguous" || listing === "no-reports") return noData;
  if (missingCoverage === "skip") return { ...noData, forcedVerdict: "skip", maxSeverity: "skip" };
  if (typeof listing !== "string") return { ...noData, maxSeverity: "warning" };
  if (missingCoverage === "auto" && listing === "out-of-reach") return noData;
  // Many coverage tools leave out a file that holds only constants.
  if (executable.length === 0) return unmeasurable;
  const forcedVerdict = ({ auto: null, fail: "fail", warn: "warning" } as const)[missingCoverage];
  return { ...noData, lines: neverRan, estimated: true, forcedVerdict, maxSeverity: forcedVerdict ?? "fail" };
}

function withPartialAsMissed({ covered, uncovered, partial }: Lines): Lines {
  const missed = new Set(partial);
  return {
    covered: covered.filter((line) => !missed.has(line)),
    uncovered: [...uncovered, ...partial].sort((a, b) => a - b),
    partial,
  };
}
