// What passes between the stages that follow the gates.
import type { FileResult, Verdict } from "../model/result.js";
import type { ChangedSource } from "./model.js";

/** A changed source with its verdict so far. The revert check and the model may amend `result`. */
export interface JudgedFile extends ChangedSource {
  result: FileResult;
  /** The worst verdict that a model may give it. At `skip`, no model is asked. */
  maxSeverity: Verdict;
}
