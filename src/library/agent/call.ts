// One call of `check_change`. It is answered in time, and work that outlasts it goes on for the next call.
import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "../../model/errors.js";
import type { Context } from "../../pipeline/context.js";
import type { AgentAnswer, AgentCheck } from "../protocol.js";
import type { Request } from "./check.js";
import { checkForAgent } from "./check.js";
import { isWhole } from "./completeness.js";
import { takeFixed } from "./fixed.js";
import { LastCheck } from "./last-check.js";
import { Memory } from "./memory.js";
import { findEdits } from "./tree-state.js";

/** The agent's end of the call. */
export interface Line {
  /** Aborts once the call has its answer. Whatever still runs then, runs in the background. */
  answered: AbortSignal;
  /** Only the first answer counts. */
  answer(answer: AgentAnswer): void;
}

const EDIT_POLL_MS = 2000;

/** Resolves when all work has ended, which may be long after the answer. */
export function serveCall(given: Context, paths: Request["paths"], line: Line): Promise<void> {
  return Memory.open(given, line.answered, async (memory) => {
    const last = await LastCheck.open(memory);
    const late = last.get("late");
    const tell = async (check: AgentCheck): Promise<void> =>
      line.answer({ ...check, fixed: await takeFixed(memory, check) });
    if (late && (!paths || late instanceof InputError)) {
      // This call's time ran out as it read the tree. The outcome must wait for one that can still tell it.
      if (line.answered.aborted) return;
      // An agent that asks yet again may have mended what git does not see, such as a missing dependency.
      last.forget("late");
      if (late instanceof InputError) throw late;
      return tell({ result: late, isOutOfTime: false, edited: [] });
    }

    const outdated = new AbortController();
    let hasRunTests = false;
    const status = (text: string): void => {
      hasRunTests ||= text !== "";
      given.status(text);
    };
    const context = { ...given, status, signal: AbortSignal.any([given.signal, outdated.signal]) };
    const finish = async (check: AgentCheck): Promise<void> => {
      // Hosts strip a server's environment, so tests that did not run here may well run under the hook.
      const isForHook = isWhole(check) && !check.result.checks.some(({ name }) => name === "tests-unusable");
      if (isForHook) await last.save("hook", check.result);
      if (!line.answered.aborted) await tell(check);
      else if (isWhole(check)) await last.save("late", check.result);
    };
    void abortOnEdit(memory, line.answered, outdated);
    try {
      const check = await checkForAgent(context, memory, { paths });
      // An agent that asks again without an edit is waiting, and one run of its tests may take longer than any call.
      const isWaiting = last.get("partial") !== null;
      if (check.isOutOfTime) await last.save("partial", check.result);
      await finish(check);
      const usesCopy = hasRunTests && !check.result.notices.some(({ id }) => id === "tests-in-place");
      if (check.isOutOfTime && isWaiting && usesCopy)
        await finish(await checkForAgent({ ...context, deadline: Infinity }, memory, { paths, isShared: true }));
    } catch (error) {
      if (!line.answered.aborted) throw error;
      if (error instanceof InputError && !context.signal.aborted) await last.save("late", error);
    } finally {
      outdated.abort();
    }
  });
}

/** Work in the background is of no use once the code is edited, and the next call would have to wait for it. */
async function abortOnEdit({ context, tree }: Memory, answered: AbortSignal, work: AbortController): Promise<void> {
  try {
    do await sleep(EDIT_POLL_MS, null, { signal: work.signal });
    while (!answered.aborted || (await findEdits(context, tree)).isSame);
  } catch {
    // The work has ended, or git can no longer compare the tree with its base.
  }
  work.abort();
}
