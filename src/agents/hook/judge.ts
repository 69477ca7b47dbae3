// The check behind a stop. It runs nothing that is known already, and ends before the host loses patience.

import type { Workspace } from "../../git/workspace.js";
import { LastCheck, readTreeState, stampReports } from "../../library/last-check.js";
import { InputError } from "../../model/errors.js";
import type { Result } from "../../model/result.js";
import type { Options } from "../../options/schema.js";
import type { Context } from "../../pipeline/context.js";
import { couldNotRun } from "./faults.js";

/** The errors that come after a run of the tests, and that the same files would give again. */
const LASTING_ERROR = /^(?:coverage|report|hook)-/;

/**
 * Null if nothing differs from the base.
 * @param timeUp Ends the commands. What is known by then is still judged.
 */
export async function judgeStop(context: Context, timeUp: AbortSignal): Promise<Result | null> {
  const { files, workspace } = await readTreeState(context);
  if (files.size === 0) return null;
  return LastCheck.open({ ...context, signal: AbortSignal.any([context.signal, timeUp]) }, async (last) => {
    const known = last?.get();
    if (known && "result" in known) return known.result;
    if (known)
      throw new InputError(known.failure.id, known.failure.problem, known.failure.remedy, known.failure.output);
    try {
      const result = await checkInTime(context, workspace, timeUp);
      await last?.save({ result });
      return result;
    } catch (error) {
      if (error instanceof InputError && LASTING_ERROR.test(error.id) && !couldNotRun(error)) {
        const { id, problem, remedy, output } = error;
        await last?.save({ failure: { id, problem, remedy, output } });
      }
      throw error;
    }
  });
}

async function checkInTime(context: Context, workspace: Workspace, timeUp: AbortSignal): Promise<Result> {
  const { checkWorktree } = await import("../../commands/check.js");
  const reportsBefore = context.options.coverageCommand === null ? null : await stampReports(context, workspace);
  try {
    return (await checkWorktree({ ...context, signal: AbortSignal.any([context.signal, timeUp]) })).result;
  } catch (error) {
    const isUnrestored = error instanceof InputError && error.id === "revert-restore-failed";
    if (!timeUp.aborted || context.signal.aborted || isUnrestored) throw error;
  }
  if (reportsBefore === (await stampReports(context, workspace))) throw outOfTime();
  context.progress("The hook's time ran out, so only coverage is judged. Run `testwarden check` for the rest.");
  return (await checkWorktree(withoutCommands(context))).result;
}

export const outOfTime = (): InputError =>
  new InputError(
    "hook-out-of-time",
    "The hook's time ran out before there was a coverage report, so the change was not judged.",
    "Give the hook a `coverage-command` that runs fewer tests, or run `testwarden check`.",
  );

function withoutCommands(context: Context): Context {
  const off = (options: Options): Options => ({
    ...options,
    coverageCommand: null,
    testCommand: null,
    testCommands: [],
    mutation: "off",
    aiEnabled: false,
  });
  return {
    ...context,
    options: off(context.options),
    optionsWith: (configured) => off(context.optionsWith(configured)),
  };
}
