// Questions that every part asks about findings.
import { groupBy } from "../util/collections.js";
import type { Finding, Result } from "./result.js";

const FILE_KINDS = ["uncovered", "no-tests", "unnoticed", "survivor"];

/** Whether a finding is one of the reasons for a changed source's verdict. Any other finding comes from a check. */
export const isFileFinding = ({ kind }: Pick<Finding, "kind">): boolean => FILE_KINDS.includes(kind);

/** Equal for a finding and for the check or notice that it comes from. */
export const keyOfPlace = (kind: string, path?: string | null, line?: number | null): string =>
  JSON.stringify([kind, path ?? null, line ?? null]);

/** The findings that nobody has accepted, most important first. */
export const openFindings = ({ findings = [] }: Pick<Result, "findings">): Finding[] =>
  findings.filter(({ accepted }) => accepted === null);

export const acceptedFindings = ({ findings = [] }: Pick<Result, "findings">): Finding[] =>
  findings.filter(({ accepted }) => accepted !== null);

/** Looks up the findings of a changed source, in their order. */
export function findingsByFile(findings: readonly Finding[] = []): (path: string) => Finding[] {
  const byPath = groupBy(findings.filter(isFileFinding), ({ path }) => path);
  return (path) => byPath.get(path) ?? [];
}
