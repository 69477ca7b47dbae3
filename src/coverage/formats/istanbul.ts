// Istanbul's coverage-final.json, as Jest, Vitest, nyc and c8 write it.
import * as z from "zod";
import type { Chunks } from "../input/chunks.js";
import { readJson, shaped } from "../input/json.js";
import type { Span } from "../model/coverage.js";
import { mixId, type Recorder } from "../model/records.js";
import { listing, type Reader } from "./format.js";

/** Locations are most of a report. Outside a list of arms only their first line matters, which saves most of the parsing. */
const VERBOSE_LOCATION = /:\{"start":\{"line":(\d+),"column":\w+\},"end":\{"line":\w+,"column":\w+\}\}/g;

/** The location of an implicit `else` is empty, and a source map can leave any part null. */
const position = z.object({ line: z.number().nullish(), column: z.number().nullish() }).nullish();
const range = z.object({ start: position, end: position }).nullish();
const location = z.union([z.number(), range]);
/**
 * The branch types whose arms have their own locations. The arms of an `if` get the whole statement's, and a default
 * value counts with its function.
 */
const HAS_OWN_ARMS = /^(?:(?:cond|binary)-expr|branch)$/;
const placed = { line: z.number().nullish(), loc: location.optional() };
/** Merging can leave a count of NaN, which JSON writes as null. */
const count = z.number().nullable();
const byId = <Value extends z.ZodType>(value: Value) => z.record(z.string(), value);
/** For the two tables that have an entry per statement. Their entries are checked as they are read. */
const table = z.custom<Record<string, unknown>>((value) => typeof value === "object" && value !== null);

const fileSchema = z.object({
  statementMap: table,
  s: table,
  /** By line. solidity-coverage lists assignments only here. */
  l: table.optional(),
  branchMap: byId(
    z.object({ ...placed, type: z.string().catch(""), locations: z.array(z.unknown()).optional() }),
  ).default({}),
  b: byId(z.array(count)).default({}),
  fnMap: byId(z.object({ ...placed, name: z.string().default(""), decl: location.optional() })).default({}),
  f: byId(count).default({}),
});

export const read: Reader = (chunks, recorder) => {
  // The `--json` output of Jest and Vitest starts with counts of tests, and keeps the files in `coverageMap`.
  let isTestRun = false;
  return readJson(withShortLocations(chunks), {
    enters: (keys) => keys.length === 1 && keys[0] === "coverageMap",
    take([outer = "", inner], value) {
      isTestRun ||= /^num[A-Z]\w+$/.test(outer);
      if (isTestRun && inner === undefined) return;
      const path = inner ?? outer;
      // Some versions serialise the wrapper around a file's data.
      const entry = (value as { data?: unknown } | null)?.data ?? value;
      addFile(recorder, path, shaped(fileSchema, entry, path));
    },
  });
};

async function* withShortLocations(chunks: Chunks): Chunks {
  for await (const chunk of chunks)
    yield Buffer.from(chunk.toString("latin1").replace(VERBOSE_LOCATION, ":$1"), "latin1");
}

const lineOf = (place: z.output<typeof location>): number | null | undefined =>
  typeof place === "number" ? place : place?.start?.line;

function addFile(recorder: Recorder, path: string, file: z.output<typeof fileSchema>): void {
  const ran = (hits: unknown): boolean => (typeof hits === "number" ? hits : (shaped(count, hits, path) ?? 0)) > 0;
  // A statement counts on its first line alone.
  for (const id of Object.keys(file.s)) {
    const place = file.statementMap[id];
    const line = typeof place === "number" ? place : lineOf(shaped(location, place, path));
    recorder.line(line ?? 0, ran(file.s[id]));
  }
  for (const [line, hits] of Object.entries(file.l ?? {})) recorder.line(Number(line), ran(hits));
  const missedSpans: Span[] = [];
  for (const [id, branch] of Object.entries(file.branchMap)) {
    const armAt = (arm: number): z.output<typeof range> => shaped(range, branch.locations?.[arm], path);
    const line = branch.line ?? lineOf(branch.loc) ?? lineOf(armAt(0)) ?? 0;
    for (const [arm, taken] of (file.b[id] ?? []).entries()) {
      recorder.branch(line, mixId(mixId(0, Number(id)), arm), (taken ?? 0) > 0);
      const { start, end } = (!taken && HAS_OWN_ARMS.test(branch.type) && armAt(arm)) || {};
      if (start?.line && end?.line)
        missedSpans.push([start.line, start.column ?? 0, end.line, end.column ?? Number.POSITIVE_INFINITY]);
    }
  }
  const functions = Object.entries(file.fnMap).map(([id, { name, line, decl, loc }]) => ({
    name,
    line: lineOf(decl) ?? line ?? lineOf(loc) ?? null,
    ran: (file.f[id] ?? 0) > 0,
  }));
  recorder.endFile({ path, functions: listing(functions), missedSpans });
}
