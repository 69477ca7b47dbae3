// The JSON of coverage.py.
import * as z from "zod";
import type { Chunks } from "../input/chunks.js";
import { type JsonPath, readJson, shaped } from "../input/json.js";
import type { Recorder } from "../model/records.js";
import { listing, type Reader, type TestSink } from "./format.js";

const lines = z.array(z.number());
/** Branches as pairs of source line and target line. A negative target leaves the function. */
const jumps = z.array(z.tuple([z.number(), z.number()])).default([]);
const region = z.object({ executed_lines: lines, missing_lines: lines, start_line: z.number().optional() });
const fileSchema = region.extend({
  excluded_lines: lines.default([]),
  executed_branches: jumps,
  missing_branches: jumps,
  functions: z.record(z.string(), region).default({}),
});

const labels = z.array(z.string());

/**
 * Functions and classes are entered one by one. A value that is only skipped must still fit in memory, and all of them
 * may not.
 */
const enters = ([top, , field, name, key]: JsonPath): boolean =>
  top === "files" &&
  (field === undefined ||
    (field === "contexts" && name === undefined) ||
    ((field === "functions" || field === "classes") && key === undefined));

/** A function or class repeats the contexts of its whole file, so those are never parsed. */
export const read: Reader = (chunks, recorder) => {
  let file: Record<string, unknown> = {};
  let functions = new Map<string, Record<string, unknown>>();
  const noteCredit = creditWatcher(recorder);
  return readJson(chunks, {
    enters,
    skips: (path) =>
      path[2] === "classes" || (path.at(-1) === "contexts" && (path.length > 3 || recorder.contexts === "whole")),
    take([top, path, field, name, key], value) {
      if (top !== "files" || path === undefined) return;
      if (field === undefined) shaped(fileSchema, value, path);
      else if (field === "contexts") noteCredit(testsIn(shaped(labels, value, path)));
      else if (name === undefined || key === undefined) file[field] = value;
      else functions.set(name, { ...functions.get(name), [key]: value });
    },
    leave([, path, field]) {
      if (path === undefined || field !== undefined) return;
      addFile(recorder, path, shaped(fileSchema, { ...file, functions: Object.fromEntries(functions) }, path));
      [file, functions] = [{}, new Map()];
    },
  });
};

export function readTests(chunks: Chunks, sink: TestSink): Promise<void> {
  return readJson(chunks, {
    enters,
    skips: ([, path = "", field]) => field !== "contexts" || !sink(path),
    take([, path = "", , line], value) {
      const add = sink(path);
      for (const test of testsIn(shaped(labels, value, path))) add?.(Number(line), test);
    },
  });
}

/** The test names in coverage.py's contexts. The empty context is code outside any test, and pytest-cov appends the phase. */
function testsIn(contexts: readonly string[]): string[] {
  return contexts.filter(Boolean).map((label) => label.replace(/\|(?:run|setup|teardown)$/, ""));
}

/**
 * Detects a report that credits each line only to the first test that ran it, as coverage.py's `sysmon` core does.
 * If two tests ran neighbouring lines, both ran the start of that function. So some line must list several tests.
 */
function creditWatcher(recorder: Recorder): (testsOfNextLine: string[]) => void {
  let previous: string | undefined;
  return (tests) => {
    const [test] = tests;
    if (tests.some((other) => other !== test)) recorder.contexts = "whole";
    else if (test && previous && test !== previous) recorder.contexts = "first-only";
    recorder.contexts ??= "unshared";
    previous = test;
  };
}

function addFile(recorder: Recorder, path: string, file: z.output<typeof fileSchema>): void {
  const excluded = new Set(file.excluded_lines);
  for (const line of file.executed_lines) if (!excluded.has(line)) recorder.line(line, true);
  for (const line of file.missing_lines) recorder.line(line, false);
  for (const [from, to] of file.executed_branches) recorder.branch(from, to, true);
  for (const [from, to] of file.missing_branches) recorder.branch(from, to, false);
  const functions = Object.entries(file.functions)
    // The empty name stands for the code outside all functions.
    .filter(([name, body]) => name !== "" && body.executed_lines.length + body.missing_lines.length > 0)
    .map(([name, body]) => ({ name, line: body.start_line ?? null, ran: body.executed_lines.length > 0 }));
  recorder.endFile({ path, functions: listing(functions) });
}
