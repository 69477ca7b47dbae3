// Runs the command that writes the reports, with the protections of a test command.
import { statSync } from "node:fs";
import { InputError } from "../model/errors.js";
import type { Notice } from "../model/result.js";
import { privilegedEvent, withTestRunner } from "../testing/session.js";
import type { Context } from "./context.js";

/** It only ends a hang. */
const MAX_MINUTES = 60;

/** `startedAt` is by the clock of the file system, so that it compares with a report's time. */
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
    journal.save();
    const startedAt = statSync(journal.heartbeatFile).mtimeMs;
    const failure = await runner.runPlainly({ script, cwd }, "with coverage");
    if (!failure) return startedAt;
    throw new InputError(
      "coverage-command-failed",
      `\`coverage-command\` failed (${failure.ending}), so no report is believed.`,
      "Fix the tests or the command, and run again.",
      failure.lines,
    );
  });
  return { startedAt, notices };
}
