// Finds the stacks of a repository.
import { posix } from "node:path";
import type { Workspace } from "../../git/workspace.js";
import { isTypeTest } from "../../matching/suggest.js";
import { DEFAULT_OPTIONS } from "../../options/schema.js";
import { createRoles } from "../../roles/classify.js";
import type { Package } from "../../roles/workspaces.js";
import { findPackages } from "../../roles/workspaces.js";
import { memoize, once } from "../../util/collections.js";
import { compareText } from "../../util/text.js";
import type { Folder, Obstacle, Recipe, Stack } from "./stack.js";
import { mayHoldProduct } from "./stack.js";
import { go } from "./stacks/go.js";
import { javascript } from "./stacks/javascript/stack.js";
import { gradle, maven } from "./stacks/jvm.js";
import { cmake, dart, dotnet, php, ruby, rust } from "./stacks/others.js";
import { python } from "./stacks/python.js";

/** `folder` is "." for the root. */
export type Found<Outcome> = Outcome & { folder: string };

export interface Stacks {
  recipes: Found<Recipe>[];
  obstacles: Found<Obstacle>[];
  packages: readonly Package[];
}

const STACKS: Stack[] = [javascript, python, go, rust, maven, gradle, dotnet, ruby, php, dart, cmake];
const MAX_DEPTH = 2;

/** The stacks at the repository's root or, if there are none, those in the nearest folders that have any. */
export function detectStacks(workspace: Workspace): Stacks {
  const root = openRoot(workspace);
  const found = search(root, 0);
  return {
    recipes: found.filter((stack) => "testSetups" in stack),
    obstacles: found.filter((stack) => "advice" in stack),
    packages: root.packages,
  };
}

function search(folder: Folder, depth: number): Found<Recipe | Obstacle>[] {
  const here = STACKS.flatMap((stack) => stack(folder) ?? []).map((outcome) => ({
    folder: folder.fromRoot("."),
    ...outcome,
  }));
  if (here.length > 0 || depth === MAX_DEPTH) return here;
  const children = new Set(folder.paths.flatMap((path) => /^[^/]+(?=\/)/.exec(path) ?? []));
  return [...children]
    .filter(mayHoldProduct)
    .sort(compareText)
    .flatMap((child) => search(folder.enter(child), depth + 1));
}

function openRoot(workspace: Workspace): Folder {
  const packages = findPackages(workspace);
  const { classify } = createRoles(workspace, DEFAULT_OPTIONS);
  const open = (name: string, paths: readonly string[]): Folder => {
    const fromRoot = (path: string): string => posix.join(name, path);
    const read = (path: string): string => workspace.read(fromRoot(path)) ?? "";
    return {
      paths,
      packages,
      fromRoot,
      read,
      tests: once(() => paths.filter((path) => classify(fromRoot(path)).role === "test" && !isTypeTest(path))),
      has: (path) => paths.includes(path),
      textOf: memoize((pattern) =>
        paths
          .filter((path) => pattern.test(path))
          .map(read)
          .join("\n"),
      ),
      enter: (subfolder) => {
        const prefix = subfolder === "." ? "" : `${subfolder}/`;
        const inside = paths.filter((path) => path.startsWith(prefix)).map((path) => path.slice(prefix.length));
        return open(fromRoot(subfolder), inside);
      },
    };
  };
  return open(".", workspace.paths);
}
