// The library. Everything exported here is kept in every later release.
import { callInChild } from "./library/parent.js";
import type { Answers, Call } from "./library/protocol.js";
import type { FileTests, Inventory, Ranking } from "./model/queries.js";
import type { Result } from "./model/result.js";
import type { CheckOptions } from "./options/check-options.js";
import { runsTests } from "./options/runs-tests.js";
import { deferSignals } from "./process/signals.js";

export { InputError } from "./model/errors.js";
export type { FileTests, Inventory, Ranking } from "./model/queries.js";
export type { Check, FileResult, Finding, Gate, Metric, Mutant, Notice, Result, Verdict } from "./model/result.js";
export type { CheckOptions };

export interface QueryOptions
  extends Pick<
    CheckOptions,
    | "cwd"
    | "signal"
    | "coverageFile"
    | "expectedReports"
    | "pathMap"
    | "includePatterns"
    | "excludePatterns"
    | "testPatterns"
    | "workingDirectory"
    | "configFile"
  > {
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
export async function check({ cwd = process.cwd(), signal, ...options }: CheckOptions = {}): Promise<Result> {
  return deferSignals(runsTests(options), (signalled) =>
    callInChild(
      { name: "check", cwd, options },
      { env: process.env, signal: AbortSignal.any([signalled, signal ?? signalled]) },
    ),
  );
}

/** What the reports say, as `testwarden coverage --json` does. */
export function coverage(options: QueryOptions = {}): Promise<Inventory> {
  return query("coverage", options);
}

/** Each path's role and tests, as `testwarden tests --json` lists them. */
export function tests(
  options: QueryOptions & Pick<CheckOptions, "testMap"> & { paths: readonly string[] },
): Promise<FileTests[]> {
  return query("tests", options);
}

/** The sources where a test would add most, as `testwarden rank --json` does. */
export function rank({ top, minLines, weights, ...options }: RankOptions = {}): Promise<Ranking> {
  const typedWeights = weights && `${weights.branches},${weights.functions},${weights.lines}`;
  return query("rank", options, { top: top?.toString(), minLines: minLines?.toString(), weights: typedWeights });
}

function query<Name extends keyof Answers>(
  name: Name,
  { cwd = process.cwd(), signal, paths, ...options }: QueryOptions,
  flags?: Call["flags"],
): Promise<Answers[Name]> {
  return callInChild({ name, cwd, options, paths, flags }, { env: process.env, signal });
}
