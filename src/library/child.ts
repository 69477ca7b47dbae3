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
import type { Context, Host } from "../pipeline/context.js";
import { openContext } from "../pipeline/context.js";
import { deferSignals } from "../process/signals.js";
import { serveCall } from "./agent/call.js";
import type { AgentAnswer, Answers, Call, Message, Outcome } from "./protocol.js";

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

/** The stages that run tests end this early in a call's time, which leaves some to clean up and to write the answer. */
const SHARE_FOR_STAGES = 0.9;

type UseCase = Exclude<keyof Answers, "agentCheck">;

const USE_CASES: { [Name in UseCase]: (context: Context, call: Call) => Promise<Answers[Name]> } = {
  check: async (context) => (await checkWorktree(context)).result,
  coverage: (context, { paths = [] }) => listCoverage(context, paths),
  tests: (context, { paths = [] }) => listTests(context, paths),
  rank: (context, { paths = [], flags = {} }) => rankFiles(context, paths, parseRankFlags(flags)),
};

function answerTo(call: Call, env: NodeJS.ProcessEnv, hungUp: AbortSignal): Promise<Answers[keyof Answers]> {
  const { name, cwd, options } = call;
  const isQuery = name !== "check" && name !== "agentCheck";
  return deferSignals<Answers[keyof Answers]>(!isQuery && runsTests(options), async (signalled) => {
    const progress = (line: string): void => void send({ progress: line });
    const host = { cwd, env, signal: AbortSignal.any([hungUp, signalled]), progress, isQuery };
    if (name === "agentCheck") return answerAgent(call, host);
    return USE_CASES[name](await openContext(inKebabCase(options), "cli", host), call);
  });
}

/** The answer goes out early, since the work may go on after it. */
async function answerAgent(
  { options, paths, patienceMs = 0 }: Call,
  host: Host & { signal: AbortSignal },
): Promise<null> {
  const answered = new AbortController();
  const answer = (earlyAnswer: AgentAnswer): void => {
    if (!answered.signal.aborted) void send({ earlyAnswer });
    answered.abort();
  };
  // The clock of `performance` starts with the process, and so with the call.
  setTimeout(answer, Math.max(0, patienceMs - performance.now()), null).unref();
  // Opening the context waits for any run that holds the working tree.
  const waiting = { ...host, signal: AbortSignal.any([host.signal, answered.signal]) };
  const context = await openContext(inKebabCase(options), "cli", waiting);
  const deadline = patienceMs * SHARE_FOR_STAGES;
  await serveCall({ ...context, signal: host.signal, deadline }, paths, { answered: answered.signal, answer });
  return null;
}

function outcomeOfError(error: unknown): Outcome {
  if (!(error instanceof InputError)) return { fault: error };
  const { id, problem, remedy, output } = error;
  return { inputError: { id, problem, remedy, output } };
}
