// Runs `coverage-command`, which writes the reports.
import { isPrivileged } from "../model/events.js";
import type { Notice } from "../model/result.js";
import { withCheckout } from "./checkout-commands.js";
import type { Context } from "./context.js";

/** It only ends a hang. */
const MAX_MINUTES = 60;

export async function runCoverageCommand(context: Context): Promise<{ startedAt?: number; notices: Notice[] }> {
  const { GITHUB_EVENT_NAME: event = "" } = context.env;
  const script = context.options.coverageCommand;
  if (script === null) return { notices: [] };
  if (isPrivileged(event)) {
    const message = `The coverage command did not run: under \`${event}\` it would give a pull request's code this job's secrets.`;
    return { notices: [{ id: "coverage-command-refused", level: "warning", message }] };
  }

  const { value: startedAt, notices } = await withCheckout(context, MAX_MINUTES * 60_000, async (run, { journal }) => {
    const startedAt = journal.now();
    const failure = await run(script, "Coverage: running the tests");
    if (failure) throw failure;
    return startedAt;
  });
  return { startedAt, notices };
}
