// The library. Everything exported here is kept in every later release.
import { callInChild } from "./library/parent.js";
import type { Result } from "./model/result.js";
import type { CheckOptions } from "./options/check-options.js";
import { runsTests } from "./options/schema.js";
import { deferSignals } from "./process/signals.js";

export { InputError } from "./model/errors.js";
export type { Check, FileResult, Gate, Notice, Result, Verdict } from "./model/result.js";
export type { CheckOptions };

/**
 * Judges the working tree against its base, as `testwarden check --json` does. A failing change resolves with
 * `passed: false`; misuse and unreadable input reject with an `InputError`.
 */
export async function check({ cwd = process.cwd(), ...options }: CheckOptions = {}): Promise<Result> {
  return deferSignals(runsTests(options), (signal) => callInChild({ cwd, options }, process.env, signal));
}
