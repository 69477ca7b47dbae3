import { truncateSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { loadCoverage } from "../../../src/coverage/load.js";
import { LIMITS } from "../../../src/coverage/model/faults.js";
import { load, setUp } from "../../support/coverage.js";
import { lcov } from "../../support/repo.js";

const failure = (content: string | Uint8Array, name = "report") =>
  load({ sources: ["a.go"], reports: { [name]: content } }).then(
    () => null,
    (error) => error,
  );
const whole = lcov({ "a.go": { 1: 1 } });
const cobertura = (body: string) => `<coverage line-rate="1">${body}</coverage>`;
const bytes = (text: string) => Buffer.from(text, "latin1");

test.each([
  ["report-empty", "no bytes", ""],
  ["report-empty", "blanks", "\ufeff \r\n"],
  ["report-empty", "an empty object", "{}\n"],
  ["report-empty", "a bare header", "mode: set\n"],
  ["report-empty", "XML without files", cobertura("<packages/>")],
  ["report-cut-off", "LCOV without its end", `${whole}SF:b.go\nDA:1,1\n`],
  ["report-cut-off", "LCOV cut within a record", `${whole}SF:b.go\nDA:1`],
  ["report-cut-off", "LCOV cut before a path", `${whole}TN:\nSF`],
  ["report-cut-off", "a cut shard before a whole one", `SF:b.go\nDA:1,1\n${whole}`],
  ["report-cut-off", "XML", '<coverage line-rate="1"><class filename="a.go"><line number="1" hi'],
  ["report-cut-off", "JSON", '{"a.go":{"statementMap":{},"s":{}},"b.go":{'],
  ["report-cut-off", "a Go block", "mode: set\nx.dev/a.go:1.1,2.2 1 1\nx.dev/a.go:3.1,4"],
  ["report-cut-off", "a Go path", "mode: set\nx.dev/a.go:1.1,2.2 1 1\nx.dev/inter"],
  ["report-cut-off", "gcov text", "  -: 0:Source:a.go\n  1: 1:x\n ####"],
  ["report-cut-off", "gzip", gzipSync(whole).subarray(0, -9)],
  ["report-malformed", "corrupt gzip", gzipSync(whole).fill(7, 10, 20)],
  ["report-malformed", "a garbled LCOV record", "SF:a.go\nDA:one,1\nend_of_record\n"],
  ["report-malformed", "a garbled Go block", "mode: set\na.go:1.1,2\na.go:3.1,4.2 1 1\n"],
  ["report-malformed", "crossed tags", cobertura("<packages><classes></packages></classes>")],
  ["report-malformed", "a class without a file", cobertura("<class/>")],
  [
    "report-malformed",
    "a line record without its count",
    cobertura('<class filename="a.go"><line number="1" hits="many"/></class>'),
  ],
  ["report-malformed", "JSON of the wrong shape", '{"a.go":{"statementMap":{},"s":7}}'],
  ["report-too-large", "a line number", lcov({ "a.go": { 4000000000: 1 } })],
  ["report-too-large", "a block without end", "mode: set\na.go:1.1,999999999999.1 1 1\n"],
  [
    "report-too-large",
    "a count of branches",
    cobertura('<class filename="a.go"><line number="1" hits="1" condition-coverage="0% (0/99999999999)"/></class>'),
  ],
  ["report-too-large", "nested XML", cobertura("<a>".repeat(500))],
  ["report-too-large", "nested JSON", `{"a.go":{"statementMap":${"[".repeat(500)}`],
  ["report-unknown", "prose", "All 12 tests passed.\n"],
  ["report-unknown", "other JSON", '{"name":"shop"}'],
])("%s: %s", async (id, _, content) => {
  expect(await failure(content)).toMatchObject({ id, problem: expect.stringContaining("`report`") });
});

test.each([
  [".coverage", "SQLite format 3\0", "coverage xml"],
  ["jacoco.exec", "\x01\xc0\xc0\x10\x07", "jacoco:report"],
  ["a.gcda", "adcg*22B", "gcovr"],
  ["default.profdata", "\xfflprofi\x81", "llvm-cov export"],
  ["run.coverage", "PCH\0", "dotnet-coverage merge"],
  ["index.html", "<!DOCTYPE html>\n<html><pre>\n-: 0:Source:a.c\n", "lcov"],
  ["a.json", '{"files":[{"path":["/","src"],"content":"","traces":[]}]}', "cargo tarpaulin --out Lcov"],
  ["a.json", '{"coveredLines":1,"executableLines":2,"targets":[]}', "xcresultparser"],
  ["a.out", `${"=".repeat(78)}\nsrc/a.lua\n`, "luacov -r lcov"],
  ["a.xml", '<Root CoveredStatements="1" DotCoverVersion="2024.1">', "reportgenerator"],
  ["a.xml", '<coverage profilerVersion="1.5.8" driverVersion="1.5.8"><module>', "reportgenerator"],
  ["a.xml", '<scoverage statement-count="3"><packages>', "cobertura.xml"],
  ["junit.xml", '<?xml version="1.0"?><testsuites>', "coverage report"],
])("%s gets the command that converts it", async (name, content, remedy) => {
  expect(await failure(bytes(content), name)).toMatchObject({
    id: "report-needs-converting",
    remedy: expect.stringContaining(remedy),
  });
});

test("a file past the size limit is refused unread", async () => {
  const setting = setUp({ sources: ["a.go"], reports: { report: whole } });
  truncateSync(join(setting[0].root, "report"), LIMITS.bytes + 1);
  await expect(loadCoverage(...setting)).rejects.toMatchObject({ id: "report-too-large" });
});

test("an entry that never ends is refused", async () => {
  const error = await failure(Buffer.alloc(LIMITS.entryBytes + 2 ** 21, "x").fill("SF:", 0, 3));
  expect(error).toMatchObject({ id: "report-too-large", problem: expect.stringContaining("one entry") });
});

test("a report that unpacks without end is refused", async () => {
  const blanks = gzipSync(Buffer.alloc(16 * 1024 * 1024, "\n"));
  const error = await failure(Buffer.concat([gzipSync(whole), ...Array(20).fill(blanks)]));
  expect(error).toMatchObject({ id: "report-too-large", problem: expect.stringContaining("unpacks") });
});

test("entities that a DOCTYPE declares stay as they are written", async () => {
  const doctype = '<!DOCTYPE coverage [<!ENTITY name "a.go"><!ENTITY other SYSTEM "notes.txt">]>';
  const error = await failure(
    doctype + cobertura('<class filename="&name;&other;"><lines><line number="1" hits="1"/></lines></class>'),
  );
  expect(error.problem).toContain("it names `&name;&other;`");
});

test("one named report that matches nothing is an error even beside a good one", async () => {
  const loading = load({ sources: ["a.go"], reports: { good: whole, bad: lcov({ "/ci/z.go": { 1: 1 } }) } });
  await expect(loading).rejects.toThrow(
    "`bad` matches no file of the repository: it names `/ci/z.go`, while the repository has paths like `a.go`",
  );
});

test("gcov's listing of a system header is no error beside those of the project", async () => {
  const listing = (path: string) => `-: 0:Source:${path}\n1: 1:x\n`;
  const reports = { "a.gcov": listing("a.c"), "stdio.gcov": listing("/usr/include/stdio.h") };
  expect((await load({ sources: ["a.c"], reports })).notices).toEqual([]);
});
