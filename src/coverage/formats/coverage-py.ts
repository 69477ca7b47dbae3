// The JSON of coverage.py.
import * as z from "zod";
import { readJson, shaped } from "../input/json.js";
import type { Recorder } from "../model/records.js";
import { listing, type Reader } from "./format.js";

const lines = z.array(z.number());
/** From a line to a line, or to a negative number for leaving the function. */
const jumps = z.array(z.tuple([z.number(), z.number()])).default([]);
const region = z.object({ executed_lines: lines, missing_lines: lines, start_line: z.number().optional() });
const fileSchema = region.extend({
  excluded_lines: lines.default([]),
  executed_branches: jumps,
  missing_branches: jumps,
  functions: z.record(z.string(), region).default({}),
});

export const read: Reader = (chunks, recorder) =>
  readJson(chunks, {
    enters: (path) => path.length === 1 && path[0] === "files",
    take([key, path], value) {
      if (key === "files" && path !== undefined) addFile(recorder, path, shaped(fileSchema, value, path));
    },
  });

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
