// The child process's end of a library call.
import { once } from "node:events";
import { checkWorktree } from "../commands/check.js";
import { InputError } from "../model/errors.js";
import type { Result } from "../model/result.js";
import { kebabCase, runsTests } from "../options/schema.js";
import { openContext } from "../pipeline/context.js";
import { deferSignals } from "../process/signals.js";
import type { Call, Outcome } from "./protocol.js";

/** Waits for one call and sends its outcome. If the caller hangs up or dies, the check is aborted. */
export async function answerCall(env: NodeJS.ProcessEnv): Promise<number> {
  const caller = new AbortController();
  process.once("disconnect", () => caller.abort());
  const [call] = await Promise.race([once(process, "message"), once(caller.signal, "abort")]);
  if (caller.signal.aborted) return 0;
  const outcome = await check(call, env, caller.signal).then((result): Outcome => ({ result }), outcomeOfError);
  await new Promise((resolve) => process.send?.(outcome, resolve));
  if (process.connected) process.disconnect();
  return 0;
}

function check({ cwd, options }: Call, env: NodeJS.ProcessEnv, hungUp: AbortSignal): Promise<Result> {
  const given = Object.fromEntries(Object.entries(options).map(([key, value]) => [kebabCase(key), value]));
  return deferSignals(runsTests(options), async (signalled) => {
    const context = await openContext(given, "cli", { cwd, env, signal: AbortSignal.any([hungUp, signalled]) });
    return (await checkWorktree(context)).result;
  });
}

function outcomeOfError(error: unknown): Outcome {
  if (!(error instanceof InputError)) return { fault: error };
  const { id, problem, remedy } = error;
  return { inputError: { id, problem, remedy } };
}
