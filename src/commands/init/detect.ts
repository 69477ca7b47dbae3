// Finds the stacks of a repository.
import { posix } from "node:path";
import type { Workspace } from "../../git/workspace.js";
import { addTo } from "../../util/collections.js";
import { compareText } from "../../util/text.js";
import type { Folder, Obstacle, Recipe, Stack } from "./stack.js";
import { mayHoldProduct } from "./stack.js";
import { javascript } from "./stacks/javascript.js";
import { gradle, maven } from "./stacks/jvm.js";
import { cmake, dart, dotnet, go, php, ruby, rust } from "./stacks/others.js";
import { python } from "./stacks/python.js";

/** `folder` is "." for the root. */
export type Found<Outcome> = Outcome & { folder: string };

export interface Stacks {
  recipes: Found<Recipe>[];
  obstacles: Found<Obstacle>[];
}

const STACKS: Stack[] = [javascript, python, go, rust, maven, gradle, dotnet, ruby, php, dart, cmake];
const MAX_DEPTH = 2;

/** The stacks at the root or, if it has none, in the nearest folders that do. */
export function detectStacks(workspace: Workspace): Stacks {
  const found = search(workspace, ".", workspace.paths, 0);
  return {
    recipes: found.filter((stack) => "suites" in stack),
    obstacles: found.filter((stack) => "advice" in stack),
  };
}

function search(
  workspace: Workspace,
  name: string,
  paths: readonly string[],
  depth: number,
): Found<Recipe | Obstacle>[] {
  const folder = folderOf(workspace, name, paths);
  const here = STACKS.flatMap((stack) => stack(folder) ?? []).map((outcome) => ({ ...outcome, folder: name }));
  if (here.length > 0 || depth === MAX_DEPTH) return here;
  return childrenOf(paths)
    .filter(([child]) => mayHoldProduct(child))
    .flatMap(([child, inside]) => search(workspace, posix.join(name, child), inside, depth + 1));
}

/** Each subfolder, with the paths inside it. */
function childrenOf(paths: readonly string[]): [string, string[]][] {
  const children = new Map<string, string[]>();
  for (const path of paths) {
    const slash = path.indexOf("/");
    if (slash >= 0) addTo(children, path.slice(0, slash), path.slice(slash + 1));
  }
  return [...children].sort(([a], [b]) => compareText(a, b));
}

function folderOf(workspace: Workspace, name: string, paths: readonly string[]): Folder {
  const fromRoot = (path: string): string => posix.join(name, path);
  const read = (path: string): string => workspace.read(fromRoot(path)) ?? "";
  return {
    paths,
    fromRoot,
    read,
    has: (path) => paths.includes(path),
    textOf: (pattern) =>
      paths
        .filter((path) => pattern.test(path))
        .map(read)
        .join("\n"),
  };
}
