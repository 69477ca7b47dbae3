// Runs `coverage-command`, which writes the reports.
import type { Comparison } from "../git/diff.js";
import { isPrivileged } from "../model/events.js";
import type { Notice } from "../model/result.js";
import { runsPerPackage } from "../runners/command/placeholders.js";
import { withCheckout } from "./checkout-commands.js";
import type { Context } from "./context.js";

/** Generous, since its only purpose is to end a command that hangs. */
const MAX_MINUTES = 60;

/** @param comparison With `{package}`, only the packages that this change affects are measured. Without it, all are. */
export async function runCoverageCommand(
  context: Context,
  comparison?: Comparison,
): Promise<{ startedAt?: number; notices: Notice[] }> {
  const { GITHUB_EVENT_NAME: event = "" } = context.env;
  const script = context.options.coverageCommand;
  if (script === null) return { notices: [] };
  if (isPrivileged(event)) {
    const message = `The coverage command did not run: under \`${event}\` it would give a pull request's code this job's secrets.`;
    return { notices: [{ id: "coverage-command-refused", level: "warning", message }] };
  }

  const scripts = runsPerPackage(script)
    ? await (await import("./package-scripts.js")).scriptsPerPackage(script, context, comparison)
    : [{ script, label: "the tests" }];
  const { value: startedAt, notices } = await withCheckout(context, MAX_MINUTES * 60_000, async (run, { journal }) => {
    const startedAt = journal.now();
    for (const each of scripts) {
      const failure = await run(each.script, `Coverage: running ${each.label}`);
      if (failure) throw failure;
    }
    return startedAt;
  });
  return scripts.length > 0 ? { startedAt, notices } : { notices };
}
