// Maps each path of a report to a repository file: by `path-map`, else by `go.mod`, by package, or by an inferred root.
import type { Workspace } from "../../git/workspace.js";
import { InputError } from "../../model/errors.js";
import { highest } from "../../util/collections.js";
import type { FileRecord } from "../model/records.js";
import { PackageIndex } from "./packages.js";
import { asPrefix, fold, folderOf, isAbsolute, locationOf, type ReportLocation } from "./paths.js";
import { Repository } from "./repository.js";
import { applyRoot, inferRoots, type Root } from "./roots.js";

export interface Resolution {
  /** One file if the path is resolved, none if it is not, several if it is ambiguous. */
  files: readonly string[];
  by: "path-map" | "go.mod" | "package" | "root" | "dependency" | "nothing";
  /** The prefix that was replaced and its replacement, in lower case. */
  root?: Root;
}

interface ReportPath {
  facts: FileRecord;
  /** The path from the report, folded. */
  path: string;
  /** The path joined to each source folder that the report names, folded. */
  spellings: string[];
  resolution: Resolution | null;
}

/**
 * Paths of the system, of dependencies and of CMake's compiler test. A repository file of the same name is no match for
 * them.
 */
const DEPENDENCY =
  /^\/(usr\/(local\/)?(include|lib\w*|go)|rustc|nix\/store|opt\/homebrew|applications|library)\/|^.:\/program files|(^|\/)(node_modules|_deps|\.cargo|\.rustup|\.conan2?|vcpkg_installed|pkg\/mod|\.pub-cache|compileridc(xx)?)\/|cmakec(xx)?compilerid\.c(pp)?$/;
/** The prefix of a Python project that is tested after installing it, as under tox. The rest is a package path. */
const INSTALLED = /^.*\/(site|dist)-packages\/([^/]+\.egg\/)?/;
const UNRESOLVED: Resolution = { files: [], by: "nothing" };

export class Resolver {
  readonly repository: Repository;
  private readonly packages: PackageIndex;
  private modules: Root[] | undefined;

  /** `workingFolder` is repository-relative. */
  constructor(
    workspace: Workspace,
    private readonly workingFolder: string,
    private readonly pathMap: readonly Root[],
  ) {
    this.repository = new Repository(workspace);
    this.packages = new PackageIndex(this.repository);
  }

  /** A resolution for each of a report's files, in order. */
  resolve(files: readonly FileRecord[], reportPath: string, namesPackages: boolean): Resolution[] {
    const location = locationOf(reportPath, this.workingFolder);
    const all = files.map(reportPathOf);
    const open = (): ReportPath[] => all.filter(({ resolution }) => !resolution);
    const foundAny = (): boolean => all.some(({ resolution }) => resolution?.files.length);

    for (const reported of all) reported.resolution = this.byPathMap(reported) ?? this.byGoModule(reported, location);
    const packaged = open().filter(({ spellings: [path = ""] }) => namesPackages || INSTALLED.test(path));
    this.byPackage(packaged, location);
    if (!namesPackages || !foundAny()) this.byRoots(open(), location, ({ spellings }) => spellings);
    // Try again without the report's source folders, which may be wrong, as when they name compiled classes.
    if (!foundAny() && files.some(({ roots }) => roots?.length)) this.byRoots(open(), location, ({ path }) => [path]);
    return all.map(({ resolution, spellings }) => {
      if (resolution) return resolution;
      const isDependency = spellings.every((path) => DEPENDENCY.test(path) || INSTALLED.test(path));
      return isDependency ? { files: [], by: "dependency" } : UNRESOLVED;
    });
  }

  /**
   * A matching `path-map` entry is final even if it leads to no file, unless its `from` is empty and so matches every
   * relative path.
   */
  private byPathMap(reported: ReportPath): Resolution | null {
    if (this.pathMap.length === 0) return null;
    const paths = [...reported.spellings, reported.path];
    const fitting = this.pathMap.filter((root) => paths.some((path) => applyRoot(root, path) !== null));
    const longest = highest(fitting, ({ from }) => from.length);
    const [root] = longest;
    return (
      this.through(longest, paths, reported, "path-map") ?? (root?.from ? { files: [], by: "path-map", root } : null)
    );
  }

  private byGoModule(reported: ReportPath, location: ReportLocation): Resolution | null {
    const { path } = reported;
    if (!path.endsWith(".go")) return null;
    this.modules ??= goModules(this.repository);
    const fitting = this.modules.filter(({ from }) => path.startsWith(from));
    // Several modules may have one name, as examples do.
    const innermost = highest(fitting, ({ from }) => from.length);
    const nearest = highest(innermost, ({ to }) => (location.bases.has(to) ? to.length : -1));
    const found =
      this.through(nearest, [path], reported, "go.mod") ?? this.through(fitting, [path], reported, "go.mod");
    return found ?? (nearest[0] ? { files: [], by: "go.mod", root: nearest[0] } : null);
  }

  private byPackage(all: readonly ReportPath[], location: ReportLocation): void {
    const files = all.map(({ facts, spellings: [path = ""] }) => ({
      path: path.replace(INSTALLED, ""),
      module: facts.module ?? "",
      lines: () => Array.from(facts.lines, (key) => key >> 1),
    }));
    const found = this.packages.find(files, location);
    all.forEach((reported, index) => {
      const files = found[index]?.flatMap((key) => this.repository.filesAt(key, reported.facts.path)) ?? [];
      if (files.length > 0) reported.resolution = { files: [...new Set(files)], by: "package" };
    });
  }

  private byRoots(
    all: readonly ReportPath[],
    location: ReportLocation,
    pathsOf: (reported: ReportPath) => string[],
  ): void {
    const isOurs = (path: string): boolean =>
      !INSTALLED.test(path) && (!DEPENDENCY.test(path) || path.startsWith(this.repository.top));
    const ours = all.map((reported) => pathsOf(reported).filter(isOurs)).filter((paths) => paths.length > 0);
    const roots = inferRoots(ours, this.repository, location);
    for (const reported of all) reported.resolution = this.through(roots, pathsOf(reported), reported, "root");
  }

  private through(
    roots: readonly Root[],
    paths: string[],
    reported: ReportPath,
    by: Resolution["by"],
  ): Resolution | null {
    let found: Resolution | null = null;
    for (const root of roots)
      for (const path of paths) {
        const key = applyRoot(root, path);
        const files = key === null ? [] : this.repository.filesAt(key, reported.facts.path);
        if (files.length === 0) continue;
        found = found ? { by, root, files: [...new Set<string>([...found.files, ...files])] } : { by, root, files };
      }
    return found;
  }
}

function reportPathOf(facts: FileRecord): ReportPath {
  const path = fold(facts.path);
  const roots = isAbsolute(path) ? [] : (facts.roots ?? []);
  const spellings =
    roots.length > 0 ? roots.map((root) => (root === "." ? path : fold(`${root}/${facts.path}`))) : [path];
  return { facts, path, spellings, resolution: null };
}

const longestFirst = (a: Root, b: Root): number => b.from.length - a.from.length;

export function parsePathMap(entries: readonly string[]): Root[] {
  const roots = entries.map((entry) => {
    const [, from, to] = /^(.*?)\s*=>?\s*([^=]*)$/.exec(entry) ?? [];
    if (from === undefined || to === undefined)
      throw new InputError(
        "bad-path-map",
        `\`path-map\` cannot be \`${entry}\`.`,
        "Write a prefix of the report's paths, `=` and the repository's folder, as in `/app=backend`.",
      );
    return { from: asPrefix(fold(from)), to: asPrefix(fold(to)).replace(/^\/$/, "") };
  });
  return roots.sort(longestFirst);
}

function goModules(repository: Repository): Root[] {
  const roots = repository.namesakes("go.mod").flatMap((key) => {
    const [file = key] = repository.filesAt(key);
    const name = /^\s*module\s+(?:\(\s*)?"?([^\s"]+)/m.exec(repository.workspace.read(file) ?? "")?.[1];
    return name ? { from: asPrefix(fold(name)), to: folderOf(key) } : [];
  });
  return roots.sort(longestFirst);
}
