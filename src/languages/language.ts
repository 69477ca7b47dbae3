// What a language's file says about it, and the helpers that it says it with.
import type { Workspace } from "../git/workspace.js";
import type { Syntax } from "../syntax/rules.js";
import { identifiersOf } from "../util/text.js";

export interface Language {
  id: string;
  /** In lower case, with the dot. */
  extensions: readonly string[];
  family: Family;
  /** Without it, a file is judged by its lines, and only if a report measures files of its extension. */
  syntax?: Syntax;
  /** Coverage tools for its family leave it out unless they are set up for it. */
  isMeasuredApart?: true;
  /** Whether a file holds only types, none of which reaches the running program. */
  isStub?(path: string, text: string): boolean;
  /**
   * A body that compiles and returns quietly, or null to leave the function as it is. One that threw would fail every
   * test that calls it, which coverage already tells. Where unused imports do not compile, or a `yield` makes a
   * generator, the old body stays behind an early return. Constructors are never asked about.
   */
  emptyBody?(definition: FunctionSource): string | null;
  /** For a language with switches: what an emptied function returns if its type is known, and a value unlike that. */
  returnValues?(definition: FunctionSource): { empty?: string; opposite?: string };
}

/** A function's source text, in parts. */
export interface FunctionSource {
  /** The function's own name, without its class. */
  name: string;
  /** The text from the function's start to its body. */
  header: string;
  body: string;
}

/** What languages share when they test each other's code, as Java and Kotlin do. */
export interface Family {
  id: string;
  files: FileRules;
  tests: TestFileRules;
  /** Absent where an import names neither a file nor a folder. */
  imports?: ImportRules;
  /**
   * The keywords that declare the name after them, with blanks between them, such as `class def`. A test that uses
   * such a name is matched to the source. If it is absent, the keywords of all families are tried.
   */
  declaringKeywords?: string;
  /** How a source declares a name without such a keyword. Each pattern is global, and its first group is the name. */
  declarations?: readonly RegExp[];
  /** Where code needs no import: within one folder, or also in the same folder of another source root. */
  packageScope?: "folder" | "mirrored-folders";
  /** The comments by which its coverage tools leave code out. */
  ignoreMarkers?: readonly MarkerRule[];
  /** Its coverage tool can be told to leave out the lines that match a pattern. */
  excludesLinesByPattern?: true;
  /** `//` unless it is given. */
  lineComment?: string;
  /** Code that asks which system or runtime it is on, or what that offers. */
  probesPlatform?: RegExp;
  /** A line that is a decorator which only caches a function's results. To add or remove one needs no test. */
  memoises?: RegExp;
}

/**
 * `statement`: the one on the marker's line or, if the marker stands alone, the next. `branch`: the same, up to its
 * first `else` or `catch`. `trailing`: a branch, marked on any of its own lines. `else`: only the later parts.
 * `holder`: the statement on its line or, if it stands alone, the rest of the block. `toggle`: starts a region, or ends the open one. `attribute`: it is no comment, but stands on a definition.
 */
export type MarkerReach =
  | "line"
  | "next-lines"
  | "statement"
  | "branch"
  | "trailing"
  | "else"
  | "holder"
  | "start"
  | "stop"
  | "toggle"
  | "file"
  | "attribute";

/** A marker must open its comment, unless `after` matches what stands before it on its line. */
export type MarkerRule = readonly [pattern: string, reach: MarkerReach, after?: RegExp];

/** What the rules may ask about the repository. */
export interface RepositoryLayout {
  hasFile(path: string): boolean;
  hasManifest(folder: string): boolean;
  /** The top of the repository, or of a package in it. */
  isTop(folder: string): boolean;
}

/** The patterns are tried on a file's name, unless they say otherwise. */
export interface FileRules {
  /** Marks the top of a package. */
  manifest?: RegExp;
  /** The same, except inside a source folder, where it only describes a part of the build. */
  buildManifest?: RegExp;
  /** The files, from the top of a package, that its manifest offers as commands or modules. */
  entryPoints?: { manifest: string; in(text: string): string[] };
  /** Makes its folder a source folder, whatever that is called. */
  sourceMarker?: RegExp;
  /** Declares what a file of the same stem implements. */
  header?: RegExp;
  /** Tried on the path. */
  generated?: RegExp;
  /** Tried on the path: a page or endpoint, whose folders are its address and may be called anything. */
  route?: RegExp;
  /** The part of a path that has the file built for one platform alone. */
  platform?: RegExp;
  isMinified?(path: string, readStart: () => string): boolean;
  benchmark?: RegExp;
  buildScript?: RegExp;
  /** A build script only beside a manifest. */
  topBuildScript?: RegExp;
  isConfiguration?(path: string, layout: RepositoryLayout): boolean;
  /** Whether a folder holds the product, whatever it is called. */
  isProductFolder?(folder: string, hasFile: RepositoryLayout["hasFile"]): boolean;
  /** Whether a folder of code is built beside the product, and not shipped with it. */
  isSideFolder?(folder: string, hasFile: RepositoryLayout["hasFile"]): boolean;
  /** Whether a folder at the top of a package holds the build's own code. */
  isBuildFolder?(folder: string, hasFile: RepositoryLayout["hasFile"]): boolean;
}

export interface TestFileRules {
  /** Names that no project gives to anything but a test. */
  name?: RegExp;
  /**
   * What the runner collects: only files that match `name`, those with a test affix, or all that are in a `tests`
   * folder. If it is absent, each test folder shows its own convention.
   */
  collects?: "name" | "affix" | "folder";
  /** Tests usually take a prefix, so that `test_utils` is the test of `utils` and no helper. */
  takesPrefix?: true;
  /** How a line of a test file starts: with a framework's import, or with a test being declared. */
  content?: RegExp;
  /** The path of a test that is only type-checked, and never run. */
  typeTest?: RegExp;
  /** A line of a source that is an example in its documentation, which a runner can run. */
  doctest?: RegExp;
  /** A source and its test, for a repository that has no test to go by. */
  example?: { source: string; test: string };
}

export interface Import {
  /** As written, with `/` between its parts. Relative ones start with `.`. */
  module: string;
  /** The names taken from it, where the language lists them. */
  names: string[];
}

export type ImportReader = (text: string) => Import[];

export interface ImportRules {
  readers: readonly ImportReader[];
  /** The repository paths, without extension, that the project's configuration gives a module. They are tried first. */
  aliases?(workspace: Workspace): (folder: string, module: string) => string[];
  /** What the path of a module's file may end in, most likely first. By default, the module itself. */
  endings?(module: string): string[];
  /** A module without a folder may lie anywhere, and not only directly in a source root. */
  hasSearchPath?: true;
  /** A module is a folder, and means all the files in it. */
  importsFolders?: true;
}

/** Stems of files that stand for their folder. */
export const INDEX_STEM = /^(?:index|mod|__init__|init|lib)$/;

/** For `declarations`: a method after its modifiers and type, as in `public int total(`. */
export const PUBLIC_METHOD = /^[ \t]*(?:public|internal) [^=(;\n]{0,120}?(\w+)(?:<[\w, ]+>)?\(/gm;

/** For `declarations`: an indented method without a type before it, as in `total(items) {`. */
export const BARE_METHOD =
  /^(?: {2}| {4}|\t)(?:(?:static|async|get) )*(?!(?:if|for|while|switch|catch|constructor|function)\b)(\w+)\([^()\n]*\)(?:: [^={\n]+)? \{$/gm;

/** For `declarations`: a function at the margin after its type, as in `int total(`. */
export const TYPED_FUNCTION =
  /^(?!static|return|typedef|import|func|def)[A-Za-z][^=(;\n]{0,120}?[ *&:](\w+)(?:<[\w, ]+>)?\(/gm;

/** A pattern that matches where any of these does. It has no flags. */
export function anyOf(...patterns: RegExp[]): RegExp {
  return new RegExp(patterns.map(({ source }) => source).join("|"));
}

/** Reads `pattern`'s group `module`, and `names` if it has one. */
export function importsMatching(pattern: RegExp, toPath: (module: string) => string = String): ImportReader {
  return (text) =>
    Array.from(text.matchAll(pattern), ({ groups }) => ({
      module: toPath(groups?.module ?? ""),
      names: identifiersOf(groups?.names ?? ""),
    }));
}

/** For languages in which an imported name may itself be a module. */
export function withSubmodules(read: ImportReader): ImportReader {
  return (text) =>
    read(text).flatMap((found) => [
      found,
      ...found.names.map((name) => ({ module: `${found.module}/${name}`, names: [] })),
    ]);
}

export const dottedToPath = (module: string): string => module.replace(/\.|::|\\/g, "/");

export const asRelative = (module: string): string => (module.startsWith(".") ? module : `./${module}`);

/** A body in braces, with one more statement at its start. */
export const startingWith = (statement: string, body: string): string => `{ ${statement}${body.slice(1)}`;

export const returning = (value: string): string => `return ${value}`.trim();

/** The value for the first pattern that a type fits. */
export function valueOfType(type: string, values: readonly (readonly [RegExp, string])[]): string | undefined {
  return values.find(([pattern]) => pattern.test(type.trim()))?.[1];
}

/** Rails, Laravel and Mix keep their configuration in `config`, at the top of a package. */
export function isInConfigFolder(path: string, { isTop }: RepositoryLayout): boolean {
  const found = /^(?:(.*?)\/)??config\//.exec(path);
  return found !== null && isTop(found[1] ?? "");
}
