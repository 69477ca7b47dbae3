import { expect, test } from "vitest";
import yaml from "yaml";
import { detectStacks } from "../../../src/commands/init/detect.js";
import { renderWorkflow } from "../../../src/commands/init/workflow.js";
import { MONOREPO, node, WITH_COVERAGE, WITHOUT_COVERAGE } from "../../support/init-projects.js";
import { workspaceOf } from "../../support/model.js";

const stacksOf = (files) => detectStacks(workspaceOf(files));
const workflowOf = (files, branch = "main") => renderWorkflow({ ...stacksOf(files), branch, uses: "a/b@v1" });
const stepsOf = (files) => yaml.parse(workflowOf(files)).jobs.tested.steps;

test.each(WITH_COVERAGE)("%s is recognised, and its report is the one that is judged", (_, files, name, line) => {
  const { recipes, obstacles } = stacksOf(files);
  expect([...recipes, ...obstacles].map((stack) => stack.name)).toEqual([name]);
  expect(workflowOf(files)).toContain(line);
  const inputs = stepsOf(files).at(-1).with;
  expect(inputs).toMatchObject({ mutation: "warn", "config-from": "base" });
  expect(inputs["coverage-file"]).toContain(recipes[0].testSetups[0].report);
  expect(inputs["test-command"] ?? inputs["test-commands"]).toContain(recipes[0].testSetups[0].testCommand);
});

test.each(WITHOUT_COVERAGE)("%s gets advice, and a workflow that needs no report", (_, files, name, advice) => {
  expect(stacksOf(files).obstacles).toEqual([{ name, folder: ".", advice: expect.stringContaining(advice) }]);
  expect(stepsOf(files).slice(1)).toEqual([
    { uses: "a/b@v1", with: { "coverage-file": "none", "config-from": "base", "skip-label": "skip-testwarden" } },
  ]);
});

test.each([
  ["a package.json without tests", { "package.json": '{"devDependencies":{"prettier":"3"}}' }],
  ["npm's placeholder test script", { "package.json": '{"scripts":{"test":"echo Error: no test specified"}}' }],
  ["a package.json that is not JSON", { "package.json": "{" }],
  ["requirements without Python tests", { "requirements.txt": "mkdocs" }],
  ["a Gemfile without Ruby tests", { Gemfile: "jekyll" }],
])("%s beside a Go module is not a second stack", (_, files) => {
  expect(stacksOf({ "go.mod": "", ...files })).toMatchObject({ recipes: [{ name: "Go" }], obstacles: [] });
});

test("without a stack at the root, each nearest project gets its steps and its report", () => {
  const steps = stepsOf(MONOREPO);
  expect(steps.map((step) => step["working-directory"] ?? step.uses.split("@")[0])).toEqual([
    "actions/checkout",
    "actions/setup-go",
    "services/api",
    "actions/setup-node",
    "web app",
    "actions/setup-node",
    "web app 2",
    "a/b",
  ]);
  expect(steps[1].with).toMatchObject({ "go-version-file": "services/api/go.mod" });
  expect(steps.at(-1).with["coverage-file"]).toBe("services/api/coverage.out\n*/coverage/lcov.info\n");
});

test("the workflow runs on pull requests, merge groups, pushes to the main branch, and by hand", () => {
  expect(yaml.parse(workflowOf({}, "c++")).on).toEqual({
    pull_request: { types: ["opened", "synchronize", "reopened", "labeled", "unlabeled"] },
    merge_group: null,
    push: { branches: ["c\\+\\+"] },
    workflow_dispatch: null,
  });
});

test("a run has a time limit, gives way to a newer one of its pull request, and keeps no credentials", () => {
  const { concurrency, jobs } = yaml.parse(workflowOf({}));
  expect(concurrency).toEqual({
    group: "testwarden-${{ github.event.pull_request.number || github.run_id }}",
    "cancel-in-progress": true,
  });
  expect(jobs.tested["timeout-minutes"]).toBe(60);
  expect(jobs.tested.steps[0].with).toEqual({ "persist-credentials": false });
});

test.each(WITH_COVERAGE.filter(([, , name]) => name !== "CMake"))("%s caches its dependencies", (_, files) => {
  expect(workflowOf(files)).toMatch(/ cache: |cache@|bundler-cache: |cache-dependency-path: /);
});

test("setup-node's cache never asks for a lock file that is not there, or for a manager before it is installed", () => {
  expect(stepsOf(node("jest", {}, { packageManager: "npm@11.0.0" }))[1].with).toMatchObject({
    cache: "npm",
    "cache-dependency-path": "package.json",
  });
  expect(stepsOf({ ...node("jest"), "pnpm-lock.yaml": "" }).slice(1, 4)).toMatchObject([
    { with: { "package-manager-cache": "false" } },
    { run: "npm install --global pnpm@10" },
    { with: { cache: "pnpm", "cache-dependency-path": "pnpm-lock.yaml" } },
  ]);
});
