// Asks which old tests an edited configuration keeps from running.
import type { Change } from "../git/diff.js";
import type { TestFlaw } from "../patch/tests/model.js";
import type { Classify } from "../roles/conventions.js";
import { once } from "../util/collections.js";
import type { Settings } from "./settings.js";

export async function findTestsLeftOut(
  { edited, base, head }: Settings,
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
