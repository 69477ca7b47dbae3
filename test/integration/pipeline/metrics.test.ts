import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { renderMarkdown } from "../../../src/report/markdown/render.js";
import { check } from "../../support/check.js";
import { createBranch, type Files, tempFolder } from "../../support/repo.js";
import { moduleOf, testOf } from "../../support/revert.js";

function judge(gates: string, options = {}, files: Files = {}) {
  const repo = createBranch({ ".testwarden.yml": `metrics: { ${gates} }\n` }, { "README.md": "shop\n" }).write(files);
  return check({ cwd: repo.root, base: "main", coverageFile: "none", ...options });
}

test.each([
  ["max: 1 MB", "1.2 MB", "fail"],
  ["max: 1 MB", "1000000", "pass"],
  ["max: 1 MB, verdict: warn", "1001 kB", "warning"],
  ["min: 80", "79.9%", "fail"],
  ["unit: ms, max: 500", "0.4s", "pass"],
  ["unit: ms, max: 1s", "1001", "fail"],
  ["better: lower, max-regression: 0", "5", "skip"],
])("under { %s }, %s is a %s, with neither baseline nor coverage", async (gate, value, verdict) => {
  expect((await judge(`size: { ${gate} }`, { metric: `size=${value}` })).checks).toMatchObject([
    { name: "metric:size", verdict },
  ]);
});

test.each([
  ["better: lower, max-regression: 10%", "1100", "pass"],
  ["better: lower, max-regression: 10%", "1101", "fail"],
  ["max-regression: 50 B", "1.1 kB", "fail"],
  ["better: higher, max-regression: 0", "2000", "pass"],
  ["better: higher, max-regression: 0", "999", "fail"],
])("under { %s }, %s after 1000 is a %s", async (gate, value, verdict) => {
  const baseline = join(tempFolder(), "base.json");
  await judge("", { metric: "size=1000", saveBaseline: baseline });
  const { checks, metrics, notices } = await judge(`size: { ${gate} }`, { metric: `size=${value}`, baseline });
  expect({ checks, metrics, notices }).toMatchObject({
    checks: [{ verdict }],
    metrics: [{ baseValue: 1000 }],
    notices: [],
  });
});

test.each([
  ["size: { max: 1 }", "sise=1", "metric-missing", "`sise`"],
  ["branch-coverage: { min: 1 }", "", "metric-missing", "with branches"],
  ["", "size=1,200", "bad-metric", "thousands or decimals"],
  ["", "size=", "bad-metric", "no number"],
  ["size: { max: 1 MB }", "size=3s", "bad-metric", "of one kind"],
  ["size: { max-regression: 1 }", "size=3", "bad-metric", "which way"],
  ["size: { maximum: 1 }", "", "unknown-option", "`maximum` of `size`"],
])("{ %s } with %j is the error %s", async (gates, metric, id, words) => {
  await expect(judge(gates, { metric })).rejects.toMatchObject({ id, message: expect.stringContaining(words) });
});

test.each([
  ["lines", Buffer.from("\ufeff# sizes\r\napp = 2 kB\r\n", "utf16le"), "bytes"],
  ["JSON", '{ "app": "2 kB" }', "bytes"],
  ["size-limit", '[{ "name": "app", "passed": true, "size": 2000, "loading": 0.1 }]', "bytes"],
  ["octocov", '{ "key": "bench", "metrics": [{ "key": "app", "value": 2000, "unit": " ns/op" }] }', "ns/op"],
])("a file of %s gives values", async (_, text, unit) => {
  const { metrics } = await judge("", { metricsFile: "values" }, { values: text });
  expect(metrics).toEqual([{ name: "app", value: 2000, baseValue: null, unit }]);
});

describe("built in", () => {
  const report =
    "SF:src/fee.js\nFN:1,fee\nFN:5,tip\nFNDA:1,fee\nFNDA:0,tip\nDA:2,1\nDA:6,0\nBRDA:2,0,0,1\nBRDA:2,0,1,0\nBRDA:2,0,2,0\nBRDA:2,0,3,0\nend_of_record\n";
  const files = {
    "src/fee.js": `export ${moduleOf({ fee: "return x ? 1 : 2", tip: "return 0" }).replace("\nfunction", "\nexport function")}`,
    "src/unloaded.js": "export function lost() {}\n",
    "test/fee.test.js": testOf("fee", "ok(fee.fee(1))"),
    "lcov.info": report,
    "junit.xml": '<testsuite><testcase name="a" time="1.5"/><testcase name="b"><skipped/></testcase></testsuite>',
  };

  test("are measured where their data is there, and shown only if they are gated or move", async () => {
    const result = await judge(
      "untested-public-functions: { max: 5 }",
      { coverageFile: "lcov.info", testResults: "junit.xml" },
      files,
    );
    expect(Object.fromEntries(result.metrics.map(({ name, value }) => [name, value]))).toEqual({
      "line-coverage": 50,
      "branch-coverage": 25,
      "function-coverage": 50,
      "patch-branch-coverage": 25,
      "source-lines": 8,
      "test-ratio": 0.75,
      "untested-public-functions": 2,
      "test-count": 1,
      "test-time": 1.5,
    });
    expect(renderMarkdown(result).match(/`(?:\w+-)+(?:coverage|functions|ratio|lines)`/g)).toEqual([
      "`untested-public-functions`",
    ]);
  });

  test("branches survive shards that number them differently, as V8's do", async () => {
    const shard = (branches: string) => `SF:src/fee.js\nDA:2,1\nDA:6,1\n${branches}end_of_record\n`;
    const shards = {
      "a.info": shard("BRDA:1,0,0,1\nBRDA:2,1,0,0\nBRDA:6,2,0,0\n"),
      "b.info": shard("BRDA:1,0,0,1\nBRDA:6,1,0,0\n"),
    };
    const { metrics } = await judge("", { coverageFile: "a.info, b.info" }, { ...files, ...shards });
    expect(metrics).toContainEqual(expect.objectContaining({ name: "branch-coverage", value: 66.66 }));
  });
});

test.each([
  ["# sizes\nsize=1.2 kB # gzipped\nC# files='3'# by find\n"],
  ['// sizes\n{\n  "size": "1.2 kB", // gzipped\n  "C# files": 3\n}'],
])("a metrics file may have comments at the ends of its lines: %j", async (text) => {
  const { metrics } = await judge("", { metricsFile: "sizes" }, { sizes: text });
  expect(metrics.map(({ name, value }) => [name, value])).toEqual(
    expect.arrayContaining([
      ["size", 1200],
      ["C# files", 3],
    ]),
  );
});

test("a metrics file of JSON that is cut off is refused", async () => {
  const cutOff = judge("", { metricsFile: "sizes" }, { sizes: '{ "size": 12' });
  await expect(cutOff).rejects.toMatchObject({ id: "bad-metrics-file" });
});
