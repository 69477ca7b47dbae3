// Istanbul's coverage-final.json, as Jest, Vitest, nyc and c8 write it.
import * as z from "zod";
import { readJson, shaped } from "../input/json.js";
import { mixId, type Recorder } from "../records.js";
import { listing, type Reader } from "./format.js";

/** The location of an implicit `else` is empty, and a source map can leave any part null. */
const location = z.object({ start: z.object({ line: z.number().nullish() }).nullish() }).nullish();
const placed = { line: z.number().nullish(), loc: location };
/** Merging can leave a count of NaN, which JSON writes as null. */
const count = z.number().nullable();
const byId = <Value extends z.ZodType>(value: Value) => z.record(z.string(), value);

const fileSchema = z.object({
  statementMap: byId(location),
  s: byId(count),
  branchMap: byId(z.object({ ...placed, locations: z.array(location).optional() })).default({}),
  b: byId(z.array(count)).default({}),
  fnMap: byId(z.object({ ...placed, name: z.string().default(""), decl: location })).default({}),
  f: byId(count).default({}),
});

export const read: Reader = (chunks, recorder) =>
  readJson(chunks, {
    enters: () => false,
    take([path = ""], value) {
      // Some versions serialise the wrapper around a file's data.
      const entry = (value as { data?: unknown } | null)?.data ?? value;
      addFile(recorder, path, shaped(fileSchema, entry, path));
    },
  });

function addFile(recorder: Recorder, path: string, file: z.output<typeof fileSchema>): void {
  // A statement counts on its first line alone.
  for (const id in file.s) recorder.line(file.statementMap[id]?.start?.line ?? 0, (file.s[id] ?? 0) > 0);
  for (const [id, branch] of Object.entries(file.branchMap)) {
    const line = branch.line ?? branch.loc?.start?.line ?? branch.locations?.[0]?.start?.line ?? 0;
    for (const [arm, taken] of (file.b[id] ?? []).entries())
      recorder.branch(line, mixId(mixId(0, Number(id)), arm), (taken ?? 0) > 0);
  }
  const functions = Object.entries(file.fnMap).map(([id, { name, line, decl, loc }]) => ({
    name,
    line: decl?.start?.line ?? line ?? loc?.start?.line ?? null,
    ran: (file.f[id] ?? 0) > 0,
  }));
  recorder.endFile({ path, functions: listing(functions) });
}
