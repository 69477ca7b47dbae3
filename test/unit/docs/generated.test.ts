// Files that derive from the option schema. `npm run generate` rewrites them.
import { readFileSync } from "node:fs";
import { Ajv } from "ajv";
import { expect, test } from "vitest";
import { actionManifest } from "../../../scripts/generate/action-manifest.js";
import { checkOptionsType } from "../../../scripts/generate/check-options.js";
import { configSchema } from "../../../scripts/generate/config-schema.js";
import { optionsPage } from "../../../scripts/generate/options-page.js";

test.each([
  ["action.yml", actionManifest],
  ["testwarden.schema.json", configSchema],
  ["src/check-options.ts", checkOptionsType],
  ["docs/options.md", () => optionsPage(readFileSync("docs/options.md", "utf8"))],
])("%s is in step with the option schema", async (path, generate) => {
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
