import type { FileResult, Lines, Notice, Share } from "./result.js";
type Count = Pick<Share, "covered" | "total">;
/** One path in one report, and how it was matched with a file of the repository. */
export interface ReportPath {
    report: string;
    /** The path as that report wrote it. */
    written: string;
    /** How it was resolved or why it was not, as a phrase. */
    reason: string;
}
export interface ListedFile extends Count {
    /** Repository-relative if `resolved`, else as a report wrote it. */
    path: string;
    resolved: boolean;
    lines: Lines | null;
    branches: Count;
    functions: Count;
    origins: ReportPath[];
}
export interface Inventory {
    reports: {
        path: string;
        format: string;
        suite: string | null;
    }[];
    /** Of the resolved files. */
    totals: {
        lines: Count;
        branches: Count;
        functions: Count;
    };
    files: ListedFile[];
    notices: Notice[];
}
export interface FileTests {
    path: string;
    /** If one line was asked about. `tests` are then those that ran it. */
    line?: number;
    role: "source" | "test" | "test-support" | "generated" | "other";
    /** The rule that gave the role. */
    reason: string;
    /** Best first; empty unless the file is a source. */
    tests: {
        path: string;
        linked: boolean;
        evidence: string[];
        cases?: string[];
    }[];
    /** For a source: the test file to extend, or where a new one belongs. */
    suggestedTest: FileResult["suggestedTest"];
}
export interface Weights {
    branches: number;
    functions: number;
    lines: number;
}
export interface UnrunFunction {
    name: string;
    /** Null if the report does not say. */
    line: number | null;
}
export interface RankedFile {
    path: string;
    /** To two decimals. */
    score: number;
    /** A measure that the report lacks is 0 of 0. */
    lines: Share;
    branches: Share;
    functions: Share;
    neverRan: UnrunFunction[];
    /** The lines that ran with a branch never taken. */
    partialLines?: number[];
    suggestedTest: FileResult["suggestedTest"];
}
export interface Ranking {
    version: 1;
    weights: Weights;
    /** Lines of all sources, whichever paths were asked for. */
    project: Share;
    /** The same if every line of `files` ran. */
    projectIfCovered: Share;
    /** The same if every line under the paths that were asked for ran. Null if none was. */
    projectIfPathsCovered: Share | null;
    /** Highest score first. */
    files: RankedFile[];
    /** Of the files with at most 100 measured lines, the three that miss the most. */
    quickWins: RankedFile[];
    /** How many more files have a score above 0. */
    omitted: number;
    /** Sources in a measured language that no report lists. They have no score. */
    unmeasured: string[];
    notices: Notice[];
}
/** Tests are named by their ids. Only lines of sources count, and only those that ran inside a test. */
export interface Insights {
    version: 1;
    tests: {
        id: string;
    }[];
    /** Run by exactly one test. */
    fragile: {
        path: string;
        lines: number[];
    }[];
    /** The same lines, by the one test that runs them. */
    soleTests: {
        path: string;
        test: string;
        lines: number[];
    }[];
    /** Run by 20 tests or more. `tests` is the most that any of the lines has. */
    hot: {
        path: string;
        lines: number[];
        tests: number;
    }[];
    /** Groups of tests that run the very same lines, each sorted. In the two lists below, a group's first stands for it. */
    sameLines: string[][];
    /** Pairs that share at least 90% of the lines that either runs. */
    similar: {
        tests: [string, string];
        percent: number;
    }[];
    /** Tests of which another runs every line, and more. */
    contained: {
        test: string;
        within: string;
    }[];
    uncalled: ({
        path: string;
    } & UnrunFunction)[];
    notices: Notice[];
}
export {};
