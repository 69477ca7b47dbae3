export interface TestCandidate {
  path: string;
  /** Sure enough for the gates to count. */
  linked: boolean;
  /** Why, in words such as `name` and `import`. */
  evidence: string[];
}

export interface Matcher {
  /** Up to ten candidates, best first. */
  testsFor(source: string): TestCandidate[];
  /** The test file to extend or, if there is none, where this repository's convention would put a new one. */
  suggestTest(source: string): { path: string; exists: boolean } | null;
  /** Whether any test mentions this identifier. */
  isNamedInTests(name: string): boolean;
}
