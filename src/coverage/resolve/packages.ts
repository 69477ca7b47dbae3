// Finds files that a report names by package, such as `com/acme/Cart.java`, under whichever source roots hold them.
import { groupBy, highest } from "../../util/collections.js";
import { linesOf } from "../../util/encoding.js";
import { ancestorsOf, closenessTo, folderOf, nameOf, type ReportLocation } from "./paths.js";
import type { Repository } from "./repository.js";

export interface Packaged {
  /** Normalised and in lower case, as `fold` returns it. */
  path: string;
  module: string;
  lines(): number[];
}

const JVM_SOURCE = /\.(java|kts?|scala|groovy)$/;
const SOURCE_SET = /(?:^|\/)src\/(\w+)main\//;
const NOT_FOR_JVM = /^(?:js|web|wasm|native|apple|ios|macos|tvos|watchos|darwin|linux|mingw|posix)/;
const HEADER_BYTES = 16 * 1024;

export class PackageIndex {
  /** For each file name, the repository's keys by each path suffix, such as `acme/cart.java`. */
  private readonly endings = new Map<string, Map<string, { key: string }[]>>();
  /** For each file name, the repository's keys by the path that their `package` line implies. */
  private readonly declared = new Map<string, Map<string, string[]>>();

  constructor(private readonly repository: Repository) {}

  /** For each reported file, the keys of the repository files that fit it best. */
  find(files: readonly Packaged[], location: ReportLocation): (readonly string[])[] {
    const found = files.map((file) => ({ ...file, keys: this.candidates(file.path) }));
    const rootOf = ({ module, path }: Packaged, key: string): string =>
      `${module}\0${key.endsWith(path) ? key.slice(0, -path.length) : folderOf(key)}`;
    const inUse = new Set(found.flatMap((file) => (file.keys.length === 1 ? rootOf(file, file.keys[0] ?? "") : [])));
    return found.map((file) => {
      if (file.keys.length < 2) return file.keys;
      const above = (key: string): string => rootOf({ ...file, module: "" }, key).slice(1);
      const toModule = closenessTo(file.module);
      return highest(
        file.keys,
        // A module may be called `shop-core` and lie in `core/`, or the other way round.
        (key) => toModule(above(key)) || closenessTo(above(key))(file.module.toLowerCase()),
        (key) => Number(this.couldBeMeasured(key, file)),
        (key) => Number(inUse.has(rootOf(file, key))),
        (key) => location.closeness(above(key)),
        (key) => -distanceOf(above(key), location),
      );
    });
  }

  /** Kotlin Multiplatform has a file of one name in several source sets. Only one has code on the report's lines. */
  private couldBeMeasured(key: string, { lines }: Packaged): boolean {
    const set = SOURCE_SET.exec(key)?.[1];
    if (set === undefined) return true;
    const text = linesOf(this.repository.workspace.read(this.repository.filesAt(key)[0] ?? key) ?? "");
    const hasCode = (line: number): boolean =>
      /^\s*(?!import |package |\/[/*]|.*\bexpect )\S/.test(text[line - 1] ?? "");
    // Inlined code gets lines past the end.
    const own = lines().filter((line) => line <= text.length);
    return !NOT_FOR_JVM.test(set) && own.length > 0 && own.every(hasCode);
  }

  private candidates(path: string): readonly string[] {
    const keys = this.endingIn(path);
    // The `package` line decides unless exactly one path fits. A file in the default package would fit every file of
    // its name.
    const needsDeclaration = JVM_SOURCE.test(path) && (keys.length !== 1 || !path.includes("/"));
    const declaring = needsDeclaration ? this.declaring(path) : [];
    return declaring.length > 0 ? declaring : keys;
  }

  private endingIn(path: string): string[] {
    const index = this.indexFor(this.endings, path, (keys) => {
      const endings = keys.flatMap((key) =>
        key.split("/").map((_, start, names) => ({ key, ending: names.slice(start).join("/") })),
      );
      return groupBy(endings, ({ ending }) => ending);
    });
    return index.get(path)?.map(({ key }) => key) ?? [];
  }

  /**
   * Finds files by their `package` line, since Kotlin and Scala files may be in any folder. Scala may have several such
   * lines.
   */
  private declaring(path: string): string[] {
    const declaredPath = (key: string): string => {
      const [file = key] = this.repository.filesAt(key);
      const header = this.repository.workspace.read(file, HEADER_BYTES) ?? "";
      const names = [...header.matchAll(/^package[ \t]+(?!object\s)([\p{L}\p{N}_.`]+)/gmu)].map(([, name]) => name);
      return [
        ...names.map((name = "") => name.replaceAll("`", "").replaceAll(".", "/").toLowerCase()),
        nameOf(key),
      ].join("/");
    };
    return this.indexFor(this.declared, path, (keys) => groupBy(keys, declaredPath)).get(path) ?? [];
  }

  private indexFor<Index>(indexes: Map<string, Index>, path: string, build: (keys: readonly string[]) => Index): Index {
    const index = indexes.get(nameOf(path)) ?? build(this.repository.namesakes(path));
    indexes.set(nameOf(path), index);
    return index;
  }
}

/** How deep a source root's module is below a folder that the tool may have run in. A copy under `examples/` is deeper. */
function distanceOf(sourceRoot: string, location: ReportLocation): number {
  const module = sourceRoot.replace(/(^|\/)src\/.*/, "$1");
  return ancestorsOf(module).findIndex((folder) => location.bases.has(folder));
}
