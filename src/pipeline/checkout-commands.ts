// Runs commands in the user's own checkout, not in a copy, because the coverage reports that they write must stay.
import { InputError } from "../model/errors.js";
import { isPrivileged } from "../model/events.js";
import type { Notice } from "../model/result.js";
import { runProcess } from "../process/run.js";
import { scriptCall } from "../process/shell.js";
import { testEnvironment } from "../runners/command/environment.js";
import { outputLines } from "../runners/command/output.js";
import { LOCK_VARIABLE } from "../worktree/lock.js";
import { Session } from "../worktree/session.js";
import type { Context } from "./context.js";

/** Gives null if the script exits with 0, and otherwise the error that says how it ended. */
export type RunScript = (script: string, label: string) => Promise<InputError | null>;

const MAX_LINES_SHOWN = 20;

/** Calls `work` with sole use of the working tree. The commands get none of our secrets. */
export async function withCheckout<Value>(
  context: Context,
  budgetMs: number,
  work: (run: RunScript, session: Session) => Promise<Value>,
): Promise<{ value: Value; notices: Notice[] }> {
  const { cwd, options, signal, progress } = context;
  if (isPrivileged(context.env.GITHUB_EVENT_NAME ?? ""))
    throw new Error("No command may run under a privileged event.");
  const session = await Session.open(context, budgetMs);
  const env = testEnvironment(context.env, [options.githubToken, options.aiApiKey]);
  const deadline = performance.now() + budgetMs;
  const run: RunScript = async (script, label) => {
    progress(label);
    const { ending, exitCode, stdout, stderr } = await runProcess({
      ...scriptCall(script),
      cwd,
      env: { ...env, [LOCK_VARIABLE]: session.lock.name },
      timeoutMs: deadline - performance.now(),
      signal,
      heartbeatFile: session.journal.heartbeatFile,
    });
    if (session.lock.isHeld()) session.journal.heartbeat();
    signal.throwIfAborted();
    if (exitCode === 0) return null;
    return new InputError(
      "coverage-command-failed",
      `\`coverage-command\` failed (${ending === "exited" ? `exit code ${exitCode}` : ending.replaceAll("-", " ")}), so its coverage reports are not used.`,
      "Fix the tests or the command, and run again.",
      outputLines(stdout, stderr).slice(-MAX_LINES_SHOWN),
    );
  };
  let notices: Notice[] = [];
  const value = await work(run, session).finally(async () => {
    notices = await session.close();
  });
  return { value, notices };
}
