// Where a new test belongs: where the tests of the nearest sources are, or else where the language puts them.
import type { Family } from "../languages/language.js";
import { INDEX_STEM } from "../languages/language.js";
import { familyOf, languageOf } from "../languages/registry.js";
import { testNameOf } from "../roles/conventions.js";
import { addTo, highest } from "../util/collections.js";
import { fileNameOf, inFolder, sharedDepth } from "../util/paths.js";
import type { Namesakes } from "./namesakes.js";

/** A source and the test that is named after it. */
interface Pair {
  source: string;
  test: string;
}

/** The folders of a pair, as `start / from / end` and `start / to / end`. */
interface Move {
  start: string[];
  from: string[];
  to: string[];
  mirrors: boolean;
}

const VOTERS = 15;

export const isTypeTest = (test: string): boolean => Boolean(familyOf(test)?.tests.typeTest?.test(test));

/** End-to-end tests are seldom the place for a source's own test. */
export function isBroad(test: string): boolean {
  return /(?:^|[/._-])(?:e2e|integration|acceptance|smoke|cy|cypress)[/._-]|EndToEnd/i.test(test);
}

export function createSuggester(
  family: Family | null,
  { tests, ownersOf }: Namesakes,
  isForeign: (test: string, source: string) => boolean,
): (source: string) => string | null {
  const pairsUnder = new Map<string, Pair[]>();
  const testUnder = new Map<string, string>();
  const hasUnitTests = tests.some(({ path }) => !isBroad(path));
  for (const [number, { path: test }] of tests.entries()) {
    if ((hasUnitTests && isBroad(test)) || isTypeTest(test)) continue;
    for (const folder of foldersAround(test)) if (!testUnder.has(folder)) testUnder.set(folder, test);
    const source = ownersOf(number)[0]?.path;
    if (source && !isForeign(test, source))
      for (const folder of foldersAround(source)) addTo(pairsUnder, folder, { source, test });
  }

  function votersFor(source: string): Pair[] {
    // Where a folder is a package, its tests can only be beside the source.
    const around = family?.packageScope === "folder" ? [] : foldersAround(source);
    const pairs = around.map((folder) => pairsUnder.get(folder)).find(Boolean);
    if (pairs) return pairs.slice(0, VOTERS);
    // Tests named by feature still show the folder and the affix.
    const test = around.map((folder) => testUnder.get(folder)).find(Boolean);
    const model = test ? { source, test } : family?.tests.example;
    return model ? [model] : [];
  }

  /** A source's tests may fill a folder, and `test_cart.py` beside `test_cart/` would clash with it. */
  function insideNamesake(test: string): string {
    const { folder, stem, name } = fileNameOf(test);
    const namesake = inFolder(folder, stem);
    return testNameOf(stem) && testUnder.has(namesake) ? inFolder(namesake, name) : test;
  }

  return (source) => {
    const { folder } = fileNameOf(source);
    const voters = votersFor(source);
    const mirrors = voters.some((pair) => moveOf(pair).mirrors);
    const votes = voters.map((pair) => inFolder(testFolder(folder, pair, mirrors), testName(source, pair)));
    const [best] = highest(votes, (vote) => votes.filter((other) => other === vote).length);
    const example = family?.tests.example;
    if (best && !isForeign(best, source)) return insideNamesake(best);
    return example ? inFolder(testFolder(folder, example, true), testName(source, example)) : null;
  };
}

const partsOf = (folder: string): string[] => (folder ? folder.split("/") : []);

/** The folders that hold a path, from its own to the top. */
function foldersAround(path: string): string[] {
  const { folder } = fileNameOf(path);
  return folder ? [folder, ...foldersAround(folder)] : [""];
}

function moveOf({ source, test }: Pair): Move {
  const from = partsOf(fileNameOf(source).folder);
  const to = partsOf(fileNameOf(test).folder);
  const start = from.splice(0, sharedDepth(source, test));
  to.splice(0, start.length);
  const depth = from.length;
  while (from.length > 0 && from.at(-1) === to.at(-1)) {
    from.pop();
    to.pop();
  }
  return { start, from, to, mirrors: from.length < depth };
}

function testFolder(folder: string, pair: Pair, mirrors: boolean): string {
  const move = moveOf(pair);
  const { start, from, to } = move;
  const parts = partsOf(folder);
  // Beside the source, or in a folder beside it.
  if (from.length === 0 && !move.mirrors) return [...parts, ...to].join("/");
  const fitsAt = (index: number): boolean => from.every((part, offset) => parts[index + offset] === part);
  const index = [start.length, ...parts.keys()].find(fitsAt);
  if (index === undefined) return [...start, ...to].join("/");
  return [...parts.slice(0, index), ...to, ...(mirrors ? parts.slice(index + from.length) : [])].join("/");
}

function testName(path: string, pair: Pair): string {
  const source = fileNameOf(path);
  const model = fileNameOf(pair.test);
  const { prefix, subject, suffix } = testNameOf(model.stem) ?? { prefix: "", subject: model.stem, suffix: "" };
  const takesFolderName = INDEX_STEM.test(source.stem) && !INDEX_STEM.test(subject) && source.folder !== "";
  const stem = takesFolderName ? fileNameOf(source.folder).name : source.stem.replace(/\.d$/, "");
  // A header or a component is tested in the language of the model.
  const isOwnLanguage = languageOf(path)?.syntax && !familyOf(path)?.files.header?.test(path);
  const keepsExtension = isOwnLanguage && model.extension === fileNameOf(pair.source).extension;
  return prefix + (subject && stem) + suffix + (keepsExtension ? source.extension : model.extension);
}
