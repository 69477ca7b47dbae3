import { describe, expect, test } from "vitest";
import { renderRanking } from "../../../src/cli/views/rank.js";
import { rankFiles } from "../../../src/commands/rank/rank.js";
import { parseRankFlags } from "../../../src/commands/rank/score.js";
import { openContext } from "../../../src/pipeline/context.js";
import { code, reportOf } from "../../support/baseline.js";
import { createRepo, type Files, hostAt, lcov } from "../../support/repo.js";

async function rank(files: Files, report?: string, { paths = [], flags = {}, options = {} } = {}) {
  const repo = createRepo(files);
  repo.write({ "coverage/lcov.info": report ?? reportOf(repo) });
  return rankFiles(await openContext(options, "cli", hostAt(repo.root)), paths, parseRankFlags(flags));
}

const view = (ranking, verbose = false) => renderRanking(ranking, { colour: false, verbose, displayPath: String });
const pathsOf = ({ files }) => files.map(({ path }) => path);

const project = {
  "src/big.js": code("big", 66, 33),
  "src/done.js": code("done", 83),
  "src/small.js": code("small", 0, 9),
  "lib/half.js": code("half", 5, 4),
  "test/big.test.js": code("test", 0, 50),
};

describe("the order", () => {
  test("sources with a gap are listed by score, with the project's figure if they were covered", async () => {
    const ranking = await rank(project, undefined, { flags: { top: "2" } });
    expect(ranking).toMatchObject({
      version: 1,
      files: [
        { path: "src/small.js", score: 100, suggestedTest: { exists: false } },
        { path: "src/big.js", score: 66.67, suggestedTest: { path: "test/big.test.js", exists: true } },
      ],
      omitted: 1,
      project: { covered: 154, total: 200, percent: 77 },
      projectIfCovered: { covered: 196, total: 200, percent: 98 },
    });
  });

  test.each([
    ["--min-lines", { flags: { minLines: "10" } }, ["src/big.js"]],
    ["a folder", { paths: ["lib/"] }, ["lib/half.js"]],
    ["files", { paths: ["src/big.js", "lib\\half.js"] }, ["src/big.js", "lib/half.js"]],
  ])("%s narrows the list, and not the project", async (_, given, expected) => {
    const ranking = await rank(project, undefined, given);
    expect(pathsOf(ranking)).toEqual(expected);
    expect(ranking.project.total).toBe(200);
  });

  test("excluded and generated files are not ranked", async () => {
    const files = { ...project, "src/made.js": `// @generated\n${code("made", 0, 500)}` };
    const ranking = await rank(files, undefined, { options: { "exclude-patterns": "lib" } });
    expect(pathsOf(ranking)).toEqual(["src/small.js", "src/big.js"]);
  });

  test("sources that the report lacks are named, if it measures their language", async () => {
    const ranking = await rank({ ...project, "src/lone.js": "run();\n", "src/other.py": "run()\n" });
    expect(ranking.unmeasured).toEqual(["src/lone.js"]);
    expect(view(ranking)).toContain("In no report, and so not ranked: src/lone.js.");
  });

  test.each([
    ["nothing-to-rank", { options: { "coverage-file": "none" } }],
    ["unknown-rank-path", { paths: ["scr"] }],
  ])("%s is an error", async (id, given) => {
    await expect(rank(project, undefined, given)).rejects.toMatchObject({ id });
  });
});

describe("the functions that never ran", () => {
  const neverRan = async (files: Files, report: string) => (await rank(files, report)).files[0].neverRan;

  test("come from the source when the report has only lines, though each `def` ran", async () => {
    const source = `def used():
    return 1

def unused(
    a,
):
    def inner():
        return a
    return inner

def partly(a):
    if a:
        return 1
`;
    const report = lcov({ "src/a.py": { 1: 1, 2: 1, 4: 1, 7: 0, 8: 0, 9: 0, 11: 1, 12: 1, 13: 0 } });
    expect(await neverRan({ "src/a.py": source }, report)).toEqual([{ name: "unused", line: 4 }]);
  });

  test("take the source's name and the report's word for a function of one line", async () => {
    const report = "SF:src/a.js\nFN:1,_Z3one\nFNDA:0,_Z3one\nFN:2,two\nFNDA:1,two\nDA:1,1\nDA:2,1\nend_of_record\n";
    const source = "function one() { return 1; }\nfunction two() { return 2; }\n";
    expect(await neverRan({ "src/a.js": source }, report)).toEqual([{ name: "one", line: 1 }]);
  });

  test("come from the report for a language without a grammar, anonymous ones aside", async () => {
    const records = "FN:1,start\nFNDA:0,start\nFN:2,(anonymous_1)\nFNDA:0,(anonymous_1)\nDA:1,0\nDA:2,0";
    const report = `SF:src/a.zig\n${records}\nend_of_record\n`;
    expect(await neverRan({ "src/a.zig": "one\ntwo\n" }, report)).toEqual([{ name: "start", line: 1 }]);
  });
});

describe("the view", () => {
  const share = (covered: number, total: number) => ({
    covered,
    total,
    percent: total ? (covered * 100) / total : null,
  });
  const file = {
    path: "src/cart.ts",
    score: 104.25,
    lines: share(30, 120),
    branches: share(1, 10),
    functions: share(0, 0),
    neverRan: [..."abcdefg"].map((name) => ({ name, line: 1 })),
    suggestedTest: { path: "test/cart.test.ts", exists: true },
  };
  const ranking = {
    project: share(700, 1000),
    projectIfCovered: share(795, 1000),
    files: [file, { ...file, path: "src/tax.ts", score: 9, lines: share(5, 10), neverRan: [], suggestedTest: null }],
    omitted: 3,
    unmeasured: [],
    notices: [],
  };

  test("has a column for each measure that the reports have", () => {
    expect(view(ranking)).toBe(`Score  Lines  Branches  Missed  File
104.3    25%       10%      90  src/cart.ts
                                  never ran: a, b, c, d, e and 2 more
                                  extend test/cart.test.ts
  9.0    50%       10%       5  src/tax.ts

Covering these 2 files would take the project from 70% to 79.5% of lines.
3 more files have gaps; raise --top to see them.`);
    expect(view(ranking, true)).toContain("e, f and g");
  });

  test("names the missed branch when no line is missed", () => {
    const files = [{ ...file, lines: share(9, 9), neverRan: [], partialLines: [4, 7] }];
    expect(view({ ...ranking, files })).toContain("branch never taken: lines 4 and 7");
  });

  test("says so when there is nothing to rank", () => {
    expect(view({ ...ranking, files: [] })).toBe("No file to rank. Project coverage is 70%.");
  });

  test("keeps names from being commands to a terminal or a runner", () => {
    const name = "\n::error::\x1b[2J##[error]";
    const hostile = { ...file, path: name, neverRan: [{ name }], suggestedTest: { path: name, exists: false } };
    const text = view({ ...ranking, files: [hostile], unmeasured: [name], notices: [{ message: name }] });
    expect(text).not.toMatch(/^\s*::|##\[/m);
    expect(text).not.toContain("\x1b");
  });
});
