// A check for a coding agent. It leaves out a run of `coverage-command` that could not change the answer.
import { checkWorktree } from "../../commands/check.js";
import { knownPath } from "../../commands/paths.js";
import { openFindings } from "../../model/findings.js";
import type { Result } from "../../model/result.js";
import { runsTests } from "../../options/runs-tests.js";
import type { Options } from "../../options/schema.js";
import type { CheckOutput } from "../../pipeline/check.js";
import type { Context } from "../../pipeline/context.js";
import { isWithin } from "../../util/paths.js";
import type { AgentCheck } from "../protocol.js";
import { LastReports } from "./last-reports.js";
import type { Memory } from "./memory.js";
import type { Edits } from "./tree-state.js";
import { findEdits, readTreeState } from "./tree-state.js";

export interface Request {
  /** As the agent typed them. */
  paths?: readonly string[];
  /** Someone else may be at work in the checkout, so it must not be edited. */
  isShared?: boolean;
}

/** A timer may fire a moment early. */
const DEADLINE_MARGIN_MS = 100;

/** The findings that running the tests gives, and that no coverage report could lift. */
const FROM_RUNS = ["survivor", "unnoticed", "ineffective-test"];

export async function checkForAgent(given: Context, memory: Memory, request: Request = {}): Promise<AgentCheck> {
  const context = request.isShared ? withOptions(given, outsideCheckout(given.options)) : given;
  const before = await readTreeState(context);
  const paths = request.paths?.map((typed) => knownPath(context, before.workspace, typed, { id: "unknown-path" }));
  const isJudged = (source: string): boolean => paths?.some((path) => isWithin(path, source)) ?? true;
  const describe = ({ result, changes }: CheckOutput, { code }: Edits, hasOlderReports = false): AgentCheck => ({
    result,
    hasOlderReports,
    isOutOfTime: isOutOfTime(context),
    leftOut: paths && changes.map(({ path }) => path).filter((path) => !isJudged(path)),
    edited: code,
  });

  const reports = context.options.coverageCommand === null ? null : await LastReports.open(memory, before);
  const addedTests = await reports?.findAddedTests(isJudged);
  if (reports && addedTests) {
    const run = await checkWorktree(withOptions(context, { coverageCommand: null }), paths);
    if (addedTests.length === 0 || isOutOfTime(context) || needsNoNewReport(run.result, addedTests)) {
      const edits = await findEdits(context, before);
      if (edits.isSame) await reports.keep(edits.tree);
      return describe(run, edits, addedTests.length > 0);
    }
  }
  const run = await checkWorktree(context, paths);
  const edits = await findEdits(context, before);
  if (edits.isSame) await reports?.save(run.result, edits.tree);
  return describe(run, edits);
}

const isOutOfTime = ({ options, deadline }: Context): boolean =>
  runsTests(options) && performance.now() > deadline - DEADLINE_MARGIN_MS;

/** Added tests can only raise coverage, or fail. So a new report tells nothing if every changed line ran, and they pass. */
function needsNoNewReport(result: Result, addedTests: readonly string[]): boolean {
  const { patch, testCases = [], notices } = result;
  const hasRun = (file: string): boolean => {
    const own = testCases.filter(({ path }) => path === file);
    return own.length > 0 && own.every(({ flaky }) => flaky === false);
  };
  return (
    patch.covered === patch.total &&
    openFindings(result).every(({ kind }) => FROM_RUNS.includes(kind)) &&
    addedTests.every(hasRun) &&
    !notices.some(({ id }) => id === "tests-set-aside")
  );
}

/** Whoever asks for `in-place` has tests that do not suit a copy, so those do not run at all. */
const outsideCheckout = ({ isolation }: Options): Partial<Options> =>
  isolation === "in-place" ? { testCommand: null, testCommands: [], mutation: "off" } : { isolation: "copy" };

/** They also hold under `config-from: base`. */
function withOptions(context: Context, options: Partial<Options>): Context {
  return {
    ...context,
    options: { ...context.options, ...options },
    optionsWith: (configured) => ({ ...context.optionsWith(configured), ...options }),
  };
}
