// What the rest of testwarden may ask about tests and sources.

/** How many of a source's tests are reported. */
export const MOST_TESTS = 10;

export interface TestCandidate {
  path: string;
  /** Sure enough for the gates to count. */
  linked: boolean;
  /** Why, in words such as `name` and `import`. */
  evidence: string[];
}

export interface Matcher {
  /** Indexes now the names that questions about the sources among some paths will need. */
  prepare(paths: readonly string[]): void;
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
