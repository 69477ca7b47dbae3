// What `testwarden check` prints.
import { checkWorktree } from "../../commands/check.js";
import { runsTests } from "../../options/runs-tests.js";
import type { CheckOutput } from "../../pipeline/check.js";
import { deferSignals } from "../../process/signals.js";
import { renderTerminal } from "../../report/terminal.js";
import { logSafe, table } from "../../util/terminal.js";
import type { View } from "../output.js";

export const show: View = async (context, _args, output) => {
  const run = await deferSignals(runsTests(context.options), (signal) => checkWorktree({ ...context, signal }));
  const { result, changes } = run;
  if (output.verbose) console.error(`${explain(run)}\n`);
  const texts = new Map(changes.map(({ path, after }) => [path, after]));
  if (output.json) output.printJson(result);
  else output.print(renderTerminal(result, { ...output, sourceOf: (path) => texts.get(path) ?? null }));
  return result.passed ? 0 : 1;
};

function explain({ changedPaths, coverage }: CheckOutput): string {
  const rows = changedPaths.flatMap(({ path, status, role, why }) => {
    const isJudged = coverage && role === "source" && status !== "deleted";
    const origin = isJudged ? [["", "", "", coverage.explain(path) ?? "no report lists it"]] : [];
    return [[path, status, role, why], ...origin];
  });
  return table([["Changed file", "Status", "Role", "Why"], ...rows])
    .map(logSafe)
    .join("\n");
}
