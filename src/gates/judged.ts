// What passes between the stages that follow the patch analysis.
import type { FileChange } from "../git/model.js";
import type { SourceAnalysis, TestAnalysis } from "../patch/model.js";
import type { FileResult, Verdict } from "../result.js";

export interface ChangedSource {
  change: FileChange;
  analysis: SourceAnalysis;
}

/** A changed source with its verdict so far. The revert check and the model may amend `result`. */
export interface JudgedFile extends ChangedSource {
  result: FileResult;
  /** The worst verdict that a model may give it. At `skip`, no model is asked. */
  harshest: Verdict;
}

/** A test file that the change touches, whether or not in substance. */
export interface ChangedTest {
  change: FileChange;
  analysis: TestAnalysis;
}
