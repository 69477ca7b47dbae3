// What a change takes out of the product. A test may go with what it tested.
import type { FileChange } from "../../git/diff.js";
import { INDEX_STEM } from "../../languages/language.js";
import { wordIn } from "../../syntax/names.js";
import { linesOf } from "../../util/encoding.js";
import { fileNameOf } from "../../util/paths.js";
import { identifiersOf } from "../../util/text.js";
import type { Unit } from "./model.js";
import { linesOfUnits } from "./units.js";

export interface ShrunkSource {
  change: FileChange;
  /** The names of the definitions that it loses and gains. */
  lost: readonly string[];
  gained: readonly string[];
  /** Its own tests that the change touches. What goes with them was never the product's. */
  inlineTests: readonly Unit[];
}

/** Several words in one, as a product's own names and codes are. A guard's error type stays out: its test must not go unseen. */
const DISTINCTIVE = /^(?!.*(?:Error|Exception)$)(?!is[A-Z_]).*(?:[a-z][A-Z]|[a-zA-Z\d]_[a-zA-Z]|[A-Z]{2}\d)/;

const QUOTED_WORD = /(["'])(-{0,2}[a-z][\w-]{2,})\1/gi;

export interface Vanished {
  /** Whether some words of a test name any of it. */
  isNamedIn(words: readonly string[]): boolean;
  /** Whether a test passes an option, or a word such as `"legacy"`, that the sources no longer know. */
  isPassedBy(test: Pick<Unit, "keys" | "literals">): boolean;
  /** Whether a source held this text, and none does now. */
  isTextGone(text: string): boolean;
  /** Whether a test file is named after a deleted source. */
  isSubjectGone(subject: string): boolean;
}

export function vanishedFrom(sources: readonly ShrunkSource[]): Vanished {
  const gained = new Set(sources.flatMap((source) => source.gained));
  const remaining = new Set(sources.flatMap(({ change }) => identifiersOf(change.after)));
  const plainly = (name: string): string => name.replace(/[\W_]/g, "").toLowerCase();
  const deleted = sources
    .filter(({ change }) => change.status === "deleted")
    .map(({ change }) => fileNameOf(change.path));
  const stems = deleted.map(({ stem, folder }) => (INDEX_STEM.test(stem) ? fileNameOf(folder).name : stem));
  const subjects = new Set(stems.map(plainly));
  const product = new Set(sources.flatMap(wordsOfProduct));
  const names = new Set([
    ...sources.flatMap(({ lost }) => lost).filter((name) => !gained.has(name) && product.has(wordIn(name))),
    ...[...product].filter((word) => !remaining.has(word) && DISTINCTIVE.test(word)),
  ]);
  const isIn = (side: "before" | "after", text: string): boolean =>
    sources.some(({ change }) => change[side].includes(text));
  const quotedOn = (side: "before" | "after"): string[] =>
    sources.flatMap(({ change }) => Array.from(change[side].matchAll(QUOTED_WORD), ([, , word]) => `"${word}"`));
  const remainingQuoted = new Set(quotedOn("after"));
  const quoted = new Set(quotedOn("before").filter((word) => !remainingQuoted.has(word)));
  return {
    isPassedBy: ({ keys, literals }) =>
      keys.some((key) => key.length > 3 && product.has(key) && !remaining.has(key)) ||
      literals.some((literal) => quoted.has(literal)),
    isNamedIn: (words) => words.some((word) => names.has(word) || identifiersOf(word).some((part) => names.has(part))),
    isTextGone: (text) => isIn("before", text) && !isIn("after", text),
    isSubjectGone: (subject) => subjects.has(plainly(subject)),
  };
}

function wordsOfProduct({ change, inlineTests }: ShrunkSource): string[] {
  const tests = linesOfUnits(inlineTests);
  return linesOf(change.before).flatMap((text, index) => (tests.has(index + 1) ? [] : identifiersOf(text)));
}
