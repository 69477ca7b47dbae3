// What a finding does to a file's verdict.
import type { FileResult } from "../../model/result.js";
import { worstOf } from "../../model/verdict.js";
import type { Options } from "../../options/schema.js";
import type { Finding } from "./search.js";

const UNNOTICED = {
  warn: "The tests pass without this change. That is right for a refactoring; otherwise add a test that fails without it.",
  fail: "The tests pass without this change, and `revert-verdict` asks for a test that fails without it.",
};

export function amend(result: FileResult, { outcome, detail }: Finding, options: Options): FileResult {
  const amended = { ...result, revert: outcome, revertDetail: detail };
  if (outcome === "unnoticed") {
    const verdict = options.revertVerdict === "fail" ? "fail" : "warning";
    // A file that is already in as much trouble keeps the reason that says why.
    if (worstOf([result.verdict, verdict]) === result.verdict) return amended;
    const linked = result.tests.find((test) => test.linked);
    const suggestedTest = result.suggestedTest ?? (linked ? { path: linked.path, exists: true } : null);
    return { ...amended, verdict, reason: UNNOTICED[options.revertVerdict], suggestedTest };
  }
  // Without coverage data the gates could only guess from which tests changed.
  if (outcome === "noticed" && result.lines === null && result.gate !== "removal")
    return { ...amended, verdict: "pass", reason: "A test fails without this change.", suggestedTest: null };
  return amended;
}
