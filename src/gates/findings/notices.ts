// A notice never changes the verdict, so one that may hide untested code comes with a check, which is a finding.
// The JSON has both the notice and the finding. The views show only the finding.
import type { CheckName, KnownCheck } from "../../model/checks.js";
import { isFileFinding, keyOfPlace } from "../../model/findings.js";
import type { Finding, Notice } from "../../model/result.js";
import { countEach } from "../../util/collections.js";

/** The kind of the finding that repeats a notice, where that differs from the notice's id. */
const FINDING_KINDS = new Map<string, CheckName | "uncovered">([
  ["attributes-edited", "loosened-gate"],
  ["marker-added", "loosened-gate"],
  ["moved-to-generated", "loosened-gate"],
  ["revert-unusable", "tests-unusable"],
  ["stale-report", "uncovered"],
]);

/** A notice that may come with a check. */
export interface Caveat extends Notice {
  /** The check to raise, if the problem may hide untested code in this change. */
  check?: CheckName | null;
}

export const noticeOf = ({ check: _, ...notice }: Caveat): Notice => notice;

/** Every caveat becomes a notice. One that names a check also becomes that check, as a warning. */
export function judgeCaveats(caveats: readonly Caveat[]): { notices: Notice[]; checks: KnownCheck[] } {
  const checks = caveats.flatMap(({ check, id: _id, level: _level, message, ...place }): KnownCheck[] =>
    check ? [{ name: check, verdict: "warning", reason: message, ...place }] : [],
  );
  return { notices: caveats.map(noticeOf), checks };
}

const findingKindOf = ({ id }: Notice): string => FINDING_KINDS.get(id) ?? id;

/**
 * Drops each notice that a finding of the same kind and place repeats. If a place has more such notices than findings,
 * nothing tells which are repeated, so all stay.
 */
export function withoutFindings(notices: readonly Notice[], findings: readonly Finding[]): Notice[] {
  const keyOfNotice = (notice: Notice): string => keyOfPlace(findingKindOf(notice), notice.path, notice.line);
  const isOnWholeFile = (finding: Finding): boolean => isFileFinding(finding) && finding.ranges.length === 0;
  const found = countEach(
    findings.map((each) => keyOfPlace(each.kind, each.path, isOnWholeFile(each) ? null : each.line)),
  );
  const noted = countEach(notices.map(keyOfNotice));
  return notices.filter((notice) => (found.get(keyOfNotice(notice)) ?? 0) < (noted.get(keyOfNotice(notice)) ?? 0));
}
