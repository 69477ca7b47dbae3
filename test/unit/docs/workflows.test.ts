import { existsSync, readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { detectStacks } from "../../../src/commands/init/detect.js";
import { renderWorkflow } from "../../../src/commands/init/workflow.js";
import { MONOREPO, WITH_COVERAGE, WITHOUT_COVERAGE } from "../../support/init-projects.js";
import { workspaceOf } from "../../support/model.js";
import { problemsIn, yamlBlocksIn } from "./examples.js";

const inProject = (path: string) => new URL(`../../../${path}`, import.meta.url);
const read = (path: string) => readFileSync(inProject(path), "utf8");
const filesIn = (folder: string, name: RegExp) =>
  (existsSync(inProject(folder)) ? readdirSync(inProject(folder)) : [])
    .filter((file) => name.test(file))
    .map((file) => folder + file);

const examples = [...filesIn("", /^README\.md$/), ...filesIn("docs/", /\.md$/)].flatMap((page) =>
  yamlBlocksIn(read(page)).map((text, index) => [`example ${index + 1} in ${page}`, text]),
);
const ownWorkflows = filesIn(".github/workflows/", /\.ya?ml$/).map((file) => [file, read(file)]);
const written = [...WITH_COVERAGE, ...WITHOUT_COVERAGE, ["a monorepo", MONOREPO]].map(([title, files]) => [
  `the workflow that init writes for ${title}`,
  renderWorkflow({ ...detectStacks(workspaceOf(files)), branch: "main", uses: "OWNER/testwarden@v1" }),
]);

test.each(examples)("%s is valid", async (_, text) => {
  expect(await problemsIn(text)).toEqual([]);
});

test.each([...ownWorkflows, ...written])("%s is valid and complete", async (_, text) => {
  expect(await problemsIn(text)).toEqual([]);
  expect(text).toMatch(/^on:.*^jobs:/ms);
});

describe("the check can fail", () => {
  const [, valid] = written[0];

  test("it finds examples of every kind in the docs", () => {
    for (const kind of [/^jobs:/m, /^- uses:/m, /^# \.testwarden\.yml/])
      expect(examples.map(([, text]) => text)).toContainEqual(expect.stringMatching(kind));
    expect(yamlBlocksIn("1. Add:\n\n   ```yml\n   a: 1\n   ```\n\n```sh\nls\n```\n")).toEqual(["a: 1"]);
  });

  test.each([
    ["an unknown event", valid.replace("merge_group", "merge_groups"), "merge_groups"],
    ["an unknown permission", valid.replace("checks:", "check:"), "check"],
    ["a job without a runner", valid.replace("runs-on: ubuntu-latest", "name: x"), "runs-on"],
    ["a job that needs one that is not there", valid.replace("    steps:", "    needs: build\n    steps:"), "job"],
    ["an unknown input", valid.replace("coverage-file", "coverage-files"), "`coverage-files` is not an option"],
    ["a misspelt key in a step", "- use: actions/checkout@v7", "use"],
    ["an unknown context", "- run: echo ${{ secret.KEY }}", "secret"],
    ["an unknown input with an expression", "with:\n  ai-key: ${{ secrets.KEY }}", "`ai-key` is not an option"],
    ["a bad value", "- uses: ./\n  with:\n    fail-on: always", "`fail-on` cannot be `always`"],
    ["a flag given as an input", "with:\n  save-baseline: x", "cannot be set as an action input"],
    ["an unknown key in the config file", "# .testwarden.yml\nthreshold: 80", "`threshold` is not an option"],
    ["a secret in the config file", "# .testwarden.yml\nai-api-key: x", "cannot be set in the config file"],
    ["a bad rule in the config file", "rules:\n  - coverage-threshold: 80", "`paths` of rule 1"],
    ["broken YAML", "# .gitlab-ci.yml\na: [", "Flow sequence"],
  ])("on %s", async (_, text, problem) => {
    expect(await problemsIn(text)).toContainEqual(expect.stringContaining(problem));
  });
});
