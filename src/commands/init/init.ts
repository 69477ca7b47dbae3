// `testwarden init`: writes a workflow for the stacks that it finds, and overwrites nothing.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Git } from "../../git/git.js";
import { openWorkspace, type Workspace } from "../../git/workspace.js";
import { InputError, messageOf } from "../../model/errors.js";
import type { Context } from "../../pipeline/context.js";
import { findBrokenManifests } from "../../roles/workspaces.js";
import { clip, codeList } from "../../util/text.js";
import { localFlags, placeTestSetups } from "./commands.js";
import { detectStacks, type Stacks } from "./detect.js";
import { mayHoldProduct } from "./stack.js";
import { renderWorkflow, SKIP_LABEL } from "./workflow.js";

const WORKFLOW = ".github/workflows/testwarden.yml";
const PLACEHOLDER = "OWNER/testwarden@v1";
/** `owner/repository[/folder]@ref`, or a folder of this repository. */
const ACTION = /^([\w-]+\/[\w./-]+@[\w./+-]+|\.\/[\w./-]*)$/;

export interface WrittenWorkflow {
  path: string;
  /** The names of the stacks that the workflow tests. */
  stacks: string[];
  /** What is left for a person to do, in order. */
  nextSteps: string[];
  /** Sentences on what `init` had to guess or leave out. */
  doubts: string[];
  /** The flags that run the same check on a developer's machine. None if the workflow runs no tests. */
  localFlags: [flag: string, value: string][];
}

/** @param action What the workflow's `uses:` names. */
export async function writeWorkflow({ git }: Context, action?: string): Promise<WrittenWorkflow> {
  const uses = action?.trim() || PLACEHOLDER;
  if (!ACTION.test(uses))
    throw new InputError(
      "bad-uses",
      `\`${clip(uses, 80)}\` does not name an action.`,
      `Write \`--uses\` like \`${PLACEHOLDER}\`, or as \`./folder\`.`,
    );
  const workspace = await openWorkspace(git);
  const stacks = detectStacks(workspace);
  const branch = await mainBranch(git);
  create(join(git.root, WORKFLOW), renderWorkflow({ ...stacks, branch, uses }));
  const { recipes } = stacks;
  return {
    path: WORKFLOW,
    stacks: recipes.map(describe),
    nextSteps: nextSteps(stacks, branch, uses),
    doubts: listDoubts(workspace, stacks),
    localFlags: recipes.length > 0 ? localFlags(placeTestSetups(stacks)) : [],
  };
}

function listDoubts(workspace: Workspace, { recipes }: Stacks): string[] {
  const broken = findBrokenManifests(workspace).filter((path) => mayHoldProduct(path));
  return [
    ...(broken.length > 0
      ? [
          `${codeList(broken)} cannot be parsed, so tests may be missing. Correct that, delete the workflow, and run this again.`,
        ]
      : []),
    ...recipes.flatMap(({ folder, doubts = [] }) =>
      doubts.map((doubt) => (folder === "." ? doubt : `In \`${folder}\`: ${doubt}`)),
    ),
  ];
}

/** The remote's default branch, else a usual name that exists, else the branch that is checked out. */
async function mainBranch(git: Git): Promise<string> {
  const remote = await git.answer(["symbolic-ref", "--quiet", "refs/remotes/origin/HEAD"]);
  if (remote) return remote.replace("refs/remotes/origin/", "");
  for (const prefix of ["refs/remotes/origin/", "refs/heads/"])
    for (const name of ["main", "master"]) if (await git.commit(prefix + name)) return name;
  return (await git.answer(["symbolic-ref", "--quiet", "--short", "HEAD"])) ?? "main";
}

function create(file: string, text: string): void {
  try {
    mkdirSync(dirname(file), { recursive: true });
    // The flag `wx` fails if anything is at the path, even a dangling symbolic link.
    writeFileSync(file, text, { flag: "wx" });
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    if (code === "EEXIST" && syscall === "open")
      throw new InputError(
        "workflow-exists",
        `\`${WORKFLOW}\` exists, and was left as it is.`,
        "Edit it, or move it away and run `testwarden init` again.",
      );
    throw new InputError(
      "workflow-not-written",
      `\`${WORKFLOW}\` could not be written: ${messageOf(error)}.`,
      "Check that `.github/workflows` is not a file, and that you may write to it.",
    );
  }
}

function nextSteps({ recipes, obstacles }: Stacks, branch: string, uses: string): string[] {
  const addReport = "add a step that runs the tests, and name the report in `coverage-file`";
  const steps = [
    uses === PLACEHOLDER && `Replace ${PLACEHOLDER} in it with the repository and tag that you get testwarden from.`,
    recipes.length > 0 && "Check its toolchain versions and test commands, and add any service that the tests need.",
    ...obstacles.map(
      (stack) =>
        `${describe(stack)} is judged by its test files alone. For coverage: ${stack.advice} Then ${addReport}.`,
    ),
    recipes.length + obstacles.length === 0 &&
      `No known test setup was found, so changes are judged by their test files alone. For coverage, ${addReport}.`,
    recipes.length > 0
      ? `Commit it. Once it is on ${branch}, make \`tested\` a required check.`
      : "Commit it. It runs no tests yet, so do not make it a required check until it does.",
    `Create the label \`${SKIP_LABEL}\`. It waives the failure of a pull request that has it.`,
  ];
  return steps.filter((step) => step !== false);
}

function describe({ name, folder, testSetups = [] }: { name: string; folder: string; testSetups?: unknown[] }): string {
  const packages = testSetups.length > 1 ? ` (${testSetups.length} packages)` : "";
  return `${folder === "." ? name : `${name} in ${folder}`}${packages}`;
}
