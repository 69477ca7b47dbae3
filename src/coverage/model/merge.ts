// Merges every entry for one file. A line, branch or function ran if any entry says so, in whatever order they come.
import { languageOf } from "../../languages/registry.js";
import type { Count } from "../../model/percent.js";
import { sumCounts } from "../../model/percent.js";
import type { Lines } from "../../model/result.js";
import { groupBy } from "../../util/collections.js";
import { compareText } from "../../util/text.js";
import type { FileCoverage, FunctionCoverage, Span } from "./coverage.js";
import { BRANCH_SPAN, type FileRecord, NO_COUNT } from "./records.js";

export function mergeRecords(path: string, records: readonly FileRecord[]): FileCoverage {
  const detailed = records.filter((record) => !record.summary);
  if (detailed.length > 0)
    return new MergedFile(path, detailed.length > 1 ? thoseThatLoaded(path, detailed) : detailed);
  // Summaries cannot be added up, since they may count the same lines. The highest count of each measure is used.
  const best = (measure: keyof FileCoverage["totals"]): Count =>
    records
      .flatMap((record) => record.summary?.[measure] ?? [])
      .reduce((a, b) => ((b.covered - a.covered || b.total - a.total) > 0 ? b : a), NO_COUNT);
  const totals = { lines: best("lines"), branches: best("branches"), functions: best("functions") };
  return { path, totals, lines: () => null, functions: () => [], branches: () => new Map(), missedSpans: () => [] };
}

/** Drops the runs that never loaded a script, since their list of lines is a guess. V8 then lists even comments. */
function thoseThatLoaded(path: string, records: readonly FileRecord[]): readonly FileRecord[] {
  const loaded = records.filter(({ lines }) => lines.some((key) => key & 1));
  return loaded.length > 0 && languageOf(path)?.syntax?.runsAtTopLevel ? loaded : records;
}

/** Computes details on demand, because most files are asked only for their line totals. */
class MergedFile implements FileCoverage {
  readonly totals: Totals;

  constructor(
    readonly path: string,
    private readonly records: readonly FileRecord[],
  ) {
    this.totals = new Totals(records);
  }

  lines(): Lines {
    const branches = this.branches();
    const lines: Lines = { covered: [], uncovered: [], partial: [] };
    for (const key of mergeLines(this.records)) {
      const line = key >> 1;
      const count = branches.get(line);
      (key & 1 ? lines.covered : lines.uncovered).push(line);
      if (key & 1 && count && count.covered < count.total) lines.partial.push(line);
    }
    return lines;
  }

  branches(): Map<number, Count> {
    return mergeBranches(this.records);
  }

  missedSpans(): Span[][] {
    return this.records.filter(({ lines }) => lines.some((key) => key & 1)).map(({ missedSpans = [] }) => missedSpans);
  }

  functions(): FunctionCoverage[] {
    return mergeFunctions(this.records);
  }
}

class Totals {
  readonly lines: Count;
  readonly #records: readonly FileRecord[];

  constructor(records: readonly FileRecord[]) {
    const keys = mergeLines(records);
    let covered = 0;
    for (let index = 0; index < keys.length; index++) covered += (keys[index] as number) & 1;
    this.lines = { covered, total: keys.length };
    this.#records = records;
  }

  /** Go's blocks make a line partial, but they are no branches. */
  get branches(): Count {
    return sumCounts(mergeBranches(this.#records.filter((record) => record.format !== "go")).values());
  }

  get functions(): Count {
    const functions = mergeFunctions(this.#records);
    return { covered: functions.filter(({ ran }) => ran).length, total: functions.length };
  }
}

/** One `line * 2 + ran` key for each line, in ascending order. */
function mergeLines(records: readonly FileRecord[]): Int32Array {
  const only = records.length === 1 ? records[0]?.lines : undefined;
  if (only && ascends(only)) return only;
  const keys = sortedKeys(withoutGuesses(records), Int32Array);
  // Keep the last key of each line. If any run covered the line, that key sorts last.
  return keys.filter((key, index) => key >> 1 !== (keys[index + 1] ?? 0) >> 1);
}

function ascends(keys: Int32Array): boolean {
  for (let index = 1; index < keys.length; index++)
    if ((keys[index] as number) >> 1 <= (keys[index - 1] as number) >> 1) return false;
  return true;
}

/** A SimpleCov suite that never loads a file guesses at its lines, so a miss counts only if every suite lists it. */
function withoutGuesses(records: readonly FileRecord[]): Int32Array[] {
  const suites = records.filter(({ format }) => format === "simplecov").map(({ lines }) => new Set(lines));
  return records.map(({ format, lines }) =>
    format === "simplecov" ? lines.filter((key) => key & 1 || suites.every((suite) => suite.has(key))) : lines,
  );
}

function sortedKeys<Keys extends Int32Array | Float64Array>(lists: Keys[], Kind: new (length: number) => Keys): Keys {
  const keys = new Kind(lists.reduce((length, list) => length + list.length, 0));
  let offset = 0;
  for (const list of lists) {
    keys.set(list, offset);
    offset += list.length;
  }
  keys.sort();
  return keys;
}

/** Branch counts by line. Formats number branches differently, so between formats the one with the fewest misses wins. */
function mergeBranches(records: readonly FileRecord[]): Map<number, Count> {
  const best = new Map<number, Count>();
  const missed = ({ covered, total }: Count): number => total - covered;
  for (const sameFormat of groupBy(records, (record) => record.format).values())
    for (const [line, count] of countAcrossRuns(sameFormat)) {
      const other = best.get(line);
      if (!other || (missed(other) - missed(count) || count.total - other.total) > 0) best.set(line, count);
    }
  return best;
}

/**
 * V8 lists only the blocks whose count differs from their surroundings, and numbers them afresh in each run. Where runs
 * list different branches for a line, the one that ran the line and missed the fewest stands.
 */
function countAcrossRuns(records: readonly FileRecord[]): Map<number, Count> {
  const merged = countBranches(records);
  const runs = records.filter(({ branches }) => branches.length > 0);
  if (runs.length < 2) return merged;
  const seen = runs.map((record) => ({ counts: countBranches([record]), keys: new Set(record.lines) }));
  for (const [line, { total }] of merged) {
    const listed = seen.flatMap(({ counts }) => counts.get(line) ?? []);
    const ran = seen.filter(({ keys }) => keys.has(line * 2 + 1)).map(({ counts }) => counts.get(line) ?? NO_COUNT);
    if ([...listed, ...ran].every((count) => count.total === total)) continue;
    const most = listed.reduce((max, count) => Math.max(max, count.total), 0);
    const missed = (ran.length > 0 ? ran : listed).reduce(
      (min, count) => Math.min(min, count.total - count.covered),
      most,
    );
    merged.set(line, { covered: most - missed, total: most });
  }
  return merged;
}

function countBranches(records: readonly FileRecord[]): Map<number, Count> {
  const lists = records.map((record) => record.branches);
  const keys = sortedKeys(lists, Float64Array);
  const counts = new Map<number, Count>();
  keys.forEach((key, index) => {
    if (Math.floor(key / 2) === Math.floor((keys[index + 1] ?? 0) / 2)) return;
    const line = Math.floor(key / BRANCH_SPAN);
    const { covered, total } = counts.get(line) ?? { covered: 0, total: 0 };
    counts.set(line, { covered: covered + (key % 2), total: total + 1 });
  });
  return counts;
}

function mergeFunctions(records: readonly FileRecord[]): FunctionCoverage[] {
  const entries = records.flatMap((record) => record.functions?.() ?? []);
  return [...groupBy(entries, ({ name, line }) => `${line} ${name}`).values()]
    .map((same) => ({ ...same[0], ran: same.some(({ ran }) => ran) }))
    .sort((a, b) => (a.line ?? 0) - (b.line ?? 0) || compareText(a.name, b.name));
}
