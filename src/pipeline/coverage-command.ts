import { InputError } from "../model/errors.js";
import type { Notice } from "../model/result.js";
import { privilegedEvent, withTestRunner } from "../testing/session.js";
import type { Context } from "./context.js";

/** It only ends a hang. */
const MAX_MINUTES = 60;

export async function runCoverageCommand(context: Context): Promise<{ startedAt?: number; notices: Notice[] }> {
  const { cwd, env, options } = context;
  const script = options.coverageCommand;
  const event = privilegedEvent(env);
  if (script === null) return { notices: [] };
  if (event) {
    const message = `The coverage command did not run: under \`${event}\` it would give a pull request's code this job's secrets.`;
    return { notices: [{ id: "coverage-command-refused", level: "warning", message }] };
  }

  const settings = { title: "Coverage", budgetMs: MAX_MINUTES * 60_000 };
  const { value: startedAt, notices } = await withTestRunner(context, settings, async (runner, { journal }) => {
    const startedAt = journal.now();
    const failure = await runner.runPlainly({ script, cwd }, "with coverage");
    if (failure) throw commandFailed(failure);
    return startedAt;
  });
  return { startedAt, notices };
}

export function commandFailed({ ending, lines }: { ending: string; lines: string[] }): InputError {
  return new InputError(
    "coverage-command-failed",
    `\`coverage-command\` failed (${ending}), so no report is believed.`,
    "Fix the tests or the command, and run again.",
    lines,
  );
}
