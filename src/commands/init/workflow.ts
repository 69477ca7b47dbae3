// The text of the workflow that `init` writes.
import yaml from "yaml";
import { coverageCommands, outputFiles, type PlacedTestSetup, placeTestSetups, testCommands } from "./commands.js";
import type { Found, Stacks } from "./detect.js";
import type { Recipe } from "./stack.js";

export const SKIP_LABEL = "skip-testwarden";

export interface WorkflowPlan extends Stacks {
  /** The branch that pull requests merge into. */
  branch: string;
  /** The action, as `uses:` names it. */
  uses: string;
}

/** Credentials are not persisted, because the tests could read them. The Action fetches with its own `github-token`. */
const CHECKOUT = { uses: "actions/checkout@v7", with: { "persist-credentials": false } };

export function renderWorkflow(plan: WorkflowPlan): string {
  const steps = [CHECKOUT, ...testSteps(plan.recipes), ownStep(placeTestSetups(plan), plan.uses)];
  // In a workflow's branch filter, + and ! are operators. git forbids the other operators in a branch's name.
  const filter = JSON.stringify(plan.branch.replace(/[+!]/g, "\\$&"));
  return `name: testwarden

on:
  pull_request:
    # The last two let the label in \`skip-label\` take effect at once.
    types: [opened, synchronize, reopened, labeled, unlabeled]
  merge_group:
  # A push saves the coverage that later pull requests are compared with.
  push:
    branches: [${filter}]
  # Run it by hand to save that coverage without waiting for a push.
  workflow_dispatch:

# A pull request's newest run cancels its older ones. Every push runs to its end, so that it saves its coverage.
concurrency:
  group: testwarden-\${{ github.event.pull_request.number || github.run_id }}
  cancel-in-progress: true

permissions:
  contents: read
  pull-requests: write # the comment
  checks: write # the annotations
  actions: read # the name of an earlier step that failed

jobs:
  tested:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
${yaml.stringify(steps, { lineWidth: 0, aliasDuplicateObjects: false }).replace(/^(?=.)/gm, "      ")}`;
}

function ownStep(testSetups: readonly PlacedTestSetup[], uses: string): object {
  const rules = { "config-from": "base", "skip-label": SKIP_LABEL };
  if (testSetups.length === 0) return { uses, with: { "coverage-file": "none", ...rules } };
  const results = outputFiles(testSetups, (testSetup) => testSetup.results);
  const { usual, byGlob } = testCommands(testSetups);
  const inputs = {
    "coverage-file": lines(outputFiles(testSetups, (testSetup) => testSetup.report)),
    ...(results.length > 0 && { "test-results": lines(results) }),
    ...(usual !== null && { "test-command": usual }),
    ...(byGlob.length > 0 && { "test-commands": lines(byGlob) }),
    mutation: "warn",
    ...rules,
  };
  // After failed tests, the step still runs on a pull request, so that its comment names them. On a push it does not,
  // so that a failed run saves no baseline.
  return {
    uses,
    ...(results.length > 0 && { if: "success() || (failure() && github.event_name == 'pull_request')" }),
    with: inputs,
  };
}

/** The steps that set up each toolchain and run its tests. A setup equal to the previous recipe's is not repeated. */
function testSteps(recipes: readonly Found<Recipe>[]): object[] {
  return recipes.flatMap(({ name, folder, setup, prepare, testSetups }, index) => {
    const located = testSetups.map((testSetup) => ({ ...testSetup, folder: testSetup.folder ?? "." }));
    const commands = [...prepare, ...coverageCommands(located)];
    return [
      ...(JSON.stringify(setup) === JSON.stringify(recipes[index - 1]?.setup) ? [] : setup),
      {
        name: `Test with coverage (${name})`,
        ...(folder !== "." && { "working-directory": folder }),
        run: lines(commands.flatMap((command) => command.split("\n"))),
      },
    ];
  });
}

/** The closing line break makes YAML write several lines as a plain `|` block. */
function lines(items: readonly string[]): string {
  return items.length > 1 ? `${items.join("\n")}\n` : items.join("");
}
