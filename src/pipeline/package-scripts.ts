// The packages for which a `coverage-command` with `{package}` runs: those that have tests, and that changed or depend on one that did.
import type { Comparison } from "../git/diff.js";
import { openWorkspace } from "../git/workspace.js";
import { createRoles } from "../roles/classify.js";
import { findPackages, packageAt, withDependents } from "../roles/workspaces.js";
import { withPackage } from "../runners/command/placeholders.js";
import { readCommand, servesLanguageOf } from "../runners/command/test-command.js";
import { pathInside } from "../util/paths.js";
import { findChange } from "./change.js";
import type { Context } from "./context.js";

export async function scriptsPerPackage(
  script: string,
  context: Context,
  comparison?: Comparison,
): Promise<{ script: string; label: string }[]> {
  const { git, cwd, options } = context;
  const workspace = await openWorkspace(git);
  const { classify } = createRoles(workspace, options);
  const packages = findPackages(workspace);
  const workingFolder = pathInside(git.root, cwd) ?? "";
  const packagesOf = (paths: readonly string[]) => [
    ...new Set(paths.flatMap((path) => packageAt(packages, path) ?? [])),
  ];

  const change = comparison && (await findChange(context, comparison, workspace));
  const changed = change?.paths.map(({ path }) => path).filter((path) => /^(?:source|test)/.test(classify(path).role));
  const affected = changed ? withDependents(packages, packagesOf(changed)) : packages;
  const scripts = new Map<string, string>();
  for (const { folder, ecosystem } of affected) {
    const inside = pathInside(`/${workingFolder}`, `/${folder}`);
    if (inside === null) continue;
    const command = readCommand(withPackage(script, inside), workingFolder, workspace.read);
    // Rust keeps most tests in the sources.
    const holdsTests = (path: string): boolean =>
      classify(path).role === "test" || (ecosystem === "cargo" && classify(path).role === "source");
    const isOwnTest = (path: string): boolean =>
      path.startsWith(folder) &&
      holdsTests(path) &&
      packageAt(packages, path)?.folder === folder &&
      servesLanguageOf(command, path);
    if (workspace.paths.some(isOwnTest)) scripts.set(command.script, `the tests of ${folder || "."}`);
  }
  return [...scripts].map(([each, label]) => ({ script: each, label }));
}
