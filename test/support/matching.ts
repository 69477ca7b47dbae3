import { createMatcher } from "../../src/matching/matcher.js";
import { createRoles } from "../../src/roles/classify.js";
import { optionsWith, workspaceOf } from "./model.js";

export function matcherOf(files: Record<string, string>, given = {}, rest = {}) {
  const workspace = workspaceOf(files, rest);
  const options = optionsWith(given);
  return createMatcher(workspace, createRoles(workspace, options).focusedOn(Object.keys(files).slice(0, 1)), options);
}

/** Empty files from a list of paths with spaces between them. */
export const filesAt = (paths: string) => Object.fromEntries(paths.split(" ").map((path) => [path, ""]));

/** The tests that are linked to the first file. */
export function linkedIn(files: Record<string, string>, given = {}) {
  const tests = matcherOf(files, given).testsFor(Object.keys(files)[0]);
  return tests.filter(({ linked }) => linked).map(({ path }) => path);
}
