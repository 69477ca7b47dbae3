// Puts the paths of a report on repository files, by the strongest evidence there is for each.
import type { Workspace } from "../../model/workspace.js";
import { highest } from "../../util/collections.js";
import type { FileFacts } from "../model/records.js";
import { PackageIndex } from "./packages.js";
import { fold, isAbsolute } from "./paths.js";
import { type Place, placeOf } from "./place.js";
import { goModules } from "./prefixes.js";
import { Repository } from "./repository.js";
import { applyRoot, inferRoots, type Root } from "./roots.js";

export interface Resolution {
  /** One file if the path is resolved, none if it is not, several if it is ambiguous. */
  files: readonly string[];
  by: "path-map" | "go.mod" | "package" | "root" | "dependency" | "nothing";
  /** The prefixes that were exchanged, in lower case. */
  root?: Root;
}

interface Subject {
  facts: FileFacts;
  /** Folded, as written. */
  path: string;
  /** Folded, behind each of the report's source folders. */
  spellings: string[];
  resolution: Resolution | null;
}

/** Code that belongs to the system or to a dependency, whatever file of ours has its name. */
const DEPENDENCY =
  /^\/(usr\/(local\/)?(include|lib\w*|go)|rustc|nix\/store|opt\/homebrew|applications|library)\/|^.:\/program files|(^|\/)(node_modules|_deps|\.cargo|\.rustup|\.conan2?|vcpkg_installed|pkg\/mod|\.pub-cache)\//;
/** A Python project tested as installed, as tox does. What follows is a package path. */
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
  resolve(files: readonly FileFacts[], reportPath: string, namesPackages: boolean): Resolution[] {
    const place = placeOf(reportPath, this.workingFolder);
    const subjects = files.map(subjectOf);
    const open = (): Subject[] => subjects.filter(({ resolution }) => !resolution);
    const foundAny = (): boolean => subjects.some(({ resolution }) => resolution?.files.length);

    for (const subject of subjects) subject.resolution = this.byPathMap(subject) ?? this.byGoModule(subject, place);
    const packaged = open().filter(({ spellings: [path = ""] }) => namesPackages || INSTALLED.test(path));
    this.byPackage(packaged, place);
    if (!namesPackages || !foundAny()) this.byRoots(open(), place, ({ spellings }) => spellings);
    // The source folders may be of no use, as when they name compiled classes.
    if (!foundAny() && files.some(({ roots }) => roots?.length)) this.byRoots(open(), place, ({ path }) => [path]);
    return subjects.map(({ resolution, spellings }) => {
      if (resolution) return resolution;
      const isDependency = spellings.every((path) => DEPENDENCY.test(path) || INSTALLED.test(path));
      return isDependency ? { files: [], by: "dependency" } : UNRESOLVED;
    });
  }

  /** An entry that fits has the last word, unless its `from` is empty and so fits every relative path. */
  private byPathMap(subject: Subject): Resolution | null {
    if (this.pathMap.length === 0) return null;
    const paths = [...subject.spellings, subject.path];
    const fitting = this.pathMap.filter((root) => paths.some((path) => applyRoot(root, path) !== null));
    const longest = highest(fitting, ({ from }) => from.length);
    const [root] = longest;
    return (
      this.through(longest, paths, subject, "path-map") ?? (root?.from ? { files: [], by: "path-map", root } : null)
    );
  }

  private byGoModule(subject: Subject, place: Place): Resolution | null {
    const { path } = subject;
    if (!path.endsWith(".go")) return null;
    this.modules ??= goModules(this.repository);
    const fitting = this.modules.filter(({ from }) => path.startsWith(from));
    // Several modules may have one name, as examples do.
    const innermost = highest(fitting, ({ from }) => from.length);
    const nearest = highest(innermost, ({ to }) => (place.bases.has(to) ? to.length : -1));
    const found = this.through(nearest, [path], subject, "go.mod") ?? this.through(fitting, [path], subject, "go.mod");
    return found ?? (nearest[0] ? { files: [], by: "go.mod", root: nearest[0] } : null);
  }

  private byPackage(subjects: readonly Subject[], place: Place): void {
    const files = subjects.map(({ facts, spellings: [path = ""] }) => ({
      path: path.replace(INSTALLED, ""),
      module: facts.module ?? "",
    }));
    const found = this.packages.find(files, place);
    subjects.forEach((subject, index) => {
      const files = found[index]?.flatMap((key) => this.repository.filesAt(key, subject.facts.path)) ?? [];
      if (files.length > 0) subject.resolution = { files, by: "package" };
    });
  }

  private byRoots(subjects: readonly Subject[], place: Place, pathsOf: (subject: Subject) => string[]): void {
    const isOurs = (path: string): boolean =>
      !INSTALLED.test(path) && (!DEPENDENCY.test(path) || path.startsWith(this.repository.top));
    const ours = subjects.map((subject) => pathsOf(subject).filter(isOurs)).filter((paths) => paths.length > 0);
    const roots = inferRoots(ours, this.repository, place);
    for (const subject of subjects) subject.resolution = this.through(roots, pathsOf(subject), subject, "root");
  }

  private through(roots: readonly Root[], paths: string[], subject: Subject, by: Resolution["by"]): Resolution | null {
    let found: Resolution | null = null;
    for (const root of roots)
      for (const path of paths) {
        const key = applyRoot(root, path);
        const files = key === null ? [] : this.repository.filesAt(key, subject.facts.path);
        if (files.length === 0) continue;
        found = found ? { by, root, files: [...new Set<string>([...found.files, ...files])] } : { by, root, files };
      }
    return found;
  }
}

function subjectOf(facts: FileFacts): Subject {
  const path = fold(facts.path);
  const roots = isAbsolute(path) ? [] : (facts.roots ?? []);
  const spellings =
    roots.length > 0 ? roots.map((root) => (root === "." ? path : fold(`${root}/${facts.path}`))) : [path];
  return { facts, path, spellings, resolution: null };
}
