// What reaches readers without any token: the step's log, its workflow commands and the job summary.
import { appendFileSync } from "node:fs";
import * as core from "@actions/core";
import { InputError, messageOf } from "../model/errors.js";
import type { Notice } from "../model/result.js";
import type { Annotation } from "../report/annotations.js";
import { toMarkdown } from "../report/markdown/text.js";
import { prose } from "../report/wording/phrase.js";
import { logSafe } from "../util/terminal.js";
import { clip, plural } from "../util/text.js";

/** GitHub drops a larger summary whole. */
export const MAX_JOB_SUMMARY_BYTES = 1024 * 1024;

/** A runner shows ten of each level for a step, and the verdict needs one. */
const MAX_ANNOTATIONS = 9;

const COMMANDS = { failure: core.error, warning: core.warning, notice: core.notice };

export function logLine(line: string): void {
  core.info(logSafe(line));
}

/** Never as a warning, which is a verdict on the change. */
export function logNotice({ id, message }: Notice): void {
  core.notice(logSafe(message), { title: `testwarden: ${id}` });
}

export function logError(id: string, message: string): void {
  core.error(logSafe(message), { title: `testwarden: ${id}` });
}

/** Writes the most important annotations as workflow commands, and returns a sentence on the rest, if any. */
export function logAnnotations(annotations: readonly Annotation[]): string | null {
  for (const { level, message, title, path, start, end } of annotations.slice(0, MAX_ANNOTATIONS))
    COMMANDS[level](message, { title, file: path, startLine: start, endLine: end });
  const rest = annotations.length - MAX_ANNOTATIONS;
  return rest > 0 ? `${plural(rest, "more place is", "more places are")} not annotated; see the job summary.` : null;
}

export function writeJobSummary(file: string | undefined, markdown: string): void {
  try {
    if (file) appendFileSync(file, markdown);
  } catch (error) {
    logNotice({
      id: "publish-failed",
      level: "warning",
      message: `The job summary was not written: ${messageOf(error)}.`,
    });
  }
}

export function describeFailure(error: unknown): { id: string; message: string } {
  if (error instanceof InputError) return error;
  return { id: "internal-error", message: `This is a fault in testwarden; please report it: ${messageOf(error)}` };
}

export function renderFailure(error: unknown, label: string | null): string {
  const heading = prose(`${label === null ? "" : `\`${label}\`: `}This change could not be judged`);
  return `### ❌ ${toMarkdown(heading)}\n\n${toMarkdown(prose(clip(describeFailure(error).message, 2000)))}\n`;
}
