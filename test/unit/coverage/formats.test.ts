// What producers write that the fixtures do not show.
import { describe, expect, test } from "vitest";
import { fileFrom, load, noticeIds } from "../../support/coverage.js";

const json = JSON.stringify;

describe("Go", () => {
  const profile = (...blocks: string[]) => `mode: set\n${blocks.map((block) => `a.go:${block}\n`).join("")}`;

  test("a block that repeats, once hit and once not, counts once and as covered, in either order", async () => {
    for (const [first, second] of [
      [1, 0],
      [0, 1],
    ]) {
      const blocks = [`3.5,4.2 1 ${first}`, `3.5,4.2 1 ${second}`];
      for (const reports of [[profile(...blocks)], blocks.map((block) => profile(block))])
        expect((await fileFrom("a.go", ...reports)).lines()).toEqual({ covered: [3, 4], uncovered: [], partial: [] });
    }
  });

  test("a line that two blocks share is partial if one did not run, and no branch is counted", async () => {
    const file = await fileFrom("a.go", profile("3.5,4.9 1 1", "4.9,5.2 1 0", "8.1,9.2 0 0"));
    expect(file.lines()).toEqual({ covered: [3, 4], uncovered: [5], partial: [4] });
    expect(file.totals.branches.total).toBe(0);
  });

  test("a package with no statements may leave an empty profile beside the others", async () => {
    expect((await fileFrom("a.go", profile(), profile("1.1,1.9 1 1"))).totals.lines.total).toBe(1);
  });
});

describe("Cobertura", () => {
  const report = (...classes: string[]) =>
    `<coverage line-rate="1"><packages>${classes.map((body) => `<class filename="a.cs">${body}</class>`).join("")}</packages></coverage>`;
  const methods = '<methods><method name="<init>"><lines><line number="9" hits="1"/></lines></method></methods>';

  test("lines under methods count only where the class has none of its own", async () => {
    expect((await fileFrom("a.cs", report(methods))).lines().covered).toEqual([9]);
    const file = await fileFrom("a.cs", report(`${methods}<lines><line number="10" hits="1"/></lines>`));
    expect(file.lines().covered).toEqual([10]);
    expect(file.functions()).toEqual([{ name: "<init>", line: 9, ran: true }]);
  });

  test("the declaration of an empty function, which Istanbul lists under its method, is no line", async () => {
    const other = '<lines><line number="20" hits="1"/></lines>';
    const file = await fileFrom("a.cs", report(methods.replace("<method ", '<method hits="0" ') + other));
    expect(file.lines()).toEqual({ covered: [20], uncovered: [], partial: [] });
  });

  test("classes of one file merge, and .NET's hidden line is no line", async () => {
    const condition = '<line number="2" hits="3" branch="True" condition-coverage="50% (1/2)"><conditions/></line>';
    const others = '<line number="2" hits="0"/><line number="16707566" hits="0"/><line hits="1.0" number="1"/>';
    expect((await fileFrom("a.cs", report(condition, others))).lines()).toEqual({
      covered: [1, 2],
      uncovered: [],
      partial: [2],
    });
  });

  test("a report in another format that saw both branches settles a partial line", async () => {
    const half = report('<line number="2" hits="3" condition-coverage="50% (1/2)"/>');
    const file = await fileFrom("a.cs", half, "SF:a.cs\nDA:2,1\nBRDA:2,0,0,1\nBRDA:2,0,1,1\nend_of_record");
    expect(file.totals.branches).toEqual({ covered: 2, total: 2 });
  });
});

test("one true and no false outcome is whole in Istanbul's Clover and partial in OpenClover's", async () => {
  const clover = (version: string, count: string) =>
    `<coverage clover="${version}"><project><file name="a.x"><line num="1" ${count} type="cond" truecount="1" falsecount="0"/></file></project></coverage>`;
  expect((await fileFrom("a.x", clover("3.2.0", 'count="1"'))).lines()).toMatchObject({ covered: [1], partial: [] });
  expect((await fileFrom("a.x", clover("4.3.1", ""))).lines()).toMatchObject({ covered: [1], partial: [1] });
});

test("JaCoCo's missed instructions alone make no line partial, and Pester's repeated folder is dropped", async () => {
  const lines = '<line nr="1" mi="2" ci="1" mb="0" cb="0"/><line nr="2" mi="0" ci="1" mb="1" cb="1"/>';
  const report = `<report name="Pester"><package name="checkout/lib"><sourcefile name="lib/a.ps1">${lines}</sourcefile></package></report>`;
  expect((await fileFrom("lib/a.ps1", report)).lines()).toEqual({ covered: [1, 2], uncovered: [], partial: [2] });
});

test("OpenCover's points count on their first line, in the file that their module gives the id", async () => {
  const module = (
    path: string,
    visits: number,
  ) => `<Module><Files><File uid="1" fullPath="C:\\ci\\shop\\${path}"/></Files>
    <Classes><Class><Methods><Method><Name>System.Void Shop.Cart::Add(List&lt;int&gt;)</Name><FileRef uid="1"/>
      <SequencePoints><SequencePoint vc="${visits}" sl="4" el="6" offset="0"/><SequencePoint vc="0" sl="7" fileid="1"/></SequencePoints>
      <BranchPoints><BranchPoint vc="${visits}" sl="4" offset="2" path="0"/><BranchPoint vc="0" sl="4" offset="2" path="1"/></BranchPoints>
      <MethodPoint vc="1" sl="1"/></Method>
      <Method><Name>Made::Up()</Name><SequencePoint vc="1" sl="2"/></Method></Methods></Class></Classes></Module>`;
  const report = `<CoverageSession><Modules>${module("A.cs", 2)}${module("B.cs", 0)}</Modules></CoverageSession>`;
  const { files } = await load({ sources: ["shop/A.cs", "shop/B.cs"], reports: { "results.xml": report } });
  expect(files.get("shop/A.cs").lines()).toEqual({ covered: [4], uncovered: [7], partial: [4] });
  expect(files.get("shop/A.cs").functions()).toEqual([{ name: "Add", line: 4, ran: true }]);
  expect(files.get("shop/B.cs").lines().uncovered).toEqual([4, 7]);
});

describe("SimpleCov", () => {
  test("a shard that never loaded a file adds no misses to one that did", async () => {
    const shard = (lines) => json({ RSpec: { coverage: { "a.rb": lines }, timestamp: 1 } });
    const file = await fileFrom("a.rb", shard([0, 0, 0]), shard([1, 0, null]));
    expect(file.lines()).toEqual({ covered: [1], uncovered: [2], partial: [] });
  });

  test("the JSON formatter's report is read, without its ignored lines", async () => {
    const branches = [{ type: "then", start_line: 1, end_line: 1, coverage: 0 }];
    const report = json({
      meta: { simplecov_version: "0.22.0" },
      coverage: { "a.rb": { lines: [1, "ignored", 0], branches } },
      groups: {},
    });
    expect((await fileFrom("a.rb", report)).lines()).toEqual({ covered: [1], uncovered: [3], partial: [1] });
  });
});

test("coverage.py's contexts, and objects beside its files, are no files", async () => {
  const file = { executed_lines: [1], missing_lines: [2], contexts: { 1: ["test_a|run"] } };
  const report = { meta: { version: "7.6.0" }, files: { "a.py": file }, totals: { by_kind: { lines: 2 } } };
  expect((await fileFrom("a.py", json(report))).lines()).toEqual({ covered: [1], uncovered: [2], partial: [] });
});

test("coverage.py 7 gives functions", async () => {
  const region = (executed_lines, missing_lines) => ({ executed_lines, missing_lines });
  const functions = { "Cart.add": region([2], []), idle: { ...region([], [5]), start_line: 4 }, "": region([1], []) };
  const file = await fileFrom("a.py", json({ meta: {}, files: { "a.py": { ...region([1, 2], [5]), functions } } }));
  expect(file.functions()).toEqual([
    { name: "Cart.add", line: null, ran: true },
    { name: "idle", line: 4, ran: false },
  ]);
});

test("gcov's colours, percentages, rounded counts, exception-only lines and several sources in one listing are read", async () => {
  const listing = `-: 0:Source:a.c
function main called 1 returned 100% blocks executed 50%
1.2k: 1:int main() {
branch  0 taken 100% (fallthrough)
branch  1 taken 0%
\x1b[41m=====\x1b[m:\u00a02:  SF:not a record
%%%%%: 2-block 0
-: 0:Source:/usr/include/stdio.h
3: 9:x`;
  const file = await fileFrom("a.c", listing);
  expect(file.lines()).toEqual({ covered: [1], uncovered: [2], partial: [1] });
  expect(file.functions()).toEqual([{ name: "main", line: 1, ran: true }]);
});

describe("LLVM", () => {
  const report = (file) =>
    json({ data: [{ files: [{ filename: "a.c", ...file }] }], type: "llvm.coverage.json.export" });

  test("a skipped region has no lines, and a macro's branch belongs to the line that uses it", async () => {
    const segments = [
      [1, 1, 5, true, true, false],
      [3, 1, 0, false, true, false],
      [5, 7, 5, true, false, false],
      [6, 2, 0, false, false, false],
    ];
    const expansions = [{ source_region: [2, 3, 2, 9], branches: [[40, 1, 40, 5, 5, 0]] }];
    expect((await fileFrom("a.c", report({ segments, expansions }))).lines()).toEqual({
      covered: [1, 2, 6],
      uncovered: [],
      partial: [2],
    });
  });

  test("a summary-only export gives totals", async () => {
    const file = await fileFrom("a.c", report({ summary: { lines: { count: 8, covered: 5 } } }));
    expect([file.totals.lines, file.lines()]).toEqual([{ covered: 5, total: 8 }, null]);
  });
});

describe("Istanbul", () => {
  const summary = (covered: number) => json({ "a.js": { lines: { pct: covered * 25, total: 4, covered } } });

  test("an indented, wrapped report with an implicit else and a null count is read", async () => {
    const at = (line: number) => ({ start: { line, column: 0 }, end: { line: line + 1, column: null } });
    const branchMap = { 0: { loc: at(1), locations: [at(1), { start: {}, end: {} }] } };
    const data = { statementMap: { 0: at(1), 1: at(3) }, s: { 0: 1, 1: null }, branchMap, b: { 0: [1, 0] } };
    const file = await fileFrom("a.js", json({ "a.js": { data } }, null, 2));
    expect(file.lines()).toEqual({ covered: [1], uncovered: [3], partial: [1] });
  });

  test("of two summaries the better stands, and a notice says that lines cannot be judged", async () => {
    const coverage = await load({ sources: ["a.js"], reports: { one: summary(1), two: summary(3) } });
    expect(coverage.files.get("a.js").totals.lines).toEqual({ covered: 3, total: 4 });
    expect(noticeIds(coverage)).toEqual(["summary-only"]);
  });

  test("a summary gives way to a report with lines", async () => {
    const coverage = await load({
      sources: ["a.js"],
      reports: { one: summary(3), two: "SF:a.js\nDA:1,0\nend_of_record" },
    });
    expect(coverage.files.get("a.js").lines().uncovered).toEqual([1]);
    expect(coverage.notices).toEqual([]);
  });
});
