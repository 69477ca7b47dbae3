// What `testwarden insights` prints.
import { gatherInsights } from "../../commands/insights/insights.js";
import { writeOutput } from "../../commands/output-file.js";
import { deferSignals } from "../../process/signals.js";
import { headlineOf, renderInsightsPage, sectionsOf } from "../../report/insights.js";
import { logSafe, painter } from "../../util/terminal.js";
import type { View } from "../output.js";

const MAX_ROWS = 10;

export const show: View = async (context, { flags }, output) => {
  const { coverageCommand, htmlFile } = context.options;
  const insights = await deferSignals(coverageCommand !== null, (signal) =>
    gatherInsights({ ...context, signal }, flags.saveMap),
  );
  if (htmlFile !== null) await writeOutput(context, "html-file", htmlFile, renderInsightsPage(insights));

  const { bold, dim, yellow } = painter(output.colour);
  const sections = sectionsOf(insights, output).map(({ title, explanation, rows }) => {
    const shown = output.verbose ? rows : rows.slice(0, MAX_ROWS);
    const rest =
      rows.length > shown.length ? [dim(`  … and ${rows.length - shown.length} more (--verbose shows all)`)] : [];
    return [bold(title), dim(explanation), ...shown.map((row) => logSafe(`  ${row}`)), ...rest].join("\n");
  });
  const notes = insights.notices.map(({ message }) => yellow(logSafe(message)));
  if (output.json) output.printJson(insights);
  else output.print([bold(headlineOf(insights)), ...sections, ...notes].join("\n\n"));
  return 0;
};
