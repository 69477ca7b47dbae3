// One changed file, parsed by its role. Jobs and answers are plain data, so this can run on any thread.
import type { FileChange } from "../git/model.js";
import { languageOf } from "../languages/registry.js";
import { loadGrammarOf, loadRuntimeOnce } from "../syntax/parser.js";
import type { ParsedSource, TestAnalysis } from "./model.js";
import { parseSource } from "./source.js";
import { analyseTest } from "./test.js";

/** `soon` names a file whose text is still on its way, so that the parser can load meanwhile. */
export type ParseJob = { file: FileChange; role: "source" | "test" } | { soon: string };

export interface ParsedFile {
  source?: ParsedSource;
  test?: TestAnalysis;
}

export async function parseFile(job: ParseJob): Promise<ParsedFile> {
  if ("file" in job)
    return job.role === "source" ? { source: await parseSource(job.file) } : { test: await analyseTest(job.file) };
  const syntax = languageOf(job.soon)?.syntax;
  await (syntax ? loadGrammarOf(syntax, "") : loadRuntimeOnce());
  return {};
}
