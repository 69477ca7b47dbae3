// Where a repository's packages and their source roots are.
import { posix } from "node:path";
import { acrossFamilies, languageOf } from "../languages/registry.js";
import { once } from "../util/collections.js";
import { fileNameOf } from "../util/paths.js";
import { FOLDERS } from "./conventions.js";

const MANIFEST = acrossFamilies(({ files }) => files.manifest);
const BUILD_MANIFEST = acrossFamilies(({ files }) => files.buildManifest);

const SOURCE_FOLDER = /^(?:src|lib|source)$/i;
/** Each folder in one of these is built and tested apart from its neighbours. */
const GROUPING_FOLDER = /^(?:packages|apps|services|modules|crates|libs|plugins|projects|Sources)$/;

const SOURCE_MARKER = acrossFamilies(({ files }) => files.sourceMarker);

export const isSourceMarker = (name: string): boolean => SOURCE_MARKER.test(name);

export function isManifest(name: string): boolean {
  return MANIFEST.test(name) || BUILD_MANIFEST.test(name);
}

/** The folders at the top of a package. The repository's own is "". */
export function packageFolders(paths: readonly string[]): Set<string> {
  const files = paths.map(fileNameOf);
  const marked = new Set(files.filter(({ name }) => isSourceMarker(name)).map(({ folder }) => folder));
  const packages = new Set([""]);
  for (const { folder, name } of files) {
    const isOwn = MANIFEST.test(name) || (BUILD_MANIFEST.test(name) && !folder.split("/").some(isSourceFolder));
    // Beside `__init__.py`, `setup.py` is a module like any other.
    if (isOwn && (isSourceMarker(name) || !marked.has(folder))) packages.add(folder);
  }
  return packages;
}

const isSourceFolder = (name: string): boolean => FOLDERS.source.test(name);

/** The innermost of some packages that holds a path. */
export function packageOf(path: string, packages: ReadonlySet<string>): string {
  const { folder } = fileNameOf(path);
  return folder === "" || packages.has(folder) ? folder : packageOf(folder, packages);
}

/** A file's source root: its package's `src` or `lib` folder if it lies in one, and otherwise the top folder there. */
function sourceRootOf(path: string, packages: ReadonlySet<string>): string {
  const folders = path.split("/").slice(0, -1);
  const start = folders.findLastIndex((_, index) => packages.has(folders.slice(0, index + 1).join("/"))) + 1;
  const named = folders.findIndex((folder, index) => index >= start && SOURCE_FOLDER.test(folder));
  const last = named >= 0 ? named : start + (GROUPING_FOLDER.test(folders[start] ?? "") ? 1 : 0);
  return folders.slice(0, last + 1).join("/");
}

/** What a coverage tool measures together. One for JavaScript leaves components out until it is told of them. */
export function kindOf(path: string): string {
  const language = languageOf(path);
  return language?.syntax && !language.isMeasuredApart ? language.family.id : posix.extname(path);
}

/** Would the reports list a file if a test had loaded it? They would if they list others of its kind from its root. */
export function measuredRoots(paths: readonly string[], measured: () => string[]): (path: string) => boolean {
  const packages = once(() => packageFolders(paths));
  const placeOf = (path: string): string => `${kindOf(path)} ${sourceRootOf(path, packages())}`;
  const places = once(() => new Set(measured().map(placeOf)));
  return (path) => places().has(placeOf(path));
}
