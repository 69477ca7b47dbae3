// The child process's end of a library call.
import { once } from "node:events";
import { checkWorktree } from "../commands/check.js";
import { listCoverage } from "../commands/coverage.js";
import { rankFiles } from "../commands/rank/rank.js";
import { parseRankFlags } from "../commands/rank/score.js";
import { listTests } from "../commands/tests.js";
import { InputError } from "../model/errors.js";
import { runsTests } from "../options/runs-tests.js";
import { inKebabCase } from "../options/schema.js";
import type { Context } from "../pipeline/context.js";
import { openContext } from "../pipeline/context.js";
import { deferSignals } from "../process/signals.js";
import { LastCheck } from "./last-check.js";
import type { Answers, Call, Message, Outcome } from "./protocol.js";

/** Waits for one call and sends its outcome. If the caller hangs up or dies, the check is aborted. */
export async function answerCall(env: NodeJS.ProcessEnv): Promise<number> {
  const caller = new AbortController();
  process.once("disconnect", () => caller.abort());
  const [call] = await Promise.race([once(process, "message"), once(caller.signal, "abort")]);
  if (caller.signal.aborted) return 0;
  const outcome = await answerTo(call, env, caller.signal).then((answer): Outcome => ({ answer }), outcomeOfError);
  await send(outcome);
  if (process.connected) process.disconnect();
  return 0;
}

/** A caller that has gone is no error. */
const send = (message: Message): Promise<unknown> => new Promise((resolve) => process.send?.(message, resolve));

const USE_CASES: { [Name in keyof Answers]: (context: Context, call: Call) => Promise<Answers[Name]> } = {
  check: async (context, { isForAgent }) =>
    isForAgent ? checkForAgent(context) : (await checkWorktree(context)).result,
  coverage: (context, { paths = [] }) => listCoverage(context, paths),
  tests: (context, { paths = [] }) => listTests(context, paths),
  rank: (context, { paths = [], flags = {} }) => rankFiles(context, paths, parseRankFlags(flags)),
};

/** An agent that asks may have mended what git does not see, such as a missing dependency, so the check always runs. */
function checkForAgent(context: Context): Promise<Answers["check"]> {
  return LastCheck.open(context, async (last) => {
    const { result } = await checkWorktree(context);
    // Hosts strip a server's environment, so tests that did not run here may well run under the hook.
    if (!result.checks.some(({ name }) => name === "tests-unusable")) await last?.save({ result });
    return result;
  });
}

function answerTo(call: Call, env: NodeJS.ProcessEnv, hungUp: AbortSignal): Promise<Answers[keyof Answers]> {
  const { name, cwd, options } = call;
  const isQuery = name !== "check";
  return deferSignals(!isQuery && runsTests(options), async (signalled) => {
    const progress = (line: string): void => void send({ progress: line });
    const context = await openContext(inKebabCase(options), "cli", {
      cwd,
      env,
      signal: AbortSignal.any([hungUp, signalled]),
      progress,
      isQuery,
    });
    return USE_CASES[name](context, call);
  });
}

function outcomeOfError(error: unknown): Outcome {
  if (!(error instanceof InputError)) return { fault: error };
  const { id, problem, remedy, output } = error;
  return { inputError: { id, problem, remedy, output } };
}
