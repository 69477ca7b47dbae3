// Our workflows, and every kind that `init` writes, before actionlint. With ShellCheck installed, it reads their scripts too.
import { spawnSync } from "node:child_process";
import { cpSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { detectStacks } from "../../src/commands/init/detect.js";
import { renderWorkflow } from "../../src/commands/init/workflow.js";
import { MONOREPO, WITH_COVERAGE, WITHOUT_COVERAGE } from "../support/init-projects.js";
import { workspaceOf } from "../support/model.js";
import { createRepo } from "../support/repo.js";
import { lacks } from "../support/runners.js";

const workflowOf = (files) => renderWorkflow({ ...detectStacks(workspaceOf(files)), branch: "main", uses: "a/b@v1" });

/** In a repository of its own, with our `action.yml` for the workflows that use `./`. */
function lint(workflows: Record<string, string>, folder?: string) {
  const files = Object.entries(workflows).map(([title, text]) => [
    `.github/workflows/${title.replace(/\W+/g, "-")}.yml`,
    text,
  ]);
  const repo = createRepo({ ...Object.fromEntries(files), "dist/index.js": "" });
  cpSync("action.yml", join(repo.root, "action.yml"));
  if (folder) cpSync(folder, join(repo.root, ".github/workflows"), { recursive: true });
  const { status, stdout, stderr } = spawnSync("actionlint", ["-oneline"], { cwd: repo.root, encoding: "utf8" });
  return { status, output: stdout + stderr };
}

describe.skipIf(lacks("actionlint -version"))("actionlint", () => {
  test("passes our own workflows", () => {
    expect(readdirSync(".github/workflows")).toContain("ci.yml");
    expect(lint({}, ".github/workflows")).toEqual({ status: 0, output: "" });
  });

  test("passes the workflows that init writes", () => {
    const projects = [...WITH_COVERAGE, ...WITHOUT_COVERAGE, ["a monorepo", MONOREPO]];
    const workflows = Object.fromEntries(projects.map(([title, files]) => [title, workflowOf(files)]));
    expect(lint(workflows)).toEqual({ status: 0, output: "" });
  });

  test("fails one with a mistake", () => {
    const broken = workflowOf(MONOREPO).replace("github.run_id", "github.run");
    expect(lint({ broken })).toMatchObject({ status: 1, output: expect.stringContaining('"run" is not defined') });
  });
});
