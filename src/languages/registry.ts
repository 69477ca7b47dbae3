// The list of languages, and what can be asked of a file by its name.
import type { LineRange } from "../model/ranges.js";
import type { OutlinedFunction } from "../syntax/outline.js";
import { functionsIn, inlineTestsIn } from "../syntax/outline.js";
import { withTrees } from "../syntax/parser.js";
import { c, cpp, objectiveC } from "./c.js";
import { components } from "./components.js";
import { csharp } from "./csharp.js";
import { dart } from "./dart.js";
import { elixir } from "./elixir.js";
import { go } from "./go.js";
import { groovy, java } from "./java.js";
import { javascript } from "./javascript.js";
import { kotlin } from "./kotlin.js";
import type { Family, Language } from "./language.js";
import { anyOf } from "./language.js";
import { lua } from "./lua.js";
import { others } from "./others.js";
import { php } from "./php.js";
import { python } from "./python.js";
import { ruby } from "./ruby.js";
import { rust } from "./rust.js";
import { scala } from "./scala.js";
import { powershell, shell } from "./shell.js";
import { swift } from "./swift.js";
import { tsx, typescript } from "./typescript.js";

export const LANGUAGES: readonly Language[] = [
  c,
  components,
  cpp,
  csharp,
  dart,
  elixir,
  go,
  groovy,
  java,
  javascript,
  kotlin,
  lua,
  objectiveC,
  php,
  powershell,
  python,
  ruby,
  rust,
  scala,
  shell,
  swift,
  tsx,
  typescript,
  ...others,
];

export const FAMILIES: readonly Family[] = [...new Set(LANGUAGES.map(({ family }) => family))];

const BY_EXTENSION = new Map(
  LANGUAGES.flatMap((language) => language.extensions.map((extension) => [extension, language])),
);

export function languageOf(path: string): Language | null {
  return BY_EXTENSION.get(path.slice(path.lastIndexOf(".")).toLowerCase()) ?? null;
}

/** The languages whose tests can exercise this file; null for what is not known to be code. */
export function familyOf(path: string): Family | null {
  return languageOf(path)?.family ?? null;
}

/** The same, but null too for a language without a grammar. */
export function parsedFamilyOf(path: string): Family | null {
  const language = languageOf(path);
  return language?.syntax ? language.family : null;
}

/** Code that no coverage tool measures as a rule: queries and templates. */
const UNMEASURED = /\.(?:sql|ejs|erb|haml|hbs|inc|jinja2?|jsp|module|phtml|pug|ru|slim|twig)$/i;

/** Whether a file holds code, even if in no known language. */
export function looksLikeCode(path: string, readStart: () => string | null): boolean {
  return (
    languageOf(path) !== null ||
    UNMEASURED.test(path) ||
    (!/\.[^/]*$/.test(path) && Boolean(readStart()?.startsWith("#!")))
  );
}

/** A text with a comment at its end or, where we know of none that fits there, with as many blank lines. */
export function withComment(path: string, text: string, words: string): string {
  const language = languageOf(path);
  const opener = language?.syntax && !language.isMeasuredApart ? (language.family.lineComment ?? "//") : null;
  const ending = opener ? `${opener} ${words}\n` : "\n".repeat(words.length);
  return `${text}${text.endsWith("\n") ? "" : "\n"}${ending}`;
}

/** One pattern for a rule as all the families state it. */
export function acrossFamilies(ruleOf: (family: Family) => RegExp | undefined): RegExp {
  return anyOf(...FAMILIES.flatMap((family) => ruleOf(family) ?? []));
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
