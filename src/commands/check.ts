// `testwarden check`: the verdict on the working tree, with baselines and reports in files.
import { resolve } from "node:path";
import { readBaselineFile, writeBaselineFile } from "../baseline/file.js";
import { Origin } from "../git/fetch.js";
import { InputError } from "../model/errors.js";
import { kebabCase } from "../options/schema.js";
import { withRulesFor } from "../pipeline/base-rules.js";
import { localComparison } from "../pipeline/change.js";
import type { Run } from "../pipeline/check.js";
import { runCheck } from "../pipeline/check.js";
import type { Context } from "../pipeline/context.js";
import type { Links } from "../report/markdown/render.js";
import { writeOutput } from "./output-file.js";

export async function checkWorktree(context: Context): Promise<Run> {
  const { cwd, options } = context;
  const { baseline, saveBaseline } = options;
  const comparison = await localComparison(context);
  await new Origin(context.git, null).obtainFiles(comparison.base, comparison.head);
  const history =
    options.historyBranch === null
      ? null
      : await (await import("./history/local.js")).localHistory(context, comparison);
  const run = await runCheck(await withRulesFor(context, comparison), {
    comparison,
    findBaseline: baseline === null ? history?.findBaseline : () => readBaselineFile(resolve(cwd, baseline)),
  });
  run.result.notices.push(...((await history?.record(run)) ?? []));
  if (saveBaseline !== null) {
    const snapshot = run.snapshot();
    if (!snapshot)
      throw new InputError(
        "nothing-to-save",
        "There is neither coverage nor a metric to save as a baseline.",
        "Run the tests with coverage first, or name the report in `coverage-file`.",
      );
    await writeBaselineFile(resolve(cwd, saveBaseline), snapshot);
  }
  await writeReportFiles(context, run);
  return run;
}

export async function writeReportFiles(
  { cwd, options }: Context,
  { result, changes }: Run,
  links?: Links,
): Promise<void> {
  const renderers = {
    markdownFile: async () => `${(await import("../report/markdown/render.js")).renderMarkdown(result, { links })}\n`,
    htmlFile: async () => (await import("../report/html/render.js")).renderHtml(result, changes),
    badgeFile: async () => (await import("../report/badge.js")).renderBadge(result),
    mutationReportFile: async () =>
      (await import("../report/mutation-report.js")).renderMutationReport(result, changes),
  };
  for (const key of Object.keys(renderers) as (keyof typeof renderers)[]) {
    const name = options[key];
    if (name !== null) await writeOutput({ cwd }, kebabCase(key), name, await renderers[key]());
  }
}
