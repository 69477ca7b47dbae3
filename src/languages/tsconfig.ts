// Where a bare JavaScript import leads: through `paths` and `baseUrl` of the nearest tsconfig, or to a package of the
// same repository.
import { posix } from "node:path";
import * as z from "zod";
import type { Workspace } from "../git/workspace.js";
import { memoize } from "../util/collections.js";
import { parseJsonc } from "../util/jsonc.js";
import { fileNameOf, inFolder } from "../util/paths.js";

const CONFIG_NAMES = ["tsconfig.json", "jsconfig.json", "tsconfig.app.json", "tsconfig.base.json"];
const MAX_EXTENDS = 5;

const tsconfig = z.object({
  extends: z.union([z.string().transform((one) => [one]), z.array(z.string())]).default([]),
  compilerOptions: z
    .object({ baseUrl: z.string().optional(), paths: z.record(z.string(), z.array(z.string())).optional() })
    .default({}),
});
const manifest = z.object({ name: z.string() });

/** A module pattern with at most one `*`, and the repository path that it stands for. */
interface Alias {
  pattern: string;
  target: string;
}

/** Gives the repository paths, without extension, that a module may mean when a file in `folder` imports it. */
export function createAliases(workspace: Workspace): (folder: string, module: string) => string[] {
  const configs = new Set(workspace.paths.filter((path) => path.endsWith(".json")));

  function aliasesIn(path: string, depth = 0): Alias[] {
    const config = configs.has(path) && depth <= MAX_EXTENDS && tsconfig.safeParse(readJson(workspace, path)).data;
    if (!config) return [];
    const { folder } = fileNameOf(path);
    const { baseUrl, paths = {} } = config.compilerOptions;
    const own = [...Object.entries(paths), ...(baseUrl === undefined ? [] : [["*", ["*"]] as const])].flatMap(
      ([pattern, targets]) => targets.map((target) => ({ pattern, target: posix.join(folder, baseUrl ?? "", target) })),
    );
    const parents = config.extends
      .slice(0, 3)
      .map((parent) => posix.join(folder, parent.replace(/(?:\.json)?$/, ".json")));
    return [...own, ...parents.flatMap((parent) => aliasesIn(parent, depth + 1))];
  }

  const aliasesAt: (folder: string) => Alias[] = memoize((folder) => {
    const own = CONFIG_NAMES.flatMap((name) => aliasesIn(inFolder(folder, name)));
    return own.length > 0 || folder === "" ? own : aliasesAt(fileNameOf(folder).folder);
  });

  let packages: Map<string | undefined, string> | undefined;
  function inPackage(module: string): string[] {
    packages ??= new Map(
      [...configs]
        .filter((path) => fileNameOf(path).name === "package.json")
        .map((path) => [manifest.safeParse(readJson(workspace, path)).data?.name, fileNameOf(path).folder]),
    );
    const [, name, rest = ""] = /^((?:@[^/]+\/)?[^/]+)(.*)/.exec(module) ?? [];
    const folder = name === undefined ? undefined : packages.get(name);
    return folder === undefined ? [] : ["src", "lib", "."].map((inner) => posix.join(folder, inner, rest));
  }

  return (folder, module) => [...aliasesAt(folder).flatMap((alias) => expand(alias, module)), ...inPackage(module)];
}

function expand({ pattern, target }: Alias, module: string): string[] {
  const [start = "", end] = pattern.split("*");
  if (end === undefined) return module === pattern ? [target] : [];
  if (!module.startsWith(start) || !module.endsWith(end)) return [];
  return [target.replace("*", () => module.slice(start.length, module.length - end.length))];
}

function readJson(workspace: Workspace, path: string): unknown {
  return parseJsonc(workspace.read(path) ?? "");
}
