// The text of the workflow that `init` writes.
import { posix } from "node:path";
import yaml from "yaml";
import { shellWord } from "../../process/shell.js";
import type { Found } from "./detect.js";
import type { Recipe } from "./stack.js";

export interface WorkflowPlan {
  recipes: readonly Found<Recipe>[];
  /** The branch that pull requests merge into. */
  branch: string;
  /** The action, as `uses:` names it. */
  uses: string;
}

export function renderWorkflow({ recipes, branch, uses }: WorkflowPlan): string {
  const steps = [{ uses: "actions/checkout@v7" }, ...testSteps(recipes), ownStep(recipes, uses)];
  // In a filter, + and ! are operators. git allows none of the other operators in a branch's name.
  const filter = JSON.stringify(branch.replace(/[+!]/g, "\\$&"));
  return `name: testwarden

on:
  pull_request:
  merge_group:
  # A push saves the coverage that later pull requests are compared with.
  push:
    branches: [${filter}]
  # Run it by hand to save that coverage without waiting for a push.
  workflow_dispatch:

permissions:
  contents: read
  pull-requests: write # the comment
  checks: write # the annotations

jobs:
  tested:
    runs-on: ubuntu-latest
    steps:
${yaml.stringify(steps, { lineWidth: 0, aliasDuplicateObjects: false }).replace(/^(?=.)/gm, "      ")}`;
}

function ownStep(recipes: WorkflowPlan["recipes"], uses: string): object {
  const suites = recipes.flatMap(({ folder, sources, suites }) =>
    suites.map((suite) => ({ ...suite, sources, folder: posix.join(folder, suite.folder ?? ".") })),
  );
  const [first] = suites;
  if (!first) return { uses, with: { "coverage-file": "none", "config-from": "base" } };
  const results = suites.flatMap(({ folder, results }) => (results ? posix.join(folder, results) : []));
  // The first glob that matches counts, so the innermost folders go first.
  const commands = suites
    .toSorted((a, b) => b.folder.length - a.folder.length)
    .map(
      ({ folder, sources, testCommand }) =>
        `${posix.join(folder, "**", sources)} => ${folder === "." ? "" : `cd ${shellWord(folder, "linux")} && `}${testCommand}`,
    );
  const inputs = {
    "coverage-file": lines(suites.map(({ folder, report }) => posix.join(folder, report))),
    ...(results.length > 0 && { "test-results": lines(results) }),
    ...(suites.length === 1 && first.folder === "."
      ? { "test-command": first.testCommand }
      : { "test-commands": lines(commands) }),
    mutation: "warn",
    "config-from": "base",
  };
  // A pull request's comment names the tests that failed. A red run on a branch must save no baseline.
  return {
    uses,
    ...(results.length > 0 && { if: "success() || (failure() && github.event_name == 'pull_request')" }),
    with: inputs,
  };
}

/** A toolchain is set up just before its tests, unless the recipe before them needed the very same. */
function testSteps(recipes: readonly Found<Recipe>[]): object[] {
  return recipes.flatMap(({ name, folder, setup, commands }, index) => [
    ...(JSON.stringify(setup) === JSON.stringify(recipes[index - 1]?.setup) ? [] : setup),
    {
      name: `Test with coverage (${name})`,
      ...(folder !== "." && { "working-directory": folder }),
      run: lines(commands),
    },
  ]);
}

/** The closing line break makes YAML write several lines as a plain `|` block. */
function lines(items: readonly string[]): string {
  return items.length > 1 ? `${items.join("\n")}\n` : items.join("");
}
