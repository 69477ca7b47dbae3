import { expect, test } from "vitest";
import { parseOptions } from "../../../src/options/parse.js";
import { thresholdsByPath } from "../../../src/options/rules.js";
import { optionsWith } from "../../support/model.js";

test.each([
  ["coverage-threshold", " 80% ", 80],
  ["coverage-threshold", "87,5 %", 87.5],
  ["coverage-threshold", 0, 0],
  ["project-threshold", "Off", null],
  ["fail-on-decrease", "True", true],
  ["fail-on-decrease", "no", false],
  ["fail-on", " WARN ", "warning"],
  ["comment", false, "never"],
  ["revert-timeout", "5m", 300],
  ["ai-confidence-threshold", "70%", 0.7],
  ["pull-request-number", "#12", 12],
  ["label", 20, "20"],
  ["exclude-patterns", "a/{b,c}/**, d\r\n\r\n e ", ["a/{b,c}/**", "d", "e"]],
  ["test-patterns", '{\n "a": {"b": 1, "c": 2}\n}', ['{\n "a": {"b": 1, "c": 2}\n}']],
  ["test-patterns", "{spec,test}/**, e2e/**", ["{spec,test}/**", "e2e/**"]],
  ["expected-reports", 6, ["6"]],
])("%s reads %j as %j", (name, value, expected) => {
  expect(Object.values(parseOptions({ [name]: value }, "action"))).toEqual([expected]);
});

test("a blank value is unset", () => {
  expect(parseOptions({ label: " ", "coverage-threshold": "", base: null, comment: undefined }, "action")).toEqual({});
});

test.each([
  [{ "coverage-treshold": 80 }, "`coverage-treshold` is not an option. Did you mean `coverage-threshold`?"],
  [{ exclude: "a" }, "Did you mean `exclude-patterns`?"],
  [{ constructor: 1 }, "`constructor` is not an option."],
  [{ "coverage-threshold": "eighty" }, "`coverage-threshold` cannot be `eighty`. It takes a percentage from 0 to 100."],
  [{ "coverage-threshold": 101 }, "cannot be `101`"],
  [{ "coverage-threshold": "1,000" }, "cannot be `1,000`"],
  [{ "coverage-threshold": [80] }, "cannot be this list"],
  [{ "fail-on": "nevr" }, "It takes one of fail, warning, never. Did you mean `never`?"],
  [{ rules: { paths: "a" } }, "`rules` cannot be a mapping."],
  [{ rules: [{ path: "a" }] }, "`path` of rule 1 is not an option. Did you mean `paths`?"],
  [{ rules: [{ paths: "a" }, { name: "b" }] }, "`paths` of rule 2 is missing."],
  [{ rules: [{ paths: "a", "file-threshold": "x" }] }, "`file-threshold` of rule 1 cannot be `x`."],
])("%j is refused with its cause", (raw, message) => {
  expect(() => parseOptions(raw, "file")).toThrow(message);
});

test.each([
  "github-token",
  "ai-provider",
  "ai-endpoint",
  "ai-base-url",
  "ai-api-key",
  "test-command",
  "html-file",
  "save-baseline",
])("%s is never read from the config file", (name) => {
  expect(() => parseOptions({ [name]: "openai" }, "file")).toThrow("which a pull request can edit");
});

test("the first rule that matches wins, and leaves the rest to the top level", () => {
  const rules = [
    { name: "pay", paths: "src/pay", "coverage-threshold": "100%", "file-threshold": "off" },
    { paths: ["src/**"], "coverage-threshold": 50 },
  ];
  const thresholdsOf = thresholdsByPath(optionsWith(parseOptions({ rules, "file-threshold": 60 }, "file")));
  expect(["src/pay/a.ts", "src/b.ts", "c.ts"].map(thresholdsOf)).toMatchObject([
    { rule: "pay", coverageThreshold: 100, fileThreshold: null },
    { rule: "src/**", coverageThreshold: 50, fileThreshold: 60 },
    { rule: null, coverageThreshold: 80, fileThreshold: 60 },
  ]);
});
