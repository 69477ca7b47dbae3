// Parses changed files by their role: on worker threads if there are many, and otherwise on this one.
import { availableParallelism } from "node:os";
import type { FileChange } from "../git/diff.js";
import { mapOnThreads } from "../process/worker-pool.js";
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

export async function parseFiles(jobs: readonly ParseJob[]): Promise<ParsedFile[]> {
  const threads = Math.min(Math.ceil(jobs.length / FILES_PER_THREAD), availableParallelism(), MAX_THREADS);
  if (jobs.length >= MIN_FILES_FOR_THREAD) return mapOnThreads(assetUrl("parse-worker.js"), jobs, threads);
  const parsed: ParsedFile[] = [];
  for (const job of jobs) parsed.push(await parseFile(job));
  return parsed;
}

export async function parseFile({ file, role, refactoring }: ParseJob): Promise<ParsedFile> {
  return role === "source" ? { source: await parseSource(file, refactoring) } : { test: await analyseTest(file) };
}
