// A check of the working tree, with baselines and reports in files: what the command line and the library run.
import { resolve } from "node:path";
import { readBaselineFile, writeBaselineFile } from "../baseline/file.js";
import { InputError } from "../model/errors.js";
import { localComparison } from "../pipeline/change.js";
import { runCheck } from "../pipeline/check.js";
import type { Project } from "../pipeline/context.js";
import type { Run } from "../pipeline/run.js";
import { writeReportFiles } from "./report-files.js";

export async function checkWorktree(project: Project): Promise<Run> {
  const { cwd, options } = project;
  const { baseline, saveBaseline } = options;
  const run = await runCheck(project, {
    findComparison: () => localComparison(project),
    findBaseline: baseline === null ? undefined : () => readBaselineFile(resolve(cwd, baseline)),
  });
  if (saveBaseline !== null) {
    const snapshot = run.snapshot();
    if (!snapshot)
      throw new InputError(
        "nothing-to-save",
        "There is no coverage to save as a baseline.",
        "Run the tests with coverage first, or name the report in `coverage-file`.",
      );
    await writeBaselineFile(resolve(cwd, saveBaseline), snapshot);
  }
  await writeReportFiles(project, run);
  return run;
}
