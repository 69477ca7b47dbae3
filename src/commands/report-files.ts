// Writes the report files that the options ask for.
import { mkdir, writeFile } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import { InputError, messageOf } from "../model/errors.js";
import { kebabCase } from "../options/schema.js";
import type { Project } from "../pipeline/context.js";
import type { Run } from "../pipeline/run.js";
import type { Links } from "../report/markdown/render.js";

export async function writeReportFiles(
  { cwd, options }: Project,
  { result, changes }: Run,
  links?: Links,
): Promise<void> {
  const renderers = {
    markdownFile: async () => `${(await import("../report/markdown/render.js")).renderMarkdown(result, { links })}\n`,
    htmlFile: async () => (await import("../report/html/render.js")).renderHtml(result, changes),
    badgeFile: async () => (await import("../report/badge.js")).renderBadge(result),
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
