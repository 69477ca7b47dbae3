// Writes the report files that the options ask for.
import { mkdir, writeFile } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import { InputError, messageOf } from "./errors.js";
import { kebabCase } from "./options/schema.js";
import type { Run } from "./pipeline/run.js";
import type { Project } from "./project.js";
import type { Links } from "./report/markdown.js";

export async function writeReportFiles(
  { cwd, options }: Project,
  { result, changes }: Run,
  links?: Links,
): Promise<void> {
  const renderers = {
    markdownFile: async () => `${(await import("./report/markdown.js")).renderMarkdown(result, { links })}\n`,
    htmlFile: async () => (await import("./report/html.js")).renderHtml(result, changes),
    badgeFile: async () => (await import("./report/badge.js")).renderBadge(result),
  };
  for (const key of ["markdownFile", "htmlFile", "badgeFile"] as const) {
    const name = options[key];
    if (name === null) continue;
    const [file, text] = [resolve(cwd, name), await renderers[key]()];
    try {
      await mkdir(dirname(file), { recursive: true });
      await writeFile(file, text);
    } catch (error) {
      throw new InputError(
        "unwritable-file",
        `\`${name}\` cannot be written: ${messageOf(error)}.`,
        `Correct \`${kebabCase(key)}\`.`,
      );
    }
  }
}
