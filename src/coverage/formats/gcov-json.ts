// The JSON of `gcov --json-format`, and gcovr's, which is modelled on it.
import * as z from "zod";
import { readJson, shaped } from "../input/json.js";
import type { Recorder } from "../model/records.js";
import { listing, type Reader } from "./format.js";

const excluded = { "gcovr/noncode": z.boolean().optional(), "gcovr/excluded": z.boolean().optional() };
const branch = z.object({ count: z.number(), ...excluded });
const fileSchema = z.object({
  file: z.string(),
  lines: z.array(
    z.object({ line_number: z.number(), count: z.number(), branches: z.array(branch).optional(), ...excluded }),
  ),
  functions: z
    .array(
      z.object({
        name: z.string().optional(),
        demangled_name: z.string().optional(),
        start_line: z.number().optional(),
        lineno: z.number().optional(),
        execution_count: z.number().nullish(),
        ...excluded,
      }),
    )
    .default([]),
});

export const read: Reader = (chunks, recorder) => {
  // The working directory may come after the files in the JSON, so they share an array that is filled later.
  let roots: string[] = [];
  return readJson(chunks, {
    enters: (path) => path.length === 1 && path[0] === "files",
    take([key, item], value) {
      if (key === "current_working_directory" && typeof value === "string") roots.push(value);
      if (key === "files" && item !== undefined) addFile(recorder, shaped(fileSchema, value, key), roots);
    },
    endDocument() {
      roots = [];
    },
  });
};

const counts = (item: Omit<z.output<typeof branch>, "count">): boolean =>
  !item["gcovr/noncode"] && !item["gcovr/excluded"];

function addFile(recorder: Recorder, file: z.output<typeof fileSchema>, roots: readonly string[]): void {
  for (const { line_number: line, count, branches = [] } of file.lines.filter(counts)) {
    recorder.line(line, count > 0);
    // A template repeats its lines for each instantiation, with the branches in the same order.
    for (const [index, branch] of branches.entries())
      if (counts(branch)) recorder.branch(line, index, branch.count > 0);
  }
  const functions = file.functions.filter(counts).map((entry) => ({
    name: entry.demangled_name ?? entry.name ?? "",
    line: entry.start_line ?? entry.lineno ?? null,
    ran: (entry.execution_count ?? 0) > 0,
  }));
  recorder.endFile({ path: file.file, roots, functions: listing(functions) });
}
