import { utimesSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { loadCoverage } from "../../../src/coverage/load.js";
import { namedSuites, parseReportPattern } from "../../../src/coverage/locate/named.js";
import { load, noticeIds, type Setting, setUp } from "../../support/coverage.js";
import { lcov } from "../../support/repo.js";
import { FIXTURES } from "../../support/report-fixtures.js";

const sources = ["src/a.js", "src/b.py"];
const report = lcov({ "src/a.js": { 1: 1, 2: 0 } });
const cobertura = (path: string) =>
  `<coverage line-rate="1"><class filename="${path}"><line number="1" hits="1"/></class></coverage>`;
const taken = async (setting: Partial<Setting>) =>
  (await load({ sources, reports: {}, coverageFile: [], ...setting }))?.reports.map(({ path }) => path);

describe("coverage-file", () => {
  const reports = {
    "out/1/lcov.info": report,
    "out/2/lcov.info": report,
    "out/2/notes.txt": "hello",
    "out/node_modules/x/lcov.info": report,
  };
  const shards = ["out/1/lcov.info", "out/2/lcov.info"];

  test.each([
    ["out/*/lcov.info"],
    ["**/*.info"],
    ["out/{1,2}/lcov.info"],
    ["out"],
    ["out/*/"],
    ["out\\*\\lcov.info"],
    ['"out"'],
    ["out/1/lcov.info", "./out"],
  ])("%s names both shards, once each", async (...coverageFile) => {
    expect(await taken({ reports, coverageFile })).toEqual(shards);
  });

  test("paths start at the working directory, and `!` leaves some out", async () => {
    expect(await taken({ reports, cwd: "out", coverageFile: ["*/lcov.info", "!1"] })).toEqual([shards[1]]);
  });

  test("a name that exists is no glob", async () => {
    expect(await taken({ reports: { "[id]/lcov.info": report }, coverageFile: ["[id]/lcov.info"] })).toEqual([
      "[id]/lcov.info",
    ]);
  });

  test.each(["lcov.info", "out/*.xml", "docs", "!out"])("%s names nothing, which is an error", async (entry) => {
    const loading = taken({ reports: { ...reports, "docs/a.txt": "" }, coverageFile: [entry] });
    await expect(loading).rejects.toMatchObject({ id: "report-missing", problem: expect.stringContaining(entry) });
  });

  test("an empty shard in a named folder is an error", async () => {
    const loading = taken({ reports: { ...reports, "out/3/lcov.info": "" }, coverageFile: ["out"] });
    await expect(loading).rejects.toMatchObject({ id: "report-empty" });
  });

  test("`none` reads nothing", async () => {
    expect(await taken({ reports: { "lcov.info": report }, coverageFile: ["None"] })).toBeUndefined();
  });
});

describe("suites", () => {
  const reports = { "unit.info": report, "e2e.info": lcov({ "src/a.js": { 1: 0, 2: 1 } }) };

  test.each([
    ["unit:out/lcov.info", "unit", false, "out/lcov.info"],
    ["e2e?: out/*.info", "e2e", true, "out/*.info"],
    ["C:\\out\\lcov.info", "", false, "C:\\out\\lcov.info"],
    ["d:/out/lcov.info", "", false, "d:/out/lcov.info"],
    ["unit:C:\\lcov.info", "unit", false, "C:\\lcov.info"],
    ["a:lcov.info", "a", false, "lcov.info"],
    ["/tmp/12:00/lcov.info", "", false, "/tmp/12:00/lcov.info"],
    ["./12:00/lcov.info", "", false, "./12:00/lcov.info"],
    ["packages/ui:ui.info", "packages/ui", false, "ui.info"],
  ])("%s is taken apart", (entry, suite, mayBeAbsent, pattern) => {
    expect(parseReportPattern(entry)).toEqual({ suite, mayBeAbsent, pattern });
  });

  test("each has its own figures, and a hit in any counts for the whole", async () => {
    const { files, suites } = await load({ sources, reports, coverageFile: ["unit:unit.info", "e2e:e2e.info"] });
    expect(files.get("src/a.js").lines().covered).toEqual([1, 2]);
    expect([...suites].map(([name, own]) => [name, own.get("src/a.js").lines().covered])).toEqual([
      ["unit", [1]],
      ["e2e", [2]],
    ]);
  });

  test("one marked with `?` may be absent, even if it is the only one", async () => {
    const coverageFile = ["unit:unit.info", "web?:web.info"];
    expect([...(await load({ sources, reports, coverageFile, expectedReports: ["web:2"] })).suites.keys()]).toEqual([
      "unit",
    ]);
    expect(namedSuites({ coverageFile: [...coverageFile, "plain.info"] })).toEqual(["unit", "web"]);
    expect(await taken({ coverageFile: ["web?:web.info"] })).toEqual([]);
  });

  test.each([
    ["6", "2 of 6 expected reports arrived"],
    ["unit:2", "1 of 2 expected reports of the suite `unit` arrived"],
  ])("fewer reports than %s are incomplete, not a low score", async (expected, problem) => {
    const loading = load({
      sources,
      reports,
      coverageFile: ["unit?:unit.info", "e2e.info"],
      expectedReports: [expected],
    });
    await expect(loading).rejects.toMatchObject({ id: "incomplete", problem: expect.stringContaining(problem) });
  });

  test("expected-reports is met by its count, fails when nothing is found, and must be a count", async () => {
    expect(await taken({ reports, coverageFile: ["*.info"], expectedReports: ["2"] })).toHaveLength(2);
    await expect(taken({ expectedReports: ["1"] })).rejects.toMatchObject({ id: "incomplete" });
    await expect(taken({ expectedReports: ["six"] })).rejects.toMatchObject({ id: "bad-expected-reports" });
  });
});

describe("discovery", () => {
  test.each(FIXTURES)("finds $name where its tool wrote it", async (fixture) => {
    const found = await taken({ sources: fixture.sources, reports: fixture.reports });
    expect(found).toEqual(Object.keys(fixture.reports).sort());
  });

  test.each([
    "target/jacoco-report/jacoco.xml",
    "target/scala-3.3.1/jacoco/report/jacoco.xml",
    "bin/Debug/net9.0/TestResults/run.cobertura.xml",
    "tests/_output/coverage.xml",
    "bazel-out/_coverage/_coverage_report.dat",
  ])("finds %s", async (path) => {
    expect(await taken({ reports: { [path]: report } })).toEqual([path]);
  });

  test("takes one format of a run, and one for each language", async () => {
    const reports = {
      "coverage/lcov.info": report,
      "coverage/cobertura-coverage.xml": cobertura("src/a.js"),
      "coverage/python.xml": cobertura("src/b.py"),
      "coverage/junit.xml": "<testsuites/>",
    };
    expect(await taken({ reports })).toEqual(["coverage/lcov.info", "coverage/python.xml"]);
  });

  test("prefers the latest run to a better format that an earlier one left", async () => {
    const setting = setUp({
      sources,
      coverageFile: [],
      reports: { "lcov.info": report, "coverage.xml": cobertura("src/a.js") },
    });
    utimesSync(join(setting[0].root, "lcov.info"), 1000, 1000);
    expect((await loadCoverage(...setting)).reports).toMatchObject([{ path: "coverage.xml", format: "cobertura" }]);
  });

  test("never takes a tracked file, a fixture's report or a dependency's", async () => {
    const projects = ["node_modules/dep", "test/fixtures/app"];
    const reports = Object.fromEntries([".", ...projects].map((folder) => [`${folder}/coverage/lcov.info`, report]));
    const tracked = [...sources, "coverage/lcov.info", ...projects.map((folder) => `${folder}/package.json`)];
    expect(await taken({ sources: tracked, reports })).toBeUndefined();
  });

  test("covers the whole repository from a subfolder, unless that is the working directory", async () => {
    const setting = {
      sources: [...sources, "web/src/a.js"],
      cwd: "web",
      reports: { "lcov.info": report, "web/lcov.info": report },
    };
    expect(await taken(setting)).toEqual(["lcov.info", "web/lcov.info"]);
    expect(await taken({ ...setting, workingDirectory: "web" })).toEqual(["web/lcov.info"]);
  });

  test.each([
    ["empty", ""],
    ["cut off", "SF:src/a.js\nDA:1,"],
    ["of other code", lcov({ "z.js": { 1: 1 } })],
  ])("leaves out a report that is %s with a notice, but does not hide that it is the only one", async (_, bad) => {
    const coverage = await load({
      sources,
      coverageFile: [],
      reports: { "lcov.info": bad, "coverage/lcov.info": report },
    });
    expect([coverage.reports.length, noticeIds(coverage)]).toEqual([1, ["report-skipped"]]);
    await expect(taken({ reports: { "lcov.info": bad } })).rejects.toThrow("set `coverage-file` to `none`");
  });
});
