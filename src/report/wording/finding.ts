// What every view says about one finding, and about accepting it.
import { isFileFinding } from "../../model/findings.js";
import type { FileResult, Finding } from "../../model/result.js";
import { clip } from "../../util/text.js";
import { linesAt } from "./file.js";
import { code, joined, type Phrase, prose, say, small } from "./phrase.js";
import { located } from "./run.js";

const MAX_REASON_CHARACTERS = 300;

/** How the reader of a view can accept a finding. */
export type AcceptBy = "comment" | "input" | "flag";

/** For a view that has named the file, but not the function. */
export function describeInFile(finding: Finding): Phrase {
  // Other messages name their function themselves.
  const name = finding.kind === "survivor" && finding.function !== null ? code(finding.function) : null;
  return describeAt(finding, name);
}

/** For a view that has named the file and the function. */
export function describeInFunction(finding: Finding): Phrase {
  return describeAt(finding, null);
}

function describeAt({ path, ranges, message }: Finding, name: Phrase | null): Phrase {
  if (path === null || ranges.length === 0) return prose(message);
  return say`${joined([linesAt(path, ranges, "Line"), name], " in ")}: ${prose(message)}`;
}

/** For a view that has named nothing. */
export function describeFinding(finding: Finding): Phrase {
  return located(finding.message, finding);
}

/** Its id, behind the name of its check if it has one. */
export function describeId({ id, kind }: Finding): Phrase {
  return small(isFileFinding({ kind }) ? `(id ${id})` : `(${kind}, id ${id})`);
}

/**
 * A file's reason, if it adds coverage figures to its findings. In other cases a finding's message already is the
 * reason.
 */
export function describeShortfall(file: FileResult, findings: readonly Finding[]): Phrase | null {
  const hasGaps = findings.some(({ kind, ranges }) => kind === "uncovered" && ranges.length > 0);
  return hasGaps && file.decidedBy !== "revert" && file.decidedBy !== "mutation" ? prose(file.reason) : null;
}

/** Who accepted what, and why. */
export function describeAccepted(finding: Finding): Phrase {
  const { by = null, reason = "" } = finding.accepted ?? {};
  const why = reason === "" ? "" : `: “${clip(reason, MAX_REASON_CHARACTERS)}”`;
  const who = by === null ? say`through the ${code("accept")} option` : say`by ${code(by)}`;
  return say`${describeFinding(finding)} Accepted ${who}${why || "."} ${describeId(finding)}`;
}

export function describeHowToAccept(acceptBy: AcceptBy): Phrase {
  return acceptBy === "comment"
    ? say`If a finding is wrong, someone with write access can comment ${code("/testwarden accept ID reason")} and re-run the job.`
    : say`If a finding is wrong, a person can let it through with ${code(acceptBy === "flag" ? "--accept ID" : "accept: ID")}.`;
}
