// The one way to a test runner, so that every stage gets the same protections.
import { isPrivileged } from "../model/events.js";
import type { Notice } from "../model/result.js";
import type { Options } from "../options/schema.js";
import type { WorktreeContext } from "../worktree/recover.js";
import type { Session } from "../worktree/session.js";
import { inSession } from "../worktree/session.js";
import { testEnvironment } from "./command.js";
import type { RunnerSettings } from "./runner.js";
import { TestRunner } from "./runner.js";

/** The event under which no test command may run, if this is one. */
export function privilegedEvent({ GITHUB_EVENT_NAME: event = "" }: NodeJS.ProcessEnv): string | null {
  return isPrivileged(event) ? event : null;
}

interface TestContext extends WorktreeContext {
  options: Pick<Options, "githubToken" | "aiApiKey">;
}

/**
 * Calls `work` with sole use of the working tree, and restores the files afterwards. The command gets none of our
 * secrets. Ask `privilegedEvent` first, and tell the user.
 */
export function withTestRunner<Value>(
  context: TestContext,
  settings: Pick<RunnerSettings, "budgetMs" | "limitFor" | "title">,
  work: (runner: TestRunner, session: Session) => Promise<Value>,
): Promise<{ value: Value; notices: Notice[] }> {
  const { options, signal, progress } = context;
  if (privilegedEvent(context.env)) throw new Error("A stage tried to run tests under a privileged event.");
  const env = testEnvironment(context.env, [options.githubToken, options.aiApiKey]);
  return inSession(context, settings.budgetMs, (session) =>
    work(new TestRunner(session, { ...settings, env, signal, progress }), session),
  );
}
