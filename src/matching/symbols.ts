// Whether a name in a test is a given source's symbol, or only spelled like it.
import { fileNameOf } from "../languages/file-name.js";
import type { Corpus } from "./corpus.js";
import { wordsOf } from "./names.js";
import { areRivals } from "./namesakes.js";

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
  if (EVERYDAY.test(symbol)) return false;
  const mostTests = Math.max(FEW_TESTS, names.tests.length * COMMON_SHARE);
  return wordsOf(symbol).length > 1 || vocabulary.testsUsing(symbol).length <= mostTests;
}
