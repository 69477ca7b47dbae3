import type { CheckOptions } from "./check-options.js";
import type { Result } from "./result.js";
export { InputError } from "./errors.js";
export type { Check, FileResult, Gate, Notice, Result, Verdict } from "./result.js";
export type { CheckOptions };
/**
 * Judges the working tree against its base, as `testwarden check --json` does. A failing change resolves with
 * `passed: false`; misuse and unreadable input reject with an `InputError`.
 */
export declare function check({ cwd, ...options }?: CheckOptions): Promise<Result>;
