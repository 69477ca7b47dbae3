// What a change to one test file amounts to.
import { addedLines } from "../git/hunks.js";
import type { FileChange } from "../git/model.js";
import { linesOf } from "../text/decode.js";
import type { TestAnalysis } from "./model.js";

export async function analyseTest(change: FileChange): Promise<TestAnalysis> {
  const lines = linesOf(change.after);
  const addedCode = addedLines(change.hunks)
    .map((line) => lines[line - 1])
    .join("\n");
  return { changedInSubstance: addedCode.trim() !== "", addedCode, flaws: [] };
}
