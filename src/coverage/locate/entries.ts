// The entries of `coverage-file`, taken apart.
import type { Options } from "../../options/schema.js";

export interface Entry {
  /** "" if it names none. */
  suite: string;
  mayBeAbsent: boolean;
  /** A path, glob or folder. */
  pattern: string;
}

/** `suite:path` or `suite?:path`. One letter before `:\` or `:/` is a Windows drive. */
const SUITE_PREFIX = /^(?![a-z]:[\\/])([\p{L}\p{N}_@][\p{L}\p{N}_@./ -]*?)\s*(\?)?:\s*(.+)$/iu;

export function parseEntry(entry: string): Entry {
  const [, suite = "", mark, pattern = entry] = SUITE_PREFIX.exec(entry) ?? [];
  return { suite, mayBeAbsent: mark !== undefined, pattern: pattern.replace(/^(["'])(.*)\1$/, "$2") };
}

/** The suites that `coverage-file` declares, whether or not their reports are there. */
export function namedSuites({ coverageFile }: Pick<Options, "coverageFile">): string[] {
  return [...new Set(coverageFile.map((entry) => parseEntry(entry).suite))].filter(Boolean);
}
