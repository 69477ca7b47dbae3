// Reads other tools' settings that affect the verdict, such as `.coveragerc` and `.gitattributes`, at head and base.
import { CI_FILE } from "../gates/tests/ci-steps.js";
import { linguistMarksAt } from "../git/attributes.js";
import type { Change, Comparison, FileChange } from "../git/diff.js";
import type { Git } from "../git/git.js";
import type { Workspace } from "../git/workspace.js";

interface SettingsVersion {
  /** The repository, with this version's `.gitattributes` applied. */
  workspace: Workspace;
  /** The repository's files, with this version of the tools' configuration files. */
  toolFiles: Pick<Workspace, "paths" | "read">;
}

export interface ProjectSettings {
  head: SettingsVersion;
  base: SettingsVersion;
  /** The changed files that may configure a test runner or CI. */
  edited: FileChange[];
}

const MAY_CONFIGURE_TOOL =
  /(?:^|\/)(?:\.(?:coveragerc|nycrc|c8rc|simplecov|mocharc|rspec)[^/]*|[^/]*\.(?:ya?ml|toml|cfg|ini)|package\.json|phpunit[^/]*|[\w.-]+\.config(?:\.\w+)+|conftest\.py|pom\.xml|build\.gradle(?:\.kts)?|\w+_helper\.rb)$/;

const mayConfigure = (path: string): boolean =>
  CI_FILE.test(path) || (MAY_CONFIGURE_TOOL.test(path) && !/(?:^|[/.-])lock\.ya?ml$/.test(path));

export async function readProjectSettings(
  git: Git,
  { base }: Comparison,
  change: Change,
  workspace: Workspace,
): Promise<ProjectSettings> {
  const edited = await change.read(change.paths.filter(({ path }) => mayConfigure(path)));
  const before = new Map([
    ...edited.map(({ path }) => [path, ""] as const),
    ...edited.map(({ path, oldPath, before }) => [oldPath ?? path, before] as const),
  ]);
  const editsAttributes = change.paths.some(({ path }) => /(?:^|\/)\.gitattributes$/.test(path));
  const marks = editsAttributes ? await linguistMarksAt(git, base, workspace.paths) : workspace.marks;
  return {
    edited,
    head: { workspace, toolFiles: workspace },
    base: {
      workspace: { ...workspace, marks },
      toolFiles: {
        paths: before.size > 0 ? [...new Set([...workspace.paths, ...before.keys()])] : workspace.paths,
        read: (path) => before.get(path) ?? workspace.read(path),
      },
    },
  };
}
