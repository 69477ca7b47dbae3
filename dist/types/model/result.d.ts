/** Paths are repository-relative with `/`, and line lists ascend. Prose is plain text that may put names in backticks. It can hold anything that a pull request, a report or a model wrote, so escape it. */
export interface Result {
    version: 1;
    /** The worst of `files` and `checks`, whether or not it blocks. */
    verdict: Verdict;
    /** False when the run blocks: exit code 1. */
    passed: boolean;
    /** Why a `fail` verdict does not block. */
    waiver: {
        by: "fail-on";
    } | {
        by: "skip-label";
        label: string;
    } | null;
    label: string | null;
    base: string;
    head: string;
    patch: Share;
    /** Sources only; null without coverage. */
    project: ComparedShare | null;
    /** The commit whose snapshot was compared. If it is not `exact`ly the base, deltas are approximate. */
    baseline: {
        commit: string;
        exact: boolean;
    } | null;
    /** Empty unless `coverage-file` names suites. */
    suites: SuiteResult[];
    reports: {
        path: string;
        format: string;
    }[];
    /** Most important first, and the accepted ones last. */
    findings?: Finding[];
    /** The changed sources, by path. */
    files: FileResult[];
    /** The changed files of code that are neither sources nor tests, each with the rule that says so. */
    notJudged?: {
        path: string;
        role: "test-support" | "generated" | "other";
        reason: string;
    }[];
    /** What the change does to tests that were there before. A skipped group counts as the tests in it. */
    weakening?: {
        removedTests: number;
        skippedTests: number;
        removedAssertions: number;
        loosenedAssertions: number;
    };
    /** The mutants by status; null when `mutation` is off. */
    mutation?: {
        killed: number;
        survived: number;
        timeout: number;
        invalid: number;
        skipped: number;
    } | null;
    /** Mutants that were not made, since their code only logs or the like. */
    mutantsLeftAlone?: number;
    /** The added and edited tests. */
    testCases?: TestCaseResult[];
    /** The cases in `test-results`; null without that option. */
    testResults?: {
        passed: number;
        failed: number;
        flaky: number;
        skipped: number;
    } | null;
    metrics?: Metric[];
    /** Lines outside the patch that ran at the base and no longer do. */
    lostCoverage: {
        path: string;
        lines: number[];
    }[];
    checks: Check[];
    notices: Notice[];
}
export type Verdict = "fail" | "warning" | "pass" | "skip";
export interface Share {
    covered: number;
    total: number;
    /** Rounded down to two decimals; null for 0 of 0. */
    percent: number | null;
}
export interface ComparedShare {
    covered: number;
    total: number;
    /** Rounded down to two decimals; null for 0 of 0. */
    percent: number | null;
    /** The same figure in the baseline; null without one. */
    basePercent: number | null;
}
export interface SuiteResult {
    covered: number;
    total: number;
    /** Rounded down to two decimals; null for 0 of 0. */
    percent: number | null;
    /** The same figure in the baseline; null without one. */
    basePercent: number | null;
    name: string;
    /** The suite did not run this time; its figures come from the baseline. */
    carried: boolean;
}
/** One cause of a failure or a warning. */
export interface Finding {
    /** A hash of the kind, the path and the code. It stays the same when lines shift, and changes when the code is edited. */
    id: string;
    /** `uncovered`, `no-tests`, `unnoticed`, `survivor`, or the name of a check. */
    kind: string;
    /** `fail` or `warning`, also once it is accepted. */
    verdict: Verdict;
    path: string | null;
    line: number | null;
    /** The lines that it is about. Empty if it is about a whole file, or is a check's. */
    ranges: {
        start: number;
        end: number;
    }[];
    function: string | null;
    message: string;
    /** Who accepted it, and why. `by` is null for the `accept` option, and `reason` may be empty. */
    accepted: {
        by: string | null;
        reason: string;
    } | null;
}
export interface FileResult {
    path: string;
    /** The path at the base, for a renamed file. */
    oldPath: string | null;
    status: FileStatus;
    verdict: Verdict;
    gate: Gate;
    reason: string;
    /** What gave the verdict and its reason. */
    decidedBy?: "gate" | "revert" | "mutation" | "ai";
    /** The changed code; null without coverage data. */
    lines: Lines | null;
    /** No report lists the file as it is now, so `lines` comes from its syntax. */
    estimated: boolean;
    gaps: Gap[];
    /** New or changed public functions that nothing runs or, without coverage data, that no test names. */
    untestedFunctions: NamedRange[];
    /** The minimum patch coverage for this file. */
    threshold: number;
    /** The entry of `rules` that applied. */
    rule: string | null;
    /** The whole file; null if no report measures it. */
    coverage: ComparedShare | null;
    /** At most ten. For a file that passes on coverage alone, only the tests named after it. */
    tests: RelatedTest[];
    /** For a file that needs tests: the test file to extend, or where a new one belongs. */
    suggestedTest: {
        path: string;
        exists: boolean;
    } | null;
    revert: RevertOutcome | null;
    /** Which tests ran, or why the revert check was inconclusive. */
    revertDetail: string | null;
    /** In a `noticed` file, the changed functions that can be reverted while the tests still pass. */
    unnoticedFunctions?: NamedRange[];
    /** By line. A line has at most one survivor. */
    mutants?: Mutant[];
    ai: ModelOpinion | null;
}
export type FileStatus = "added" | "modified" | "renamed" | "deleted";
export type Gate = "deleted" | "inert" | "removal" | "no-code" | "refactoring" | "covered" | "untested" | "under-tested" | "unlinked-low" | "tests-changed" | "tests-unlinked" | "tests-unchanged" | "no-tests";
export interface Lines {
    covered: number[];
    uncovered: number[];
    /** Lines that ran with a branch untaken. They are also in `covered`, or under `partial-lines: uncovered` in `uncovered`. */
    partial: number[];
}
/** Neighbouring changed lines of one function that never ran, or that ran with a branch untaken. */
export interface Gap {
    start: number;
    /** Inclusive. */
    end: number;
    kind: "uncovered" | "partial";
    function: string | null;
}
export interface NamedRange {
    start: number;
    /** Inclusive. */
    end: number;
    name: string;
}
export interface RelatedTest {
    path: string;
    /** The change alters this test in substance. */
    changed: boolean;
    /** True if it is edited, but not in substance: say, skipped or reformatted. */
    edited?: boolean;
    /** The evidence is strong enough for the gates to count this test as the source's own. */
    linked: boolean;
    evidence: string[];
    /** With the evidence `coverage`: the first 20 of its tests that ran changed lines. */
    cases?: string[];
}
export type RevertOutcome = "noticed" | "unnoticed" | "inconclusive";
/** A small mistake that was put into a changed line, and whether the tests caught it. */
export interface Mutant {
    /** Where the mutated code starts. Lines and columns count from 1. */
    line: number;
    column: number;
    endLine: number;
    /** Exclusive. */
    endColumn: number;
    operator: MutationOperator;
    /** The innermost named function around it. */
    function: string | null;
    original: string;
    /** Empty if the code is removed. */
    replacement: string;
    status: MutantStatus;
    /** Why it survived. `missing-input`: no test has an input for which it behaves differently. `missing-assertion`: one has, and still passes. Null if unknown. */
    cause?: "missing-input" | "missing-assertion" | null;
    /** The first few of the tests that reach it, or that killed it. */
    tests?: string[];
    /** For `missing-input`, no test has `subject` equal to `original`, and `nearest` are the closest values seen. For `missing-assertion`, `test` got `mutated` in place of `original`. */
    observed?: {
        test: string | null;
        original: string | null;
        mutated: string | null;
        subject: string | null;
        nearest: string[];
    };
}
export type MutationOperator = "condition" | "operand" | "boundary" | "negation" | "connector" | "arithmetic" | "statement" | "throw" | "return";
export type MutantStatus = "killed" | "survived" | "timeout" | "invalid" | "skipped";
/** What a model answered. `reason` and `missingTest` are its own words. */
export interface ModelOpinion {
    model: string | null;
    verdict: "pass" | "warning" | "fail";
    confidence: number;
    reason: string;
    missingTest: string | null;
}
/** What running one test showed. Whatever is unknown is null. */
export interface TestCaseResult {
    path: string;
    /** Ends with the test's own title. */
    name: string;
    status: "added" | "edited";
    failsWithoutChange: boolean | null;
    /** False if it passes whatever the changed code does. */
    effective: boolean | null;
    flaky: boolean | null;
}
export interface Metric {
    name: string;
    value: number;
    /** In the baseline; null without one. */
    baseValue: number | null;
    /** `bytes`, `seconds`, `percent`, or whatever the config or a metrics file says. */
    unit: string | null;
    /** True for a built-in metric that the config's `metrics` names. */
    requested?: boolean;
}
/** A verdict on the change as a whole, such as a project threshold or a focused test. It is `pass` once its finding is accepted. */
export interface Check {
    name: string;
    verdict: Verdict;
    reason: string;
    path?: string;
    line?: number;
}
/** Something to know that changes no verdict, and is printed as a note. A `warning` is shown; `info` is folded away. */
export interface Notice {
    id: string;
    level: "info" | "warning";
    message: string;
    path?: string;
    line?: number;
}
