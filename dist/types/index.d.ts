import type { FileTests, Inventory, Ranking } from "./model/queries.js";
import type { Result } from "./model/result.js";
import type { CheckOptions } from "./options/check-options.js";
export { InputError } from "./model/errors.js";
export type { FileTests, Inventory, Ranking } from "./model/queries.js";
export type { Check, FileResult, Finding, Gate, Metric, Mutant, Notice, Result, Verdict } from "./model/result.js";
export type { CheckOptions };
export interface QueryOptions extends Pick<CheckOptions, "cwd" | "signal" | "coverageFile" | "expectedReports" | "pathMap" | "includePatterns" | "excludePatterns" | "testPatterns" | "workingDirectory" | "configFile"> {
    /** Files or folders. Without any, all. */
    paths?: readonly string[];
}
export interface RankOptions extends QueryOptions {
    /** How many files to list. Default: 10. */
    top?: number;
    /** Leaves out files with fewer measured lines. */
    minLines?: number;
    weights?: Ranking["weights"];
}
/**
 * Judges the working tree against its base, as `testwarden check --json` does. A failing change resolves with
 * `passed: false`; misuse and unreadable input reject with an `InputError`.
 */
export declare function check({ cwd, signal, ...options }?: CheckOptions): Promise<Result>;
/** What the reports say, as `testwarden coverage --json` does. */
export declare function coverage(options?: QueryOptions): Promise<Inventory>;
/** Each path's role and tests, as `testwarden tests --json` lists them. */
export declare function tests(options: QueryOptions & Pick<CheckOptions, "testMap"> & {
    paths: readonly string[];
}): Promise<FileTests[]>;
/** The sources where a test would add most, as `testwarden rank --json` does. */
export declare function rank({ top, minLines, weights, ...options }?: RankOptions): Promise<Ranking>;
