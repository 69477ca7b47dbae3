// Finds existing tests that no longer run because the change edits a test runner's configuration.
import type { Change } from "../git/diff.js";
import type { TestFlaw } from "../patch/tests/model.js";
import type { Classify } from "../roles/conventions.js";
import { once } from "../util/collections.js";
import type { ProjectSettings } from "./project-settings.js";

export async function findTestsLeftOut(
  { edited, base, head }: ProjectSettings,
  change: Change,
  classify: Classify,
): Promise<TestFlaw[]> {
  if (edited.length === 0) return [];
  const { findLeftOut } = await import("../gates/tests/selection/left-out.js");
  const fresh = new Set(change.paths.filter(({ status }) => status !== "modified").map(({ path }) => path));
  const oldTests = once(() =>
    head.workspace.paths.filter((path) => !fresh.has(path) && classify(path).role === "test"),
  );
  return findLeftOut({ edited, before: base.toolFiles, after: head.toolFiles, oldTests });
}
