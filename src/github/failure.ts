// How a step that reached no verdict says so.
import { InputError, messageOf } from "../model/errors.js";
import { toMarkdown } from "../report/markdown/text.js";
import { prose } from "../report/wording/phrase.js";
import { clip } from "../util/text.js";

export function describeFailure(error: unknown): { id: string; message: string } {
  if (error instanceof InputError) return error;
  return { id: "internal-error", message: `This is a fault in testwarden; please report it: ${messageOf(error)}` };
}

export function renderFailure(error: unknown, label: string | null): string {
  const heading = prose(`${label === null ? "" : `\`${label}\`: `}This change could not be judged`);
  return `### ❌ ${toMarkdown(heading)}\n\n${toMarkdown(prose(clip(describeFailure(error).message, 2000)))}\n`;
}
