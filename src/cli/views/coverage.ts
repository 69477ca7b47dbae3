// `testwarden coverage` for a terminal: what the reports say, and where each of their paths went.
import { listCoverage } from "../../commands/coverage.js";
import { exportCoverage } from "../../commands/export.js";
import { describeReportPath } from "../../coverage/diagnostics.js";
import { InputError } from "../../model/errors.js";
import type { Count } from "../../model/percent.js";
import { formatPercent, percentOf } from "../../model/percent.js";
import type { Inventory, ListedFile } from "../../model/queries.js";
import { formatRange, toRanges } from "../../model/ranges.js";
import { EXPORT_FORMATS } from "../../report/export.js";
import { logSafe, type Painter, painter, table } from "../../util/terminal.js";
import { listOf, plural } from "../../util/text.js";
import type { View } from "../output.js";

export interface CoverageViewOptions {
  colour: boolean;
  /** Show every file's missed lines and origins, and shorten no list. */
  detailed: boolean;
  displayPath(path: string): string;
}

const MAX_SHOWN = { reports: 10, unresolved: 20, ranges: 4 };

export const show: View = async (context, { paths, flags }, output) => {
  if (flags.format !== undefined || flags.corrected) {
    const name = flags.format?.trim().toLowerCase();
    if (name !== "lcov" && name !== "cobertura")
      throw new InputError("bad-option", "`--format` must name a format.", "It takes `lcov` or `cobertura`.");
    output.print(EXPORT_FORMATS[name](await exportCoverage(context, paths, Boolean(flags.corrected))));
    return 0;
  }
  const inventory = await listCoverage(context, paths);
  if (output.json) output.printJson({ version: 1, ...inventory });
  else output.print(renderCoverage(inventory, { ...output, detailed: output.verbose || paths.length > 0 }));
  return 0;
};

export function renderCoverage(inventory: Inventory, options: CoverageViewOptions): string {
  const paint = painter(options.colour);
  const resolved = inventory.files.filter((file) => file.resolved);
  const unresolved = inventory.files.filter((file) => !file.resolved);
  const some = (lines: string[], max: number): string[] =>
    options.detailed || lines.length <= max
      ? lines
      : [...lines.slice(0, max), paint.dim(`  … and ${lines.length - max} more (--verbose shows all)`)];

  const reports = inventory.reports.map(({ path, format, suite }) =>
    logSafe(`  ${path} (${format}${suite ? `, suite ${suite}` : ""})`),
  );
  const lost = unresolved.map(({ path, origins: [origin] }) => logSafe(`  ${path}: ${origin?.reason}`));
  const warnings = inventory.notices
    // The list of unresolved paths says the same in full.
    .filter(({ id, level }) => level === "warning" && !id.endsWith("-paths"))
    .map(({ message }) => paint.yellow(logSafe(message)));
  const paragraphs = [
    reports.length > 0
      ? [paint.bold(plural(reports.length, "report")), ...some(reports, MAX_SHOWN.reports)]
      : ["No report."],
    resolved.length > 0 ? fileTable(resolved, inventory.totals, paint, options) : [],
    ...(options.detailed ? resolved.map((file) => fileDetail(file, paint, options)) : []),
    lost.length > 0
      ? [paint.yellow(`${plural(lost.length, "path")} not resolved`), ...some(lost, MAX_SHOWN.unresolved)]
      : [],
    warnings,
  ];
  return paragraphs
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join("\n"))
    .join("\n\n");
}

function fileTable(
  files: readonly ListedFile[],
  totals: Inventory["totals"],
  paint: Painter,
  options: CoverageViewOptions,
): string[] {
  const figures = (...counts: Count[]): string[] =>
    counts.flatMap((count) =>
      count.total === 0 ? ["-", ""] : [formatPercent(percentOf(count)), paint.dim(`${count.covered}/${count.total}`)],
    );
  const rows = files.map((file) => [
    logSafe(options.displayPath(file.path)),
    ...figures(file, file.branches, file.functions),
    paint.red(listOf(missedRanges(file), options.detailed ? Number.POSITIVE_INFINITY : MAX_SHOWN.ranges)),
  ]);
  const head = ["File", "Lines", "", "Branches", "", "Functions", "", "Not run"].map(paint.bold);
  const foot = [paint.bold(plural(files.length, "file")), ...figures(totals.lines, totals.branches, totals.functions)];
  return table([head, ...rows, foot], [1, 3, 5]);
}

function fileDetail(file: ListedFile, paint: Painter, { displayPath }: CoverageViewOptions): string[] {
  const missed = missedRanges(file);
  const partial = toRanges(file.lines?.partial ?? []).map(formatRange);
  return [
    paint.bold(logSafe(displayPath(file.path))),
    ...(missed.length > 0 ? [`  Not run: ${missed.join(", ")}`] : []),
    ...(partial.length > 0 ? [`  Partly run: ${partial.join(", ")}`] : []),
    ...file.origins.map((origin) => paint.dim(logSafe(`  ${describeReportPath(origin)}`))),
  ];
}

/** Missed lines form one range as long as no line between them ran. */
function missedRanges({ lines }: ListedFile): string[] {
  if (!lines) return [];
  const measured = [...lines.covered, ...lines.uncovered].sort((a, b) => a - b);
  const following = new Map(measured.map((line, index) => [line, measured[index + 1]]));
  return toRanges(lines.uncovered, (previous, line) => following.get(previous) === line).map(formatRange);
}
