// The modules that a file imports, as written, with `/` between their parts.
import { identifiersOf } from "./identifiers.js";

export interface Import {
  /** Relative ones start with `.`. */
  module: string;
  /** The names taken from it, where the language lists them. */
  names: string[];
}

type Reader = (text: string) => Import[];

/** Reads `pattern`'s group `module`, and `names` if it has one. */
function reader(pattern: RegExp, toPath: (module: string) => string = (module) => module): Reader {
  return (text) =>
    Array.from(text.matchAll(pattern), ({ groups }) => ({
      module: toPath(groups?.module ?? ""),
      names: identifiersOf(groups?.names ?? ""),
    }));
}

const dotted = (module: string): string => module.replace(/\.|::|\\/g, "/");
const relative = (module: string): string => (module.startsWith(".") ? module : `./${module}`);

/** `..a.b` is `./../a/b`. */
function pythonPath(module: string): string {
  const name = module.replace(/^\.+/, "");
  const dots = module.length - name.length;
  return (dots > 0 ? `./${"../".repeat(dots - 1)}` : "") + dotted(name);
}

/** In these languages an imported name may itself be a module. */
function withSubmodules(read: Reader): Reader {
  return (text) =>
    read(text).flatMap((found) => [
      found,
      ...found.names.map((name) => ({ module: `${found.module}/${name}`, names: [] })),
    ]);
}

const READERS: Record<string, Reader[]> = {
  // These look behind a rare word, which is several times faster than trying every line.
  javascript: [
    reader(
      /from ?["'](?<=^[ \t]*(?:import|export) (?!type )(?<names>[\w\s{},*$]{1,2000}?)from ?.)(?<module>[^"'\n]+)/gm,
    ),
    reader(/require\(["'](?<=(?:\{(?<names>[\w\s,:]{1,500})\} = )?require..)(?<module>[^"'\n]+)/g),
    reader(/import[( ]["'](?<module>[^"'\n]+)/g),
  ],
  python: [
    withSubmodules(reader(/^[ \t]*from (?<module>[\w.]+) import (?<names>\([^)]{0,2000}\)|.*)/gm, pythonPath)),
    reader(/^[ \t]*import (?<module>[\w.]+)/gm, dotted),
  ],
  jvm: [reader(/^import (?:static )?(?<module>(?:[a-z]\w*\.)+\w+)/gm, dotted)],
  php: [reader(/^use (?<module>[\w\\]+)/gm, dotted)],
  c: [reader(/^#[ \t]*(?:include|import) ?["<](?<module>[^">\n]+)/gm)],
  ruby: [
    reader(/^[ \t]*require[ (]["'](?<module>[^"'\n]+)/gm),
    reader(/^[ \t]*require_relative[ (]["'](?<module>[^"'\n]+)/gm, relative),
  ],
  lua: [reader(/\brequire[ (]{0,2}["'](?<module>[\w./-]+)/g, dotted)],
  dart: [
    reader(/^(?:import|export) ["'](?<module>[^"'\n]+)/gm, (module) =>
      module.includes(":") ? module.replace(/^package:\w+/, "lib") : relative(module),
    ),
  ],
  elixir: [reader(/^[ \t]*(?:alias|import|doctest) (?<module>\w+(?:\.\w+)*)/gm, dotted)],
  rust: [withSubmodules(reader(/^[ \t]*use \w+::(?<module>\w+(?:::\w+)*)(?<names>::\{[^;]{0,500})?/gm, dotted))],
};

/** None for Go, C# and Swift, which import packages and not files. */
export function importsOf(family: string, text: string): Import[] {
  return (Object.hasOwn(READERS, family) ? READERS[family] : [])?.flatMap((read) => read(text)) ?? [];
}
