// `testwarden check`: the verdict on the working tree.
import { checkWorktree } from "../../commands/check.js";
import { toDisplayPath } from "../../commands/paths.js";
import type { Run } from "../../pipeline/check.js";
import type { Context } from "../../pipeline/context.js";
import { logSafe, table } from "../../util/terminal.js";
import type { Output } from "../output.js";

export async function run(context: Context, _paths: string[], output: Output): Promise<void> {
  const checked = await checkWorktree(context);
  const { result, changes } = checked;
  process.exitCode = result.passed ? 0 : 1;
  if (output.verbose) console.error(`${explain(checked)}\n`);
  if (output.json) return output.printJson(result);
  const { renderTerminal } = await import("../../report/terminal.js");
  const texts = new Map(changes.map(({ path, after }) => [path, after]));
  output.print(
    renderTerminal(result, {
      colour: output.colour,
      verbose: output.verbose,
      sourceOf: (path) => texts.get(path) ?? null,
      displayPath: (path) => toDisplayPath(context, path),
    }),
  );
}

function explain({ roles, coverage }: Run): string {
  const rows = roles.flatMap(({ path, status, role, why }) => {
    const isJudged = coverage && role === "source" && status !== "deleted";
    const origin = isJudged ? [["", "", "", coverage.explain(path) ?? "no report lists it"]] : [];
    return [[path, status, role, why], ...origin];
  });
  return table([["Changed file", "Status", "Role", "Why"], ...rows])
    .map(logSafe)
    .join("\n");
}
