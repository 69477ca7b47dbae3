// Would the reports list a file if a test had loaded it? They would if they list others of its kind from the same place.
import { posix } from "node:path";
import { languageOf } from "../languages/registry.js";

const MANIFEST =
  /(?:^|\/)(?:package\.json|pyproject\.toml|setup\.py|go\.mod|Cargo\.toml|pom\.xml|build\.(?:gradle(?:\.kts)?|sbt)|composer\.json|Gemfile|mix\.exs|pubspec\.yaml|Package\.swift|[^/]+\.(?:gemspec|csproj))$/;
const SOURCE_FOLDER = /^(?:src|lib|source)$/i;
/** Each folder in one of these is built and tested apart from its neighbours. */
const GROUPING_FOLDER = /^(?:packages|apps|services|modules|crates|libs|plugins|projects|Sources)$/;

/** A file's source root: its package's `src` or `lib` folder if it lies in one, and otherwise the top folder there. */
function sourceRootOf(path: string, packages: ReadonlySet<string>): string {
  const folders = path.split("/").slice(0, -1);
  const start = folders.findLastIndex((_, index) => packages.has(folders.slice(0, index + 1).join("/"))) + 1;
  const named = folders.findIndex((folder, index) => index >= start && SOURCE_FOLDER.test(folder));
  const last = named >= 0 ? named : start + (GROUPING_FOLDER.test(folders[start] ?? "") ? 1 : 0);
  return folders.slice(0, last + 1).join("/");
}

/** The answer for any path. Nothing is computed until the first question. */
export function measuredRoots(paths: readonly string[], measured: () => string[]): (path: string) => boolean {
  let packages: Set<string> | undefined;
  let places: Set<string> | undefined;
  const placeOf = (path: string): string => {
    packages ??= new Set(paths.filter((file) => MANIFEST.test(file)).map((file) => posix.dirname(file)));
    return `${languageOf(path)?.family ?? posix.extname(path)} ${sourceRootOf(path, packages)}`;
  };
  return (path) => {
    places ??= new Set(measured().map(placeOf));
    return places.has(placeOf(path));
  };
}
