// `testwarden tests PATH...`: each path's role and, for a source, its tests.
import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Output } from "../cli/output.js";
import { type FileTests, renderTests } from "../cli/views/tests.js";
import { loadCoverage } from "../coverage/load.js";
import type { Workspace } from "../git/workspace.js";
import { openWorkspace } from "../git/workspace.js";
import { languageOf } from "../languages/registry.js";
import { createMatcher, MAX_TESTS } from "../matching/matcher.js";
import { InputError } from "../model/errors.js";
import type { Context } from "../pipeline/context.js";
import { rolesIn } from "../pipeline/roles.js";
import { HEADER_BYTES, withHeader } from "../roles/generated.js";
import { isWithin } from "../util/paths.js";
import { toDisplayPath, toRepositoryPath } from "./paths.js";

export async function run(context: Context, typed: string[], output: Output): Promise<void> {
  const workspace = await openWorkspace(context.git);
  const paths = filesNamed(context, workspace, typed);
  // Reports bear only on the role of files in other languages.
  const needsReports = paths.some((path) => languageOf(path) === null);
  const coverage = needsReports ? await loadCoverage(workspace, context.cwd, context.options) : null;
  const { classify } = rolesIn(context, workspace, coverage);
  const matcher = createMatcher(workspace, classify, context.options);

  const files = paths.map((path): FileTests => {
    const { role, why } = withHeader(classify(path), workspace.read(path, HEADER_BYTES) ?? "");
    if (role !== "source") return { path, role, reason: why, tests: [], suggestedTest: null };
    const tests = matcher.testsFor(path).slice(0, MAX_TESTS);
    return { path, role, reason: why, tests, suggestedTest: matcher.suggestTest(path) };
  });

  if (output.json) output.printJson({ version: 1, files });
  else output.print(renderTests(files, { ...output, displayPath: (path) => toDisplayPath(context, path) }));
}

/** A folder stands for the files in it. */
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
