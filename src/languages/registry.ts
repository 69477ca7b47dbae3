// The languages that testwarden can parse, by file extension.
import type { LineRange } from "../model/result.js";
import { functionsIn, inlineTestsIn, type OutlinedFunction } from "../syntax/outline.js";
import { withTrees } from "../syntax/parser.js";
import { c, cpp } from "./c.js";
import { csharp } from "./csharp.js";
import { dart } from "./dart.js";
import { elixir } from "./elixir.js";
import { go } from "./go.js";
import { java } from "./java.js";
import { javascript, jsx } from "./javascript.js";
import { kotlin } from "./kotlin.js";
import type { Language } from "./language.js";
import { lua } from "./lua.js";
import { php } from "./php.js";
import { python } from "./python.js";
import { ruby } from "./ruby.js";
import { rust } from "./rust.js";
import { scala } from "./scala.js";
import { swift } from "./swift.js";
import { tsx, typescript } from "./typescript.js";

export const LANGUAGES: readonly Language[] = [
  c,
  cpp,
  csharp,
  dart,
  elixir,
  go,
  java,
  javascript,
  jsx,
  kotlin,
  lua,
  php,
  python,
  ruby,
  rust,
  scala,
  swift,
  tsx,
  typescript,
];

const BY_EXTENSION = new Map(
  LANGUAGES.flatMap((language) => language.extensions.map((extension) => [extension, language])),
);

export function languageOf(path: string): Language | null {
  return BY_EXTENSION.get(path.slice(path.lastIndexOf(".")).toLowerCase()) ?? null;
}

export interface Outline {
  /** The named functions that have a body and parse, nested ones included, in order. */
  functions: OutlinedFunction[];
  /** Tests inside a source file, with their attributes. */
  inlineTests: LineRange[];
}

/** Null for a language without a grammar, or a file too large to parse. */
export async function outlineOf(path: string, text: string): Promise<Outline | null> {
  const syntax = languageOf(path)?.syntax;
  if (!syntax) return null;
  return withTrees(syntax, [text], ([root]) => ({
    functions: functionsIn(syntax, root).filter(
      ({ body }) => syntax.preprocessed || !root.at(body.start).closest(({ end }) => end >= body.end)?.hasError,
    ),
    inlineTests: inlineTestsIn(syntax, root),
  }));
}

/** Languages without a grammar whose tests are written in another language, or under another extension. */
const BORROWED_FAMILIES = new Map([
  [".vue", "javascript"],
  [".svelte", "javascript"],
  [".astro", "javascript"],
  [".groovy", "jvm"],
  [".m", "c"],
  [".mm", "c"],
  [".sh", "shell"],
  [".bash", "shell"],
  [".bats", "shell"],
  [".ps1", "powershell"],
  [".psm1", "powershell"],
]);

/** The group of languages whose tests can exercise this file; null for what is not known to be code. */
export function familyOf(path: string): string | null {
  return languageOf(path)?.family ?? BORROWED_FAMILIES.get(path.slice(path.lastIndexOf(".")).toLowerCase()) ?? null;
}
