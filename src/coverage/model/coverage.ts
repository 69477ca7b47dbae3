// Coverage as every later stage sees it, whatever format it came in.
import type { Count } from "../../model/percent.js";
import type { Lines, Notice } from "../../model/result.js";

export interface FunctionCoverage {
  name: string;
  /** Where it starts; null if the format does not say. */
  line: number | null;
  ran: boolean;
}

/** One file, merged over the reports that list it. Detail is built on demand, since most files need only totals. */
export interface FileCoverage {
  /** Repository-relative or, if it could not be resolved, as the report wrote it. */
  readonly path: string;
  /** A measure that the format lacks is 0 of 0. */
  readonly totals: { lines: Count; branches: Count; functions: Count };
  /** Null for a format that holds only totals. */
  lines(): Lines | null;
  functions(): FunctionCoverage[];
}

export type CoverageByPath = ReadonlyMap<string, FileCoverage>;

export interface ReportInfo {
  path: string;
  format: string;
  /** "" when its entry in `coverage-file` names none. */
  suite: string;
  modifiedAt: number;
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
  /** Which report paths were put on a file and why, as a phrase; null if none was. */
  explain(path: string): string | null;
}
