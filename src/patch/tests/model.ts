// What a test file holds on either side of a change, and what can be wrong with that change.
import type { FileChange } from "../../git/diff.js";
import type { LineRange } from "../../model/ranges.js";
import type { Claim } from "./claims/model.js";

export interface Assertion {
  line: number;
  /** On one line, without comments. */
  code: string;
  /** Equal for two that differ only in layout. */
  shape: string;
  /** The names and literals that it is about. */
  words: string[];
  /** All must hold. None if its matcher is unknown, or it calls a helper, whose name says nothing sure of how strict it is. */
  claims: readonly Claim[];
  /** The function that it calls, if it is a plain call. */
  callee: string;
  /** How many other statements come before it. Between assertions of one step, no value changes. */
  step: number;
  /** The conditions that it runs under. */
  guard: string;
  /** It is on a promise that nothing waits for. */
  isDangling: boolean;
  /** Why its failure might not fail the test. */
  muted: "swallowed" | "conditional" | null;
}

/** One case in a table. Its texts are spelled so that layout makes no difference. */
export interface Row {
  line: number;
  /** As it is written. */
  code: string;
  /** What stands before its brackets, such as its name. */
  label: string;
  /** A key is empty if the cell has none. */
  cells: { key: string; value: string }[];
  literals: string[];
}

/** A variable whose value is written out. */
export interface NamedValue {
  line: number;
  code: string;
  name: string;
  value: string;
}

/** Something that keeps a test, or the tests around it, from running or from failing. */
export interface Switch {
  kind: "skip" | "condition" | "expected-failure" | "return" | "focus";
  line: number;
  shape: string;
  code: string;
  /** The test or group that it is on; null for the whole file. */
  owner: string | null;
  /** The switch stands on a group of tests or on a file, and not on the test itself. */
  isOnGroup: boolean;
}

/** The values that a test works with. */
export interface TestData {
  /** Its strings and numbers, but for its title and its messages. */
  literals: string[];
  /** Its keys and the names of its arguments. */
  keys: string[];
  /** The words of its head and its loops, among which are the names for a table's row. */
  loopWords: string[];
  /** The names that it passes to something other than an assertion. */
  inputs: string[];
  rows: Row[];
  values: NamedValue[];
  /** How many tests a runner would count, as far as subtests and rows show. */
  cases: number;
}

/** A test, or a function or top level of a test file that tests may rely on. */
export interface Unit extends LineRange, TestData {
  kind: "test" | "helper" | "top-level";
  title: string;
  /** The titles of the groups around it. A group is a `describe` block, a class or a module that holds tests. */
  groups: string;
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
  /** The switches on the test, on its groups and on its file. */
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
  | "left-out"
  | "filtered"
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
  /** The titles of the tests or of the switched group, or the paths that a setting leaves out. Empty for a whole file. */
  names: string[];
  /** How many tests a switch or a runner's setting affects. */
  affected?: number;
  /** `names` holds the title of a group, and not of a test. */
  isOnGroup?: boolean;
  isInHelper: boolean;
  /** The assertions as they were, and as they are if they are still there. */
  assertions: { was: string; is: string | null }[];
  /** The test was there before the change. */
  existed: boolean;
}

/** An old test, or a file of snapshots, whose expected values the change edits. */
export interface ChangedExpectation {
  path: string;
  /** Null outside tests and helpers. */
  name: string | null;
  isSnapshot?: true;
  /** As they are written. None for a snapshot that is no text. */
  edits: { line: number; was: string; is: string }[];
}

/** A test file that the change touches, whether or not in substance. */
export interface ChangedTest {
  change: FileChange;
  analysis: TestAnalysis;
}
