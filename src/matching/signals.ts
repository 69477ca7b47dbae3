// What can be observed of a source and each test that might be its own.
import { topOf } from "../util/collections.js";
import { fileNameOf } from "../util/paths.js";
import type { Corpus } from "./corpus.js";
import { keysOf, type PathName, wordsOf } from "./names.js";
import { areRivals, closeness, isBeside, isSpelledAlike, ownsByPath } from "./namesakes.js";
import type { Observation } from "./score.js";
import { NOTABLE_CONTENT, type Signals } from "./score.js";
import { MAX_TESTS_PER_WORD } from "./vocabulary.js";

/** How many tests each way of finding them puts forward. */
const SHORTLIST = 20;

export function observe(corpus: Corpus, path: string): Observation[] {
  const { names, vocabulary, imports } = corpus;
  const source = names.nameOf(path);
  const cosines = vocabulary.compare(corpus.read(path));
  const uses = symbolUses(corpus, path);
  const importers = imports.importersOf(path, [...corpus.declaredBy(path), fileNameOf(path).stem]);
  const inPackage = new Set(
    [...uses].filter(([test, use]) => use.rarest > 0 && sharesPackage(corpus, source, test)).map(([test]) => test),
  );

  const contentOf = (test: number): number => cosines.get(test) ?? 0;
  const symbolsOf = (test: number): number => uses.get(test)?.share ?? 0;
  const similar = [...cosines.keys()];
  const sharesWord = (test: number): boolean => source.words.some((word) => names.tests[test]?.words.includes(word));
  const shortlist = new Set([
    ...[names.testsNamedAfter(source), similar, similar.filter(sharesWord), [...importers]].flatMap((tests) =>
      topOf(tests, SHORTLIST, (test) => contentOf(test) + Number(importers.has(test))),
    ),
    ...topOf([...uses.keys()], SHORTLIST, symbolsOf),
  ]);
  const bestContent = Math.max(...[...shortlist].map(contentOf)) || 1;
  const bestSymbols = Math.max(...[...shortlist].map(symbolsOf)) || 1;
  const pathWords = new Set([...source.words, ...source.folderWords]);
  const keys = keysOf(source);

  return [...shortlist].flatMap((number) => {
    const test = names.tests[number];
    if (!test || corpus.numberOf(test.path) === undefined) return [];
    const reach = importers.has(number) ? "import" : inPackage.has(number) ? "package" : null;
    const hasName = keys.has(test.key);
    const isConfirmed = symbolsOf(number) > 0 || contentOf(number) >= NOTABLE_CONTENT;
    const isOwn = hasName && owns(corpus, source, number, { isImported: reach === "import", isConfirmed });
    // The test of a whole folder, such as Django's `blog/tests.py`, may test any file in it.
    const isForeign = !isOwn && names.ownersOf(number).length > 0 && !source.folders.includes(test.key);
    const signals: Signals = {
      name: Number(isOwn),
      foreign: Number(isForeign),
      nameWords: test.words.filter((word) => pathWords.has(word)).length / (test.words.length || 1),
      folder: closeness(source, test),
      import: Number(reach !== null),
      content: contentOf(number),
      relativeContent: contentOf(number) / bestContent,
      symbols: symbolsOf(number),
      relativeSymbols: symbolsOf(number) / bestSymbols,
      rarestSymbol: uses.get(number)?.rarest ?? 0,
    };
    const isLookalike = (): boolean => isForeign && reach !== "import" && !usesOwnSymbol(corpus, path, number);
    return {
      path: test.path,
      signals,
      reach,
      reachedBy: importers.size,
      belongsToNamesake: hasName && !isOwn,
      isOutOfReach: reach === null && isOutOfReach(corpus, path, number),
      isLookalike,
    };
  });
}

/** For a test that does not import the source. Where a folder is a package, one elsewhere must name that package. */
function isOutOfReach(
  { family, names, vocabulary, isInSiblingPackage }: Corpus,
  source: string,
  number: number,
): boolean {
  const test = names.tests[number]?.path ?? "";
  if (family?.packageScope !== "folder") return isInSiblingPackage(test, source);
  const { name } = fileNameOf(fileNameOf(source).folder);
  const isNamed = name === "" || /\W/.test(name) || vocabulary.testsUsing(name).includes(number);
  return !isBeside(source, test) && !isNamed;
}

/** For a test that carries the source's name. What it imports decides; a name in doubt must be borne out by content. */
function owns(
  corpus: Corpus,
  source: PathName,
  number: number,
  { isImported, isConfirmed }: Record<"isImported" | "isConfirmed", boolean>,
): boolean {
  const { names, imports } = corpus;
  const test = names.tests[number];
  if (!test) return false;
  const isRival = (other: PathName): boolean => areRivals(other.path, source.path);
  const owners = names.ownersOf(number);
  const rivals = owners.filter(isRival);
  if (!isSpelledAlike(source, test) && rivals.some((rival) => isSpelledAlike(rival, test))) return false;
  const imported = imports.importsOf(number).map(names.nameOf);
  const needsNoImport = (other: PathName): boolean =>
    isBeside(other.path, test.path) || sharesPackage(corpus, other, number);
  // A test of one app's `models` often imports another's too.
  if (isImported)
    return owners.includes(source) || !rivals.some((rival) => imported.includes(rival) || needsNoImport(rival));
  const isNamesake = (other: PathName): boolean =>
    other.key === test.key && isSpelledAlike(other, test) && isRival(other);
  if (!needsNoImport(source) && imported.some(isNamesake)) return false;
  if (!owners.includes(source)) return isConfirmed && rivals.length === 0;
  return isConfirmed || ownsByPath(names, source, number);
}

/** Whether a test uses a name that the source declares and the test's own subject does not. */
function usesOwnSymbol({ names, vocabulary, declaredBy }: Corpus, source: string, number: number): boolean {
  const subjects = names.ownersOf(number).filter(({ path }) => areRivals(path, source));
  const isOwn = (name: string): boolean => !subjects.some(({ path }) => declaredBy(path).has(name));
  return [...declaredBy(source)].some((name) => vocabulary.testsUsing(name).includes(number) && isOwn(name));
}

/** Whether a test can use the source without an import. */
function sharesPackage({ family, names }: Corpus, source: PathName, number: number): boolean {
  const test = names.tests[number];
  if (!test) return false;
  if (family?.packageScope === "folder") return isBeside(source.path, test.path);
  return family?.packageScope === "mirrored-folders" && source.folders.join() === test.folders.join();
}

/** For each test that uses a name which the source declares: its share of them all, and the rarest distinctive one. */
function symbolUses({ vocabulary, declaredBy }: Corpus, path: string): Map<number, { share: number; rarest: number }> {
  const symbols = [...declaredBy(path)].map((name) => {
    const tests = vocabulary.testsUsing(name);
    return {
      tests,
      rarity: vocabulary.rarity(tests.length),
      isDistinctive: /^[A-Z]|[a-z][A-Z]|[a-z]_[a-z]/.test(name),
    };
  });
  const whole = symbols.reduce((sum, { rarity }) => sum + rarity ** 2, 0);
  const uses = new Map<number, { share: number; rarest: number }>();
  for (const { tests, rarity, isDistinctive } of symbols) {
    if (tests.length > MAX_TESTS_PER_WORD) continue;
    for (const test of tests) {
      const use = uses.get(test) ?? { share: 0, rarest: 0 };
      use.share += rarity ** 2 / whole;
      if (isDistinctive) use.rarest = Math.max(use.rarest, rarity);
      uses.set(test, use);
    }
  }
  return uses;
}

/** Names that languages, their libraries and test frameworks use for their own ends. */
const EVERYDAY =
  /^(?:.{1,2}|_*(?:add|apply|build|call|close|constructor|create|data|default|delete|describe|equals?|error|expect|filter|find|get|hash_?code|init|initialize|key|len|length|list|main|map|name|new|next|open|push|read|result|run|self|set|setup|size|start|str|string|test|to_?string|type|update|value|write)_*)$/i;

/** A plain word in more than this share of the tests, and in more than a few, is the project's common vocabulary. */
const COMMON_SHARE = 0.1;
const FEW_TESTS = 3;

export function meansSymbolOf(corpus: Corpus, source: string, test: number, symbol: string): boolean {
  const { names, imports, vocabulary, declaredBy } = corpus;
  const imported = imports.importsOf(test);
  if (imported.includes(source)) return true;
  const subjects = [...imported, ...names.ownersOf(test).map(({ path }) => path)];
  const hasOwn = (other: string): boolean => areRivals(other, source) && declaredBy(other).has(symbol);
  if (subjects.some(hasOwn)) return false;
  if (imports.importersOf(source, [symbol, fileNameOf(source).stem]).has(test)) return true;
  if (imports.reachedThroughBarrels(test).some(hasOwn) || isOutOfReach(corpus, source, test)) return false;
  if (EVERYDAY.test(symbol)) return false;
  const mostTests = Math.max(FEW_TESTS, names.tests.length * COMMON_SHARE);
  return wordsOf(symbol).length > 1 || vocabulary.testsUsing(symbol).length <= mostTests;
}
