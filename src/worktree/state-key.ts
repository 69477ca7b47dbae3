// Tells whether what was learnt from running the tests still holds.
import { join } from "node:path";
import type { Git } from "../git/git.js";
import type { Workspace } from "../git/workspace.js";
import { languageOf } from "../languages/registry.js";
import type { Classify } from "../roles/conventions.js";
import { digestOf, fingerprintOf } from "./files.js";

declare const VERSION: string;

/**
 * Every tracked file counts, and of the others all code and test data, but not the reports that each run rewrites.
 * @param settings All else that bears on the runs.
 */
export async function stateKey(git: Git, workspace: Workspace, classify: Classify, settings: unknown): Promise<string> {
  const index = await git.bytes(["ls-files", "-z", "--stage"]);
  const modified = await git.fields(["ls-files", "-z", "--modified"]);
  const untracked = workspace.paths.filter(
    (path) =>
      !workspace.tracked.has(path) &&
      (languageOf(path) || classify(path).role === "test-support") &&
      !/(?:^|\/)coverage\//.test(path),
  );
  const files = [...modified, ...untracked].map((path) => [path, fingerprintOf(join(git.root, path))]);
  return digestOf(Buffer.from(JSON.stringify([VERSION, settings, digestOf(index), files])));
}
