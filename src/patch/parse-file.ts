// Parses changed files by their role: on worker threads if there are many, and otherwise on this one.
import { availableParallelism } from "node:os";
import type { ChangedPath, FileChange } from "../git/diff.js";
import { languageOf } from "../languages/registry.js";
import { WorkerPool } from "../process/worker-pool.js";
import { assetUrl } from "../util/assets.js";
import type { ParsedSource } from "./model.js";
import type { Refactoring } from "./refactoring/model.js";
import { parseSource } from "./source/analyse.js";
import { analyseTest } from "./tests/analyse.js";
import type { TestAnalysis } from "./tests/model.js";

export interface ParseJob {
  file: FileChange;
  role: "source" | "test";
  /** The part of a source's change to leave aside. */
  refactoring?: Refactoring;
}

export interface ParsedFile {
  source?: ParsedSource;
  test?: TestAnalysis;
}

/** A thread takes time to start, and loads its own grammars. */
const MIN_FILES_FOR_THREAD = 20;
const FILES_PER_THREAD = 200;
const MAX_THREADS = 4;

export type ParseFiles = (jobs: readonly ParseJob[]) => Promise<ParsedFile[]>;

/** Calls `use` with a parser for the files of a change. Its threads start while their texts are still being read. */
export async function withParser<Answer>(
  paths: readonly ChangedPath[],
  use: (parse: ParseFiles) => Promise<Answer>,
): Promise<Answer> {
  const { length: count } = paths.filter(({ path }) => languageOf(path)?.syntax);
  if (count < MIN_FILES_FOR_THREAD) return use(parseHere);
  const threads = Math.min(Math.ceil(count / FILES_PER_THREAD), availableParallelism(), MAX_THREADS);
  const pool = new WorkerPool<ParseJob, ParsedFile>(assetUrl("parse-worker.js"), threads);
  try {
    return await use((jobs) => pool.map(jobs));
  } finally {
    pool.close();
  }
}

async function parseHere(jobs: readonly ParseJob[]): Promise<ParsedFile[]> {
  const parsed: ParsedFile[] = [];
  for (const job of jobs) parsed.push(await parseFile(job));
  return parsed;
}

export async function parseFile({ file, role, refactoring }: ParseJob): Promise<ParsedFile> {
  return role === "source" ? { source: await parseSource(file, refactoring) } : { test: await analyseTest(file) };
}
