// The languages that testwarden can parse, by file extension.
import { c } from "./entries/c.js";
import { cpp } from "./entries/cpp.js";
import { csharp } from "./entries/csharp.js";
import { dart } from "./entries/dart.js";
import { elixir } from "./entries/elixir.js";
import { go } from "./entries/go.js";
import { java } from "./entries/java.js";
import { javascript, jsx } from "./entries/javascript.js";
import { kotlin } from "./entries/kotlin.js";
import { lua } from "./entries/lua.js";
import { php } from "./entries/php.js";
import { python } from "./entries/python.js";
import { ruby } from "./entries/ruby.js";
import { rust } from "./entries/rust.js";
import { scala } from "./entries/scala.js";
import { swift } from "./entries/swift.js";
import { tsx, typescript } from "./entries/typescript.js";
import type { Language } from "./language.js";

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
