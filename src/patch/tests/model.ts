// What a test file holds on either side of a change, and what can be wrong with that change.
import type { FileChange } from "../../git/diff.js";
import type { LineRange } from "../../model/ranges.js";

export interface Assertion {
  line: number;
  /** On one line, without comments. */
  code: string;
  /** Equal for two that differ only in layout. */
  shape: string;
  /** The names and literals that it is about. */
  words: string[];
  /** It calls a function of the file, whose name says nothing sure of how strict it is. */
  isHelperCall: boolean;
  /** Why its failure might not fail the test. */
  muted: "swallowed" | "conditional" | null;
}

/** Something that keeps a test, or the tests around it, from running or from failing. */
export interface Switch {
  kind: "skip" | "condition" | "expected-failure" | "return" | "focus";
  line: number;
  shape: string;
  /** The test or suite that it is on; null for the whole file. */
  owner: string | null;
}

/** A test, or a function or top level of a test file that tests may rely on. */
export interface Unit extends LineRange {
  kind: "test" | "helper" | "top-level";
  title: string;
  /** The titles of the suites around it. */
  suite: string;
  /** Equal for two with the same statements, whatever their titles. */
  body: string;
  words: string[];
  assertions: Assertion[];
  /** It may assert, if only through a helper. */
  mayAssert: boolean;
  /** It catches the failure of every assertion that it has. */
  swallowsAll: boolean;
  /** The functions from other files that it calls, and that may assert. */
  helpers: string[];
  /** Its own, and those of its suites and file. */
  switches: Switch[];
  /** Another unit of the file, which the change leaves alone, has the same body. */
  hasTwin: boolean;
}

/** A statement that the change writes. */
export interface Written {
  line: number;
  code: string;
  /** It can bear on whether a test passes. */
  isSubstantial: boolean;
}

export interface TestAnalysis {
  /** False for a test that was only reformatted, renamed, deleted, skipped or weakened. */
  changedInSubstance: boolean;
  written: Written[];
  /** The units that the change touches. */
  before: Unit[];
  after: Unit[];
}

export type FlawKind =
  | Exclude<Switch["kind"], "focus">
  | "focused"
  | "removed"
  | "uncollected"
  | "no-assertion"
  | "assertion-removed"
  | "assertion-loosened"
  | "assertion-swallowed"
  | "assertion-conditional";

/** One cause, with the tests that it affects. */
export interface TestFlaw {
  kind: FlawKind;
  path: string;
  /** In the new text: where it is, or where it was. */
  line: number;
  /** Of the tests, or of the suite that a switch is on. None for a whole file. */
  names: string[];
  /** How many tests a switch on a suite or file affects. */
  affected?: number;
  isInHelper: boolean;
  /** The assertions as they were, and as they are if they are still there. */
  assertions: { was: string; is: string | null }[];
  /** The test was there before the change. */
  existed: boolean;
}

/** A test file that the change touches, whether or not in substance. */
export interface ChangedTest {
  change: FileChange;
  analysis: TestAnalysis;
}
