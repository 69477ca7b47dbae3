// Coverage as every later stage sees it, whatever format it came in.
import type { InputError } from "../../model/errors.js";
import type { Count } from "../../model/percent.js";
import type { Lines, Notice } from "../../model/result.js";

export interface FunctionCoverage {
  name: string;
  /** Where it starts; null if the format does not say. */
  line: number | null;
  ran: boolean;
}

/** A stretch of code. Columns count from 0, and the last is exclusive. */
export type Span = [firstLine: number, firstColumn: number, lastLine: number, lastColumn: number];

/** One file, merged over the reports that list it. Detail is built on demand, since most files need only totals. */
export interface FileCoverage {
  /** Repository-relative or, if it could not be resolved, as the report wrote it. */
  readonly path: string;
  /** A measure that the format lacks is 0 of 0. */
  readonly totals: { lines: Count; branches: Count; functions: Count };
  /** Null for a format that holds only totals. */
  lines(): Lines | null;
  functions(): FunctionCoverage[];
  /** By line. */
  branches(): ReadonlyMap<number, Count>;
  /** For each run that entered the file, the blocks and branch arms that it missed, where its format gives columns. */
  missedSpans(): (readonly Span[])[];
}

export type CoverageByPath = ReadonlyMap<string, FileCoverage>;

export interface ReportInfo {
  path: string;
  format: string;
  /** "" when its entry in `coverage-file` names none. */
  suite: string;
  modifiedAt: number;
}

export interface SkippedReport {
  path: string;
  error: InputError;
}

export interface Coverage {
  readonly reports: readonly ReportInfo[];
  /** The repository's files, merged over all suites. */
  readonly files: CoverageByPath;
  /** The same per suite; reports without a suite are under "". */
  readonly suites: ReadonlyMap<string, CoverageByPath>;
  /** Repository files that a report path fits no better than another file. They have no data, but may well have run. */
  readonly ambiguous: ReadonlySet<string>;
  readonly notices: readonly Notice[];
  /** Whether a file is in no report, while a report has an unresolved path with the same file name. */
  mayBeMisplaced(path: string): boolean;
  /** The reports were discovered, not named in `coverage-file`. */
  readonly discovered: boolean;
  /** The reports that were found but cannot be used. */
  readonly skipped: readonly SkippedReport[];
  /** What each report that lists a file says of it. */
  byReport(path: string): { report: ReportInfo; file: FileCoverage }[];
  /** The same coverage, but the given reports count only for files that no other report lists. */
  superseding(reports: ReadonlySet<string>): Coverage;
  /** A phrase that says which report paths resolved to a file, and why. Null if none did. */
  explain(path: string): string | null;
}
