// Which tests belong to a source. Nothing is read until it is asked for, and then only for that language family.
import type { Workspace } from "../git/workspace.js";
import type { Family } from "../languages/language.js";
import { familyOf } from "../languages/registry.js";
import type { Options } from "../options/schema.js";
import type { Classify } from "../roles/conventions.js";
import { parseTestPatterns } from "../roles/test-patterns.js";
import { addTo, highest, memoize } from "../util/collections.js";
import { fileNameOf, globMatcher } from "../util/paths.js";
import { readCorpus } from "./corpus.js";
import { bareName } from "./names.js";
import { indexNamesakes, isBeside, ownsByPath } from "./namesakes.js";
import type { TestCandidate } from "./score.js";
import { rank } from "./score.js";
import { meansSymbolOf, observe } from "./signals.js";
import { createSuggester, isBroad, isTypeTest } from "./suggest.js";

/** How many of a source's tests are listed in what we print. */
export const MAX_TESTS_SHOWN = 10;

export interface Matcher {
  /** Indexes the names around some sources now, and not at the first question. It reads no file. */
  prepareFor(sources: readonly string[]): void;
  /** The tests that have something to do with a source, best first. */
  testsFor(source: string): TestCandidate[];
  /** Only those that a mapping or their path alone links to it. It reads no file. */
  namedTestsFor(source: string): TestCandidate[];
  /** The test file to extend or, if there is none, where this repository's convention would put a new one. */
  suggestTest(source: string): { path: string; exists: boolean } | null;
  /** Whether any test mentions this identifier. */
  isNamedInTests(name: string): boolean;
  /** Whether `symbol` in a test can be taken for the one that the source declares. */
  meansSymbolOf(source: string, test: string, symbol: string): boolean;
}

/** Languages that testwarden does not know are each a family of their own. */
type Group = Family | string;

const groupOf = (path: string): Group => familyOf(path) ?? fileNameOf(path).extension;

const familyIn = (group: Group): Family | null => (typeof group === "string" ? null : group);

export function createMatcher(
  workspace: Workspace,
  classify: Classify,
  options: Pick<Options, "testPatterns">,
): Matcher {
  const patterns = parseTestPatterns(options.testPatterns);
  const filesWith = memoize((role: "source" | "test") => {
    const byFamily = new Map<Group, string[]>();
    for (const path of workspace.paths) if (classify(path).role === role) addTo(byFamily, groupOf(path), path);
    return byFamily;
  });
  const namesOf = memoize((family: Group) =>
    indexNamesakes(filesWith("source").get(family) ?? [], filesWith("test").get(family) ?? []),
  );
  const corpusOf = memoize((family: Group) => readCorpus(workspace, familyIn(family), namesOf(family)));
  const suggesterOf = memoize((family: Group) =>
    createSuggester(familyIn(family), namesOf(family), corpusOf(family).isInSiblingPackage),
  );
  // Git still lists a test that was deleted from the working tree.
  const isTest = (path: string): boolean => classify(path).role === "test" && workspace.read(path, 0) !== null;

  /** A mapping may cross languages, as from a shell script to its Python test. */
  function mappedTests(source: string): string[] {
    return patterns.mappingsFor(source).flatMap(({ glob, name }) => {
      const fits = globMatcher(glob);
      const named = (tests: string[]): string[] => tests.filter((test) => test.includes(name));
      return [...filesWith("test").values()].flatMap(named).filter((test) => fits(test) && isTest(test));
    });
  }

  function withMapped(source: string, found: readonly TestCandidate[]): TestCandidate[] {
    const mapped = new Set(mappedTests(source));
    const evidenceFor = (test: string): string[] => found.find(({ path }) => path === test)?.evidence ?? [];
    return [
      ...[...mapped].map((path) => ({ path, linked: true, evidence: ["pattern", ...evidenceFor(path)] })),
      ...found.filter(({ path }) => !mapped.has(path)),
    ];
  }

  const testsFor = memoize((source: string) => withMapped(source, rank(observe(corpusOf(groupOf(source)), source))));

  return {
    prepareFor(sources) {
      for (const source of sources) namesOf(groupOf(source));
    },
    testsFor,
    namedTestsFor(path) {
      const names = namesOf(groupOf(path));
      const source = names.nameOf(path);
      const found = [...new Set(names.testsNamedAfter(source))]
        .filter((number) => ownsByPath(names, source, number))
        .flatMap((number) => names.tests[number]?.path ?? [])
        .filter((test) => isTest(test) && (familyOf(path)?.packageScope !== "folder" || isBeside(path, test)))
        .map((test) => ({ path: test, linked: true, evidence: ["name"] }));
      return withMapped(path, found);
    },
    suggestTest(source) {
      const { isInSiblingPackage } = corpusOf(groupOf(source));
      const linked = testsFor(source).filter(
        ({ path, linked, evidence }) =>
          evidence.includes("pattern") || (linked && !isTypeTest(path) && !isInSiblingPackage(path, source)),
      );
      const [own] = highest(
        linked,
        ({ evidence }) => Number(evidence.includes("pattern")),
        ({ evidence }) => Number(evidence.includes("name")),
        ({ path }) => Number(!isBroad(path)),
      );
      if (own) return { path: own.path, exists: true };
      const path =
        patterns.mappingsFor(source).find((mapping) => mapping.path)?.path ?? suggesterOf(groupOf(source))(source);
      return path === null ? null : { path, exists: path === source || isTest(path) };
    },
    isNamedInTests: (name) =>
      [...filesWith("test").keys()].some((family) => corpusOf(family).vocabulary.testsUsing(bareName(name)).length > 0),
    meansSymbolOf(source, test, symbol) {
      const corpus = corpusOf(groupOf(source));
      const number = corpus.numberOf(test);
      return number !== undefined && meansSymbolOf(corpus, source, number, symbol);
    },
  };
}
