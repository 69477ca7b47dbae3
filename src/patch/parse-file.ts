// One changed file, parsed by its role. Jobs and answers are plain data, so this can run on any thread.
import type { FileChange } from "../git/diff.js";
import { importTreeSitter, loadRuntimeOnce } from "../syntax/parser.js";
import type { ParsedSource, TestAnalysis } from "./model.js";
import { parseSource } from "./source/analyse.js";
import { analyseTest } from "./tests/analyse.js";

export type ParseJob =
  | { file: FileChange; role: "source" | "test" }
  /** To get ready while the texts are on their way: one of their paths, and whether they are many. */
  | { soon: string; isLongRun: boolean }
  /** To get ready before anything is known of the change. */
  | { soon: null };

export interface ParsedFile {
  source?: ParsedSource;
  test?: TestAnalysis;
}

/** Any edit will do: the first one loads the grammar, and has the engine compile what every later one needs. */
const REHEARSAL: Omit<FileChange, "path"> = {
  oldPath: null,
  status: "modified",
  before: "a = b(1);\n",
  after: "a = b(2);\n",
  hunks: [{ oldStart: 1, oldCount: 1, newStart: 1, newCount: 1 }],
};

export async function parseFile(job: ParseJob): Promise<ParsedFile> {
  if ("file" in job)
    return job.role === "source" ? { source: await parseSource(job.file) } : { test: await analyseTest(job.file) };
  await importTreeSitter();
  if (job.soon === null) return {};
  await loadRuntimeOnce(job.isLongRun);
  await parseSource({ ...REHEARSAL, path: job.soon });
  return {};
}
