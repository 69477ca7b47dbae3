// Which notices a finding repeats. The JSON has both, and the views show the finding alone.
import { isFileFinding, keyOfPlace } from "../../model/findings.js";
import type { Finding, Notice } from "../../model/result.js";
import { countEach } from "../../util/collections.js";

/** The kind of finding that a notice comes with when it may hide untested code, where that is not its own id. */
const FINDING_KINDS = new Map([
  ["attributes-edited", "loosened-gate"],
  ["marker-added", "loosened-gate"],
  ["moved-to-generated", "loosened-gate"],
  ["commands-unmatched", "tests-unusable"],
  ["revert-unusable", "tests-unusable"],
  ["stale-report", "uncovered"],
]);

/** A notice, and whether what it tells of may hide untested code in this change. Such a one gets a finding. */
export interface Caveat extends Notice {
  hides?: boolean;
}

export const noticeOf = ({ hides: _, ...notice }: Caveat): Notice => notice;

export const findingKindOf = ({ id }: Notice): string => FINDING_KINDS.get(id) ?? id;

/** A notice and its finding share a kind and a place. If only some of several such notices have one, all stay. */
export function withoutFindings(notices: readonly Notice[], findings: readonly Finding[]): Notice[] {
  const keyOfNotice = (notice: Notice): string => keyOfPlace(findingKindOf(notice), notice.path, notice.line);
  const isOnWholeFile = (finding: Finding): boolean => isFileFinding(finding) && finding.ranges.length === 0;
  const found = countEach(
    findings.map((each) => keyOfPlace(each.kind, each.path, isOnWholeFile(each) ? null : each.line)),
  );
  const noted = countEach(notices.map(keyOfNotice));
  return notices.filter((notice) => (found.get(keyOfNotice(notice)) ?? 0) < (noted.get(keyOfNotice(notice)) ?? 0));
}
