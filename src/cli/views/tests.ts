// What `testwarden tests` prints.
import { listTests } from "../../commands/tests.js";
import type { FileTests } from "../../model/queries.js";
import { logSafe, painter, table } from "../../util/terminal.js";
import { plural } from "../../util/text.js";
import type { Style, View } from "../output.js";

const UNLINKED_SHOWN = 3;

export const show: View = async (context, { paths }, output) => {
  const files = await listTests(context, paths, output.verbose);
  if (output.json) output.printJson({ version: 1, files });
  else output.print(renderTests(files, output));
  return 0;
};

export function renderTests(files: readonly FileTests[], { colour, verbose, displayPath }: Style): string {
  const { bold, dim, green, yellow } = painter(colour);
  const shown = (path: string): string => logSafe(displayPath(path));

  function linesFor({ path, line, role, reason, tests, suggestedTest }: FileTests): string[] {
    const cases = tests.flatMap((test) => test.cases ?? []).map((id) => logSafe(`  ${id}`));
    if (line !== undefined)
      return [`${bold(`${shown(path)}:${line}`)}  run by ${plural(cases.length, "test")}`, ...cases];
    if (role !== "source") return [`${bold(shown(path))}  ${role}${dim(`: ${logSafe(reason)}`)}`];
    const hidden = verbose ? [] : tests.filter(({ linked }) => !linked).slice(UNLINKED_SHOWN);
    const rows = tests
      .filter((test) => !hidden.includes(test))
      .map((test) => [test.linked ? green("linked") : dim("maybe"), shown(test.path), dim(test.evidence.join(", "))]);
    const lines = table(rows);
    if (hidden.length > 0) lines.push(dim(`and ${hidden.length} more with --verbose`));
    if (!tests.some(({ linked }) => linked)) {
      const advice = suggestedTest ? ` ${suggestedTest.exists ? "Extend" : "Add"} ${shown(suggestedTest.path)}` : "";
      lines.push(yellow("No test is linked.") + advice);
    }
    return [`${bold(shown(path))}  source`, ...lines.map((line) => `  ${line}`)];
  }

  return files.flatMap(linesFor).join("\n");
}
