// The check behind a stop. It runs nothing that is known already, and ends before the host loses patience.
import { isWhole } from "../../library/agent/completeness.js";
import { takeFixed } from "../../library/agent/fixed.js";
import { LastCheck } from "../../library/agent/last-check.js";
import { Memory } from "../../library/agent/memory.js";
import { readTreeState } from "../../library/agent/tree-state.js";
import type { AgentAnswer, AgentCheck } from "../../library/protocol.js";
import { InputError } from "../../model/errors.js";
import { runsTests } from "../../options/runs-tests.js";
import type { Context } from "../../pipeline/context.js";
import { couldNotRun } from "./faults.js";

/** The errors that come after a run of the tests, and that the same files would give again. */
const LASTING_ERROR = /^(?:coverage|report|hook)-/;

/**
 * Null if nothing differs from the base.
 * @param timeUp Ends whatever still runs, with no verdict.
 * @param isShared Someone else may be at work in the checkout.
 */
export async function judgeStop(context: Context, timeUp: AbortSignal, isShared: boolean): Promise<AgentAnswer> {
  if ((await readTreeState(context)).files.size === 0) return null;
  return Memory.open(context, timeUp, async (memory) => {
    const last = await LastCheck.open(memory);
    const known = last.get("hook");
    if (known instanceof InputError) throw known;
    if (known) return { result: known, isOutOfTime: false, edited: [], fixed: [] };
    try {
      const check = await checkInTime(memory, timeUp, isShared);
      const shortfall = describeShortfall(check, context, isShared);
      if (shortfall) context.progress(shortfall);
      else await last.save("hook", check.result);
      return { ...check, fixed: shortfall ? [] : await takeFixed(memory, check) };
    } catch (error) {
      if (error instanceof InputError && LASTING_ERROR.test(error.id) && !couldNotRun(error))
        await last.save("hook", error);
      throw error;
    }
  });
}

async function checkInTime(memory: Memory, timeUp: AbortSignal, isShared: boolean): Promise<AgentCheck> {
  const { context } = memory;
  const { checkForAgent } = await import("../../library/agent/check.js");
  try {
    return await checkForAgent({ ...context, signal: AbortSignal.any([context.signal, timeUp]) }, memory, { isShared });
  } catch (error) {
    const isUnrestored = error instanceof InputError && error.id === "revert-restore-failed";
    throw !timeUp.aborted || context.signal.aborted || isUnrestored ? error : outOfTime();
  }
}

/** Why a later stop may learn more from the same files; null if it cannot. */
function describeShortfall(check: AgentCheck, { options }: Context, isShared: boolean): string | null {
  if (!isWhole(check)) return "The hook judged only a part of the change. The next stop goes on from there.";
  if (!isShared || !runsTests(options) || options.isolation === "copy") return null;
  const needsCheckout =
    options.isolation === "in-place" || check.result.checks.some(({ name }) => name === "tests-unusable");
  return needsCheckout ? "Work goes on in the background, so no test ran on edited code in the checkout." : null;
}

export const outOfTime = (): InputError =>
  new InputError(
    "hook-out-of-time",
    "The hook's time ran out before there was a coverage report, so the change was not judged.",
    "Give the hook a `coverage-command` that runs fewer tests, or run `testwarden check`.",
  );
