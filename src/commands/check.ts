// `testwarden check`: the verdict on the working tree, with baselines and reports in files.
import { resolve } from "node:path";
import { readBaselineFile, writeBaselineFile } from "../baseline/file.js";
import { acceptancesIn, acceptFindings } from "../gates/findings/accept.js";
import type { Comparison } from "../git/diff.js";
import { Origin } from "../git/fetch.js";
import { InputError } from "../model/errors.js";
import { kebabCase } from "../options/schema.js";
import { withRulesFor } from "../pipeline/base-rules.js";
import { localComparison } from "../pipeline/change.js";
import type { CheckOutput } from "../pipeline/check.js";
import { runCheck } from "../pipeline/check.js";
import type { Context } from "../pipeline/context.js";
import type { MarkdownOptions } from "../report/markdown/render.js";
import { writeOutput } from "./output-file.js";

/** @param paths Judge only the sources in these files or folders, from the repository's top folder. */
export async function checkWorktree(context: Context, paths?: readonly string[]): Promise<CheckOutput> {
  const { cwd, options } = context;
  const { baseline, saveBaseline } = options;
  const comparison = await localComparison(context);
  await new Origin(context.git, null).obtainFiles(comparison.base, comparison.head);
  const history =
    options.historyBranch === null
      ? null
      : await (await import("./history/local.js")).localHistory(context, comparison);
  const ruled = await withRulesFor(context, comparison);
  const judged = await runCheck(ruled, {
    comparison,
    paths,
    findBaseline: baseline === null ? history?.findBaseline : () => readBaselineFile(resolve(cwd, baseline)),
  });
  const run = { ...judged, result: acceptFindings(judged.result, acceptancesIn(options.accept), ruled.options) };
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
  await writeReportFiles(context, comparison, run, { acceptBy: "flag" });
  return run;
}

export async function writeReportFiles(
  context: Context,
  comparison: Comparison,
  run: CheckOutput,
  markdown: MarkdownOptions,
): Promise<void> {
  const { cwd, options } = context;
  const { result, changes } = run;
  const renderers = {
    markdownFile: async () => `${(await import("../report/markdown/render.js")).renderMarkdown(result, markdown)}\n`,
    htmlFile: async () => {
      const texts = await (await import("./report-page.js")).readPageFiles(context, comparison, run);
      return (await import("../report/html/render.js")).renderHtml(result, texts);
    },
    badgeFile: async () => (await import("../report/badge.js")).renderBadge(result),
    mutationReportFile: async () =>
      (await import("../report/mutation-report.js")).renderMutationReport(result, changes),
  };
  for (const key of Object.keys(renderers) as (keyof typeof renderers)[]) {
    const name = options[key];
    if (name !== null) await writeOutput({ cwd }, kebabCase(key), name, await renderers[key]());
  }
}
