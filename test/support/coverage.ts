// Loads coverage from reports in a real folder, beside sources that need only have names.
import { join } from "node:path";
import { loadCoverage } from "../../src/coverage/load.js";
import type { Options } from "../../src/options/schema.js";
import { optionsWith, workspaceOf } from "./model.js";
import { type Files, Repo, tempFolder } from "./repo.js";

export interface Setting extends Partial<Options> {
  /** The tracked files: names, or names with their text. */
  sources: string[] | Record<string, string>;
  /** Untracked files on disk. Unless `coverageFile` is given, it names them all. */
  reports: Files | ((root: string) => Files);
  cwd?: string;
}

export function setUp({ sources, reports, cwd = "", ...given }: Setting) {
  const root = tempFolder();
  const written = typeof reports === "function" ? reports(root) : reports;
  new Repo(root).write(written);
  const texts = Array.isArray(sources) ? Object.fromEntries(sources.map((path) => [path, ""])) : sources;
  const options = optionsWith({ coverageFile: Object.keys(written).map((path) => join(root, path)), ...given });
  return [workspaceOf(texts, { root }), join(root, cwd), options] as const;
}

export const load = (setting: Setting) => loadCoverage(...setUp(setting));

export const linesByPath = (files) => Object.fromEntries([...files].map(([path, file]) => [path, file.lines()]));

/** The one file that some reports measure. */
export async function fileFrom(path: string, ...reports: (string | Uint8Array)[]) {
  const named = Object.fromEntries(reports.map((report, index) => [`report-${index}`, report]));
  return (await load({ sources: [path], reports: named })).files.get(path);
}

export const noticeIds = (coverage) => coverage.notices.map(({ id }) => id);
