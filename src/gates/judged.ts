// What passes between the stages that follow the patch analysis.
import type { FileChange } from "../git/model.js";
import type { SourceAnalysis, TestAnalysis } from "../patch/model.js";
import type { FileResult } from "../result.js";

/** A changed source with its verdict so far. The revert check and the model may amend `result`. */
export interface JudgedFile {
  change: FileChange;
  analysis: SourceAnalysis;
  result: FileResult;
}

/** A test file that the change touches, whether or not in substance. */
export interface ChangedTest {
  change: FileChange;
  analysis: TestAnalysis;
}
