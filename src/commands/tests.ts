// `testwarden tests PATH...`: each path's role and, for a source, its tests. `PATH:LINE` asks which ran a line.
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { loadCoverage } from "../coverage/load.js";
import { loadTestMap, noTestMap } from "../coverage/per-test/load.js";
import { loadReports } from "../coverage/reports.js";
import type { Workspace } from "../git/workspace.js";
import { createMatcher, MAX_TESTS_SHOWN } from "../matching/matcher.js";
import { measuredTests } from "../matching/measured.js";
import { createTestLocator } from "../matching/test-names.js";
import { InputError } from "../model/errors.js";
import type { FileTests } from "../model/queries.js";
import type { Context } from "../pipeline/context.js";
import { createRoles } from "../roles/classify.js";
import { headerOf } from "../roles/generated.js";
import { isWithin } from "../util/paths.js";
import { openUneditedWorkspace } from "../worktree/recover.js";
import { toRepositoryPath } from "./paths.js";

/** @param isWhole Lists every candidate, and not only the best. */
export async function listTests(context: Context, typed: readonly string[], isWhole = false): Promise<FileTests[]> {
  const workspace = await openUneditedWorkspace(context.git);
  const places = typed.map((written) =>
    existsSync(resolve(context.cwd, written)) ? null : /^(.+):(\d+)$/.exec(written),
  );
  const [files, lines] = [typed.filter((_, index) => !places[index]), places.filter((place) => place !== null)];
  return [
    ...(await testsOfFiles(context, workspace, files, isWhole)),
    ...(lines.length > 0 ? await testsOfLines(context, workspace, lines) : []),
  ];
}

async function testsOfLines(context: Context, workspace: Workspace, typed: readonly string[][]): Promise<FileTests[]> {
  const { cwd, options } = context;
  const places = typed.flatMap(([, file = "", line]) =>
    filesNamed(context, workspace, [file]).map((path) => ({ path, line: Number(line) })),
  );
  const reports = await loadReports(workspace, cwd, options);
  const map = await loadTestMap({ workspace, reports, cwd, testMap: options.testMap }, (path) =>
    places.some((place) => place.path === path),
  );
  const { classify } = createRoles(workspace, options);
  const locator = createTestLocator(workspace, classify);
  return places.map(({ path, line }) => {
    if (!map.files.has(path) || map.outdated.has(path)) throw noTestMap(path);
    const tests = measuredTests(map, locator, path, [line]).map((test) => ({
      ...test,
      path: test.path ?? "",
      linked: true,
      evidence: ["coverage"],
    }));
    const { role, why } = classify(path);
    return {
      path,
      line,
      role,
      reason: why,
      tests,
      suggestedTest: tests[0]?.path ? { path: tests[0].path, exists: true } : null,
    };
  });
}

async function testsOfFiles(
  context: Context,
  workspace: Workspace,
  typed: readonly string[],
  isWhole: boolean,
): Promise<FileTests[]> {
  const paths = filesNamed(context, workspace, typed);
  // Coverage reports are slow to load, and can change a file's role only if it is neither a source nor a test.
  const unaided = createRoles(workspace, context.options);
  const needsReports = paths.some((path) => !["source", "test"].includes(unaided.classify(path).role));
  const coverage = needsReports ? await loadCoverage(workspace, context.cwd, context.options) : null;
  const { classify, focusedOn } = coverage ? createRoles(workspace, context.options, coverage.files) : unaided;
  const matcher = createMatcher(workspace, focusedOn(paths), context.options);

  return paths.map((path): FileTests => {
    const { role, why } = classify(path, [headerOf(workspace, path)]);
    if (role !== "source") return { path, role, reason: why, tests: [], suggestedTest: null };
    const tests = matcher.testsFor(path).slice(0, isWhole ? undefined : MAX_TESTS_SHOWN);
    return { path, role, reason: why, tests, suggestedTest: matcher.suggestTest(path) };
  });
}

/** The files that the user named, with each folder expanded to the files in it. */
function filesNamed(context: Context, workspace: Workspace, typed: readonly string[]): string[] {
  const known = new Set(workspace.paths);
  const files = typed.flatMap((written) => {
    const path = toRepositoryPath(context, written);
    if (known.has(path)) return [path];
    const inside = workspace.paths.filter((file) => isWithin(path, file));
    if (inside.length > 0) return inside;
    const problem = existsSync(join(workspace.root, path)) ? "is empty, or git ignores it" : "does not exist";
    throw new InputError("unknown-path", `\`${written}\` ${problem}.`, "Name a file or folder of the repository.");
  });
  return [...new Set(files)];
}
