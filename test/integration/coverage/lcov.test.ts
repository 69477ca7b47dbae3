import { expect, test } from "vitest";
import { fileFrom, load, noticeIds } from "../../support/coverage.js";
import { lcov } from "../../support/repo.js";

const record = (...lines: string[]) => ["SF:a.c", ...lines, "end_of_record\n"].join("\n");

test("a file record that repeats, once hit and once not, counts once and as covered, in either order", async () => {
  const [hit, missed] = [record("DA:1,3", "DA:2,0"), record("DA:2,0", "DA:1,0")];
  for (const report of [hit + missed, missed + hit]) {
    const file = await fileFrom("a.c", report);
    expect(file.lines()).toEqual({ covered: [1], uncovered: [2], partial: [] });
    expect(file.totals.lines).toEqual({ covered: 1, total: 2 });
  }
});

test("checksums, `-` counts, branches on line 0 and counts near 2^64 lose nothing", async () => {
  const lines = ["DA:1,1,FmzxqzYx0Mhd", "DA:2,18446744073709551615", "DA:3,0,9xyz", "DA:4,1.0e+19", "DA:5,-3"];
  const file = await fileFrom(
    "a.c",
    record(...lines, "DA:0,1", "DA:-1,1", "BRDA:undefined,0,0,0", "DA:6,0.0e+1", "BRDA:0,0,0,1", "BRDA:2,0,0,-"),
  );
  expect(file.lines()).toEqual({ covered: [1, 2, 4], uncovered: [3, 5, 6], partial: [2] });
});

test("a line that ran with one of two branches is covered, and its branches are a figure apart", async () => {
  const file = await fileFrom("a.c", record("DA:1,1", "BRDA:1,0,0,1", "BRDA:1,0,1,0"));
  expect(file.lines()).toEqual({ covered: [1], uncovered: [], partial: [1] });
  expect([file.totals.lines, file.totals.branches]).toEqual([
    { covered: 1, total: 1 },
    { covered: 1, total: 2 },
  ]);
});

test("a branch on a line with no line record makes no miss", async () => {
  const file = await fileFrom("a.c", record("DA:1,1", "BRDA:7,0,0,1", "BRDA:8,0,0,0"));
  expect(file.lines()).toEqual({ covered: [1], uncovered: [], partial: [] });
});

test("two shards that each take one branch leave the line whole", async () => {
  const shard = (a: number, b: number) => record("DA:1,1", `BRDA:1,e0,f(a, 1),${a}`, `BRDA:1,e0,jump to line 2,${b}`);
  const file = await fileFrom("a.c", shard(1, 0), shard(0, 1));
  expect(file.lines().partial).toEqual([]);
  expect(file.totals.branches).toEqual({ covered: 2, total: 2 });
});

test("functions are read in both notations, and are not lines", async () => {
  const old = ["FN:3,9,pair<a, b>", "FN:12,idle", "FNDA:2,pair<a, b>", "FNDA:0,idle", "FNF:2"];
  const file = await fileFrom("a.c", record(...old, "DA:4,1", "FNL:0,20,22", "FNA:0,1,recent", "MCDC:4,2,t,1,0,a"));
  expect(file.functions()).toEqual([
    { name: "pair<a, b>", line: 3, ran: true },
    { name: "idle", line: 12, ran: false },
    { name: "recent", line: 20, ran: true },
  ]);
  expect(file.totals.functions).toEqual({ covered: 2, total: 3 });
  expect(file.totals.lines.total).toBe(1);
});

test.each(["\n", "\r\n"])("each file keeps its own functions, however many, with %j between records", async (eol) => {
  const counts = { "few.c": 3, "none.c": 0, "many.c": 40_000, "last.c": 50 };
  const functionsOf = (path: string) =>
    Array.from({ length: counts[path] }, (_, at) => ({ name: `é_${path}_${at}`, line: at + 1, ran: at % 3 === 0 }));
  const sources = Object.keys(counts);
  const lines = sources.flatMap((path) => [
    `SF:${path}`,
    ...functionsOf(path).map(({ name, line }) => `FN:${line},${name}`),
    "DA:1,1",
    ...functionsOf(path).map(({ name, ran }) => `FNDA:${Number(ran)},${name}`),
    "end_of_record",
  ]);
  const { files } = await load({ sources, reports: { all: lines.join(eol) } });
  for (const path of sources) expect(files.get(path).functions()).toEqual(functionsOf(path));
});

test("files joined without a line break, or with a byte order mark between them, are read whole", async () => {
  const [a, b, c] = ["a.c", "b.c", "c.c"].map((path) => lcov({ [path]: { 1: 1 } }));
  const { files } = await load({ sources: ["a.c", "b.c", "c.c"], reports: { all: `${a.trim()}${b}\ufeff${c}` } });
  expect([...files.keys()]).toEqual(["a.c", "b.c", "c.c"]);
});

test("totals without line records give no lines, and a notice says so", async () => {
  const coverage = await load({ sources: ["a.c"], reports: { "lcov.info": record("LF:9", "LH:4") } });
  expect(coverage.files.get("a.c").lines()).toBeNull();
  expect(noticeIds(coverage)).toEqual(["summary-only"]);
});
