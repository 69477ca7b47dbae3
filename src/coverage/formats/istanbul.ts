// Istanbul's coverage-final.json, as Jest, Vitest, nyc and c8 write it.
import * as z from "zod";
import type { Chunks } from "../input/chunks.js";
import { readJson, shaped } from "../input/json.js";
import { mixId, type Recorder } from "../model/records.js";
import { listing, type Reader } from "./format.js";

/** Locations are most of a report and only their first line matters. Cutting them down to it saves most of the parsing. */
const COMPACT_LOCATION = /\{"start":\{"line":(\d+),"column":\w+\},"end":\{"line":\w+,"column":\w+\}\}/g;

/** A line, where that worked. The location of an implicit `else` is empty, and a source map can leave any part null. */
const location = z
  .union([z.number(), z.object({ start: z.object({ line: z.number().nullish() }).nullish() })])
  .nullish();
const placed = { line: z.number().nullish(), loc: location };
/** Merging can leave a count of NaN, which JSON writes as null. */
const count = z.number().nullable();
const byId = <Value extends z.ZodType>(value: Value) => z.record(z.string(), value);
/** For the two tables that have an entry per statement. Their entries are checked as they are read. */
const table = z.custom<Record<string, unknown>>((value) => typeof value === "object" && value !== null);

const fileSchema = z.object({
  statementMap: table,
  s: table,
  branchMap: byId(z.object({ ...placed, locations: z.array(location).optional() })).default({}),
  b: byId(z.array(count)).default({}),
  fnMap: byId(z.object({ ...placed, name: z.string().default(""), decl: location })).default({}),
  f: byId(count).default({}),
});

export const read: Reader = (chunks, recorder) =>
  readJson(withShortLocations(chunks), {
    enters: () => false,
    take([path = ""], value) {
      // Some versions serialise the wrapper around a file's data.
      const entry = (value as { data?: unknown } | null)?.data ?? value;
      addFile(recorder, path, shaped(fileSchema, entry, path));
    },
  });

async function* withShortLocations(chunks: Chunks): Chunks {
  for await (const chunk of chunks)
    yield Buffer.from(chunk.toString("latin1").replace(COMPACT_LOCATION, "$1"), "latin1");
}

function lineOf(place: z.output<typeof location>): number | null | undefined {
  return typeof place === "number" ? place : place?.start?.line;
}

function addFile(recorder: Recorder, path: string, file: z.output<typeof fileSchema>): void {
  // A statement counts on its first line alone.
  for (const id of Object.keys(file.s)) {
    const [place, hits] = [file.statementMap[id], file.s[id]];
    const line = typeof place === "number" ? place : lineOf(shaped(location, place, path));
    recorder.line(line ?? 0, (typeof hits === "number" ? hits : (shaped(count, hits, path) ?? 0)) > 0);
  }
  for (const [id, branch] of Object.entries(file.branchMap)) {
    const line = branch.line ?? lineOf(branch.loc) ?? lineOf(branch.locations?.[0]) ?? 0;
    for (const [arm, taken] of (file.b[id] ?? []).entries())
      recorder.branch(line, mixId(mixId(0, Number(id)), arm), (taken ?? 0) > 0);
  }
  const functions = Object.entries(file.fnMap).map(([id, { name, line, decl, loc }]) => ({
    name,
    line: lineOf(decl) ?? line ?? lineOf(loc) ?? null,
    ran: (file.f[id] ?? 0) > 0,
  }));
  recorder.endFile({ path, functions: listing(functions) });
}
