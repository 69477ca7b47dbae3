// From a test as a runner names it to the file that declares it. Few runners give the path.
import type { Workspace } from "../git/workspace.js";
import type { Classify } from "../roles/conventions.js";
import { addTo, groupBy, highest, memoize, once } from "../util/collections.js";
import { fileNameOf } from "../util/paths.js";

/** A title in quotes after a word that declares a test or a group, or the name of a function. */
const TITLE =
  /\b(?:it|test|describe|specify|context|scenario)(?:\.\w+)*[( ]\s*(["'`])((?:(?!\1)[^\n$%\\])+)\1|\b(?:func|fn|def) (\w+)/g;

export const titlesIn = (text: string): string[] =>
  Array.from(text.matchAll(TITLE), (found) => found[2] ?? found[3] ?? "");

const partsOf = (name: string): string[] =>
  name
    .toLowerCase()
    .split(/[^\p{L}\p{N}]+/u)
    .filter(Boolean);

export interface TestLocator {
  /** All test files. */
  paths(): readonly string[];
  /** The files that a path, module or class fits best: `tests/test_cart.py::test_a`, `shop.CartTest$Inner`, `test_cart_py`. */
  byName(name: string): readonly string[];
  /** The files that declare a title with which a test's name starts or ends. It reads every test. */
  byTitle(name: string): readonly string[];
}

export function createTestLocator(workspace: Workspace, classify: Classify): TestLocator {
  const paths = once(() => workspace.paths.filter((path) => classify(path).role === "test"));
  const stemOf = (path: string): string[] => partsOf(fileNameOf(path).name.replace(/\.\w+$/, ""));
  const byStem = once(() => groupBy(paths(), (path) => stemOf(path).join(" ")));
  const titled = once(() => {
    const files = new Map<string, string[]>();
    for (const path of paths())
      for (const title of new Set(titlesIn(workspace.read(path) ?? ""))) addTo(files, title, path);
    return files;
  });

  /** The longest run of words that is a file's name wins, and then the file whose folders come before it. */
  const byWords = memoize((name: string): readonly string[] => {
    const words = partsOf(name).slice(-MAX_WORDS);
    const fits = words.flatMap((_, start) =>
      words.slice(start).flatMap((_, index) => {
        const end = start + index + 1;
        return (byStem().get(words.slice(start, end).join(" ")) ?? []).map((path) => {
          const folders = partsOf(fileNameOf(path).folder).reverse();
          const shared = folders.findIndex((folder, depth) => folder !== words[start - 1 - depth]);
          const hasExtension = `.${words[end]}` === fileNameOf(path).extension;
          return {
            path,
            length: end - start + (shared < 0 ? folders.length : shared) + Number(hasExtension),
            isWhole: shared < 0,
          };
        });
      }),
    );
    return [
      ...new Set(
        highest(
          fits,
          ({ length }) => length,
          ({ isWhole }) => Number(isWhole),
        ).map(({ path }) => path),
      ),
    ];
  });

  return {
    paths,
    // What follows a path is the test's own name, whose words could be those of any file.
    byName: (name) => byWords(/^.*?\.\w+(?=::)|^[^[(]*/.exec(name)?.[0] ?? name),
    byTitle(name) {
      const cuts = Array.from(name.matchAll(/[ /]|::/g), ({ 0: gap, index }) => [
        name.slice(0, index),
        name.slice(index + gap.length),
      ]);
      const found = [name, ...cuts.flat()].flatMap((title) =>
        (titled().get(title) ?? []).map((path) => ({ path, title })),
      );
      const weights = [...groupBy(found, ({ path }) => path)].map(([path, own]) => ({
        path,
        weight: own.reduce((sum, { title }) => sum + title.length, 0),
      }));
      return highest(weights, ({ weight }) => weight).map(({ path }) => path);
    },
  };
}

const MAX_WORDS = 40;
