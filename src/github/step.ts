// One step of a workflow, from its inputs to its outputs and exit code.
import { resolve } from "node:path";
import { setOutput } from "@actions/core";
import { InputError } from "../model/errors.js";
import { parseOptions } from "../options/parse.js";
import { DEFAULT_OPTIONS } from "../options/schema.js";
import type { Host } from "../pipeline/context.js";
import { openContext } from "../pipeline/context.js";
import { headlineOf } from "../report/wording/headline.js";
import { connect } from "./api.js";
import { readEvent } from "./event.js";
import { readInputs } from "./inputs.js";
import { judge } from "./judge.js";
import { describeFailure, logError, logLine, renderFailure, writeJobSummary } from "./log.js";
import type { Outputs } from "./outputs.js";
import type { Pause } from "./retry.js";

/** Returns the exit code: 0, 1 if the verdict blocks, or 2 if there is no verdict. */
export async function runStep(host: Host, pause: Pause): Promise<number> {
  try {
    return await dispatch(host, pause);
  } catch (error) {
    reportError(error, host.env.GITHUB_STEP_SUMMARY);
    return 2;
  }
}

async function dispatch(host: Host, pause: Pause): Promise<number> {
  const event = readEvent(host.env);
  const { given, notices } = readInputs(event);
  const inputs = { ...DEFAULT_OPTIONS, ...parseOptions(given, "action") };
  const api = inputs.githubToken ? await connect(event, inputs.githubToken, pause) : null;

  if (inputs.publishReport) {
    const { publishSavedReport } = await import("./saved-report.js");
    setOutputs(await publishSavedReport(resolve(host.cwd, inputs.publishReport), event, inputs, api));
    // The run that judged has already passed or failed.
    return 0;
  }
  const context = await openContext(given, "action", { ...host, progress: logLine });
  const result = await judge(event, { ...context, notices: [...context.notices, ...notices] }, api, setOutputs);
  if (result.passed) return 0;
  logError(result.verdict, `${headlineOf(result)}. The job summary says what to test.`);
  return 1;
}

function setOutputs(outputs: Partial<Outputs>): void {
  for (const [name, value] of Object.entries(outputs)) setOutput(name, value);
}

function reportError(error: unknown, summaryFile: string | undefined): void {
  const { id, message } = describeFailure(error);
  if (error instanceof InputError) for (const line of error.output) logLine(`  | ${line}`);
  logError(id, message);
  if (error instanceof Error && !(error instanceof InputError)) error.stack?.split("\n").forEach(logLine);
  writeJobSummary(summaryFile, renderFailure(error, null));
  setOutputs({ passed: false });
}
