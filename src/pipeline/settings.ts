// The files besides our config that say how a change is judged, as they are and as they were at the base.
import { CI_FILE } from "../gates/tests/ci-steps.js";
import { linguistMarksAt } from "../git/attributes.js";
import type { Change, Comparison, FileChange } from "../git/diff.js";
import type { Git } from "../git/git.js";
import type { Workspace } from "../git/workspace.js";

interface Side {
  /** With that side's `.gitattributes`. */
  workspace: Workspace;
  /** With that side's settings for coverage tools. */
  toolFiles: Pick<Workspace, "paths" | "read">;
}

export interface Settings {
  head: Side;
  base: Side;
  /** The changed files that may configure a test runner or CI. */
  edited: FileChange[];
}

const MAY_CONFIGURE_TOOL =
  /(?:^|\/)(?:\.(?:coveragerc|nycrc|c8rc|simplecov|mocharc|rspec)[^/]*|[^/]*\.(?:ya?ml|toml|cfg|ini)|package\.json|phpunit[^/]*|[\w.-]+\.config(?:\.\w+)+|conftest\.py|pom\.xml|build\.gradle(?:\.kts)?|\w+_helper\.rb)$/;

const mayConfigure = (path: string): boolean =>
  CI_FILE.test(path) || (MAY_CONFIGURE_TOOL.test(path) && !/(?:^|[/.-])lock\.ya?ml$/.test(path));

export async function readSettings(
  git: Git,
  { base }: Comparison,
  change: Change,
  workspace: Workspace,
): Promise<Settings> {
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
