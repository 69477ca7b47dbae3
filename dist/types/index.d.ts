import type { Result } from "./model/result.js";
import type { CheckOptions } from "./options/check-options.js";
export { InputError } from "./model/errors.js";
export type { Check, FileResult, Gate, Notice, Result, Verdict } from "./model/result.js";
export type { CheckOptions };
/**
 * Judges the working tree against its base, as `testwarden check --json` does. A failing change resolves with
 * `passed: false`; misuse and unreadable input reject with an `InputError`.
 */
export declare function check({ cwd, ...options }?: CheckOptions): Promise<Result>;
