// `testwarden insights`: what per-test coverage shows about the tests.
import { coverageIn } from "../../coverage/load.js";
import type { Coverage } from "../../coverage/model/coverage.js";
import { neverRan } from "../../coverage/never-ran.js";
import { loadTestMap, noTestMap } from "../../coverage/per-test/load.js";
import type { TestMap } from "../../coverage/per-test/map.js";
import { serializeMap } from "../../coverage/per-test/saved.js";
import { loadReports } from "../../coverage/reports.js";
import type { Workspace } from "../../git/workspace.js";
import { openWorkspace } from "../../git/workspace.js";
import { outlineOf } from "../../languages/registry.js";
import type { Insights, UnrunFunction } from "../../model/queries.js";
import { anyWithin, ascending } from "../../model/ranges.js";
import type { Context } from "../../pipeline/context.js";
import { runCoverageCommand } from "../../pipeline/coverage-command.js";
import { createRoles, withinScope } from "../../roles/classify.js";
import { selectsTests } from "../../runners/command/placeholders.js";
import { groupBy } from "../../util/collections.js";
import { codeList, compareText } from "../../util/text.js";
import { writeOutput } from "../output-file.js";
import { collectByRunning } from "./collect.js";
import { findOverlaps } from "./overlap.js";

const HOT_TESTS = 20;

/** @param saveTo The file to save the test map in. */
export async function gatherInsights(context: Context, saveTo?: string): Promise<Insights> {
  const workspace = await openWorkspace(context.git);
  const { map, coverage } = await measure(context, workspace);
  if (map.ids.length === 0) throw noTestMap();
  if (saveTo !== undefined) await writeOutput(context, "save-map", saveTo, serializeMap(map, workspace));

  const current = [...map.files].filter(([path]) => !map.outdated.has(path)).sort(([a], [b]) => compareText(a, b));
  const counted = current.map(([path, lines]) => ({
    path,
    counts: [...lines].map(([line, tests]) => ({ line, count: new Set(tests).size, first: tests[0] ?? 0 })),
  }));
  const linesWith = (fits: (count: number) => boolean) =>
    counted.flatMap(({ path, counts }) => {
      const found = counts.filter(({ count }) => fits(count));
      const tests = found.reduce((most, { count }) => Math.max(most, count), 0);
      return found.length > 0 ? { path, lines: ascending(found.map(({ line }) => line)), tests } : [];
    });
  const soleTests = counted.flatMap(({ path, counts }) => {
    const byTest = groupBy(
      counts.filter(({ count }) => count === 1),
      ({ first }) => map.ids[first] ?? "",
    );
    return [...byTest].map(([test, own]) => ({ path, test, lines: ascending(own.map(({ line }) => line)) }));
  });
  const uncalled: Insights["uncalled"] = [];
  for (const [path, lines] of current)
    for (const { name, line } of await uncalledIn(path, ascending(lines.keys()), workspace, coverage))
      uncalled.push({ path, name, line });
  const message = `These files are left out, because they changed after the test map was saved: ${codeList(map.outdated, map.outdated.size)}.`;
  return {
    version: 1,
    tests: map.ids.toSorted(compareText).map((id) => ({ id })),
    fragile: linesWith((count) => count === 1).map(({ path, lines }) => ({ path, lines })),
    soleTests,
    hot: linesWith((count) => count >= HOT_TESTS).sort((a, b) => b.tests - a.tests),
    ...findOverlaps(map),
    uncalled,
    notices: [
      ...map.notices,
      ...(map.outdated.size > 0 ? [{ id: "test-map-outdated", level: "warning" as const, message }] : []),
    ],
  };
}

async function measure(context: Context, workspace: Workspace): Promise<{ map: TestMap; coverage: Coverage | null }> {
  const { cwd, scope, options } = context;
  const command = options.coverageCommand;
  const classifyBy = (coverage: Coverage | null) =>
    withinScope(createRoles(workspace, options, coverage?.files).classify, scope);
  if (command !== null && selectsTests(command))
    return { map: await collectByRunning(context, command, workspace, classifyBy(null)), coverage: null };
  const { startedAt } = await runCoverageCommand(context);
  const reports = await loadReports(workspace, cwd, { ...options, reportsSince: startedAt });
  const coverage = coverageIn(reports);
  const classify = classifyBy(coverage);
  const map = await loadTestMap(
    { workspace, reports, cwd, testMap: options.testMap },
    (path) => classify(path).role === "source",
  );
  return { map, coverage };
}

/**
 * The functions that never ran. A full report is preferred, since it includes code that ran outside the tests. Without
 * one, a function's first line is ignored, because defining the function runs that line.
 */
async function uncalledIn(
  path: string,
  ran: readonly number[],
  workspace: Workspace,
  coverage: Coverage | null,
): Promise<UnrunFunction[]> {
  const file = coverage?.files.get(path);
  if (file && file.totals.lines.covered === file.totals.lines.total) return [];
  const text = workspace.read(path) ?? "";
  if (file) return neverRan(path, text, file);
  const functions = (await outlineOf(path, text))?.functions ?? [];
  return functions
    .filter(({ start, end }) => !anyWithin(ran, { start: Math.min(start + 1, end), end }))
    .map(({ name, start }) => ({ name, line: start }));
}
