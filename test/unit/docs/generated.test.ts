// Files that derive from the schemas of the options and the Result. `npm run generate` rewrites them.
import { readFileSync } from "node:fs";
import { Ajv } from "ajv";
import { expect, test } from "vitest";
import { actionManifest } from "../../../scripts/generate/action-manifest.js";
import { checkOptionsType } from "../../../scripts/generate/check-options.js";
import { configSchema } from "../../../scripts/generate/config-schema.js";
import { optionsPage } from "../../../scripts/generate/options-page.js";
import { resultTypes } from "../../../scripts/generate/result-types.js";

test.each([
  ["action.yml", actionManifest],
  ["testwarden.schema.json", configSchema],
  ["src/options/check-options.ts", checkOptionsType],
  ["src/model/result.ts", resultTypes],
  ["docs/options.md", () => optionsPage(readFileSync("docs/options.md", "utf8"))],
])("%s is in step with its schema", async (path, generate) => {
  await expect(generate()).toMatchFileSnapshot(`../../../${path}`);
});

test.each([
  [true, { "coverage-threshold": 90, "fail-on": "never", "exclude-patterns": ["a/**"], "project-threshold": "off" }],
  [true, { rules: [{ paths: "src/**", "coverage-threshold": "95%" }] }],
  [false, { "coverage-treshold": 90 }],
  [false, { "coverage-threshold": 101 }],
  [false, { "test-command": "make test" }],
  [false, { rules: [{ "coverage-threshold": 95 }] }],
])("the JSON Schema says %s of %j", (valid, config) => {
  expect(new Ajv({ strictTypes: false }).validate(JSON.parse(configSchema()), config)).toBe(valid);
});
