// Paths reduced to what a source and its test have in common, whatever the layout and the naming style.
import { INDEX_STEM } from "../languages/language.js";
import { FOLDERS, testNameOf } from "../roles/conventions.js";
import { memoize } from "../util/collections.js";
import { fileNameOf } from "../util/paths.js";
import { identifiersOf } from "../util/text.js";

export interface PathName {
  path: string;
  /** What the file is about, as words: `cart`, `item` for `CartItemsTest.java` and for `cart_item/index.ts`. */
  words: string[];
  /** The words joined, so that `dupefilters` meets `DupeFilter`. */
  key: string;
  isPlural: boolean;
  /** The keys of the folders that say what it belongs to, outermost first. */
  folders: string[];
  /** The words of those folders. */
  folderWords: string[];
}

/** Folders that only give a tree its shape. Without them, mirror trees line up. */
const STRUCTURAL_FOLDER =
  /^(?:_*(?:tests?|specs?)_*|main|java|kotlin|scala(?:-.*)?|unit|packages|(?:common|jvm)(?:Main|Test))$/i;

const WORD = /[A-Z]+s?(?![a-z])|[A-Z]?[a-z]+|\d+|[^\0-\x7f]+/g;

/** `parseHTTPHeaders` gives `parse`, `http`, `header`. */
export function wordsOf(text: string): string[] {
  return (text.match(WORD) ?? []).map((word) => singular(word.toLowerCase()));
}

function singular(word: string): string {
  if (word.length < 4 || !word.endsWith("s") || word.endsWith("ss")) return word;
  return word.endsWith("ies") ? `${word.slice(0, -3)}y` : word.slice(0, /(?:ss|x|sh)es$/.test(word) ? -2 : -1);
}

function isStructural(folder: string): boolean {
  return STRUCTURAL_FOLDER.test(folder) || FOLDERS.source.test(folder);
}

/** Names paths, and shares the work for those in one folder. */
export function createNamer(): (path: string, isTest: boolean) => PathName {
  const folderAt: (path: string) => PathName = memoize((path) => {
    if (path === "") return { path, words: [], key: "", isPlural: false, folders: [], folderWords: [] };
    const { folder, name } = fileNameOf(path);
    const named = nameIn(folder, path, isStructural(name) ? "" : (testNameOf(name)?.subject ?? name));
    return named.key ? named : folderAt(folder);
  });
  const insideOf = memoize((folder: string) => {
    const { key, words, folders, folderWords } = folderAt(folder);
    return { folders: key ? [...folders, key] : folders, folderWords: [...folderWords, ...words] };
  });
  function nameIn(folder: string, path: string, subject: string): PathName {
    const words = wordsOf(subject);
    const { folders, folderWords } = insideOf(folder);
    return { path, words, key: words.join(""), isPlural: subject.endsWith("s"), folders, folderWords };
  }
  return (path, isTest) => {
    const { folder, stem } = fileNameOf(path.normalize("NFC"));
    const subject = isTest ? (testNameOf(stem)?.subject ?? stem) : stem.replace(/\.d$/, "");
    if (subject !== "" && !INDEX_STEM.test(subject)) return nameIn(folder, path, subject);
    return folderAt(folder).key ? { ...folderAt(folder), path } : nameIn(folder, path, "index");
  };
}

/**
 * The keys that a test of this source may carry, each with the folders that it spells out: the source's own, and for
 * `io/util/chain` in a flat test folder also `util_chain`, `io_util_chain` and `io_chain`.
 */
export function keysOf({ key, folders }: PathName): Map<string, string[]> {
  const spellings = [[], folders.slice(-1), folders.slice(-2), folders.slice(-3), folders.slice(-2, -1)];
  return new Map(spellings.map((spelled) => [spelled.join("") + key, spelled]));
}

/** From 0 to 1: how far two files lie in the same folders. Deeper folders count for more. */
export function folderAffinity(a: string[], b: string[]): number {
  const shareIn = (own: string[], other: string[]): number => {
    let shared = 0;
    for (const [depth, folder] of own.entries()) if (other.includes(folder)) shared += depth + 1;
    return (shared + 0.5) / ((own.length * (own.length + 1)) / 2 + 0.5);
  };
  return (shareIn(a, b) + shareIn(b, a)) / 2;
}

/** A symbol as a test spells it: `total` for `Cart.total`, `valid` for `valid?`. */
export function bareName(symbol: string): string {
  return identifiersOf(symbol).at(-1) ?? "";
}
