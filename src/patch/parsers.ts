// Where changed files are parsed: on threads, unless there are few and none is running yet.
import { availableParallelism } from "node:os";
import { Thread } from "../process/worker-pool.js";
import { inBackground } from "../util/promises.js";
import type { ParsedFile, ParseJob } from "./parse-file.js";

export type Parser = Pick<Thread<ParseJob, ParsedFile>, "ask" | "close">;

const THREAD_FROM_FILES = 20;
/** Each thread warms up by itself, which only many files repay. */
const FILES_PER_THREAD = 200;
const MAX_THREADS = 4;

const HERE: Parser = { ask: async (job) => (await import("./parse-file.js")).parseFile(job), close() {} };

let spare: Parser | undefined;

/** Starts a thread for the next check while git is still finding the change. Resolves when that is over. */
export async function startSpareParser(): Promise<void> {
  if (availableParallelism() < 2) return;
  spare = takeThread();
  // Should this fail, so will the first real job.
  await spare.ask({ soon: null }).catch(() => {});
}

function takeThread(): Parser {
  const thread = spare ?? new Thread<ParseJob, ParsedFile>("change-parser.js");
  spare = undefined;
  return thread;
}

/** Gets ready for the files at some paths, while the caller fetches their texts. */
export function startParser(paths: readonly string[]): Parser {
  const [soon] = paths;
  if (soon === undefined) return HERE;
  const count = Math.min(Math.ceil(paths.length / FILES_PER_THREAD), availableParallelism(), MAX_THREADS);
  const parsers = spare || paths.length >= THREAD_FROM_FILES ? Array.from({ length: count }, takeThread) : [HERE];
  const isLongRun = paths.length > FILES_PER_THREAD;
  for (const parser of parsers) void inBackground(parser.ask({ soon, isLongRun }));
  let turn = 0;
  return {
    ask: (job) => (parsers[turn++ % parsers.length] as Parser).ask(job),
    close() {
      for (const parser of parsers) parser.close();
    },
  };
}
