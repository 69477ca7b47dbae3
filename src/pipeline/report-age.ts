// On a laptop, the report often predates the last edit.
import type { Git } from "../git/git.js";
import type { Notice } from "../model/result.js";
import { listOf } from "../util/text.js";
import { editTimes } from "../worktree/edit-times.js";
import type { Evidence } from "./evidence.js";

export async function ageNotices(git: Git, { comparison, coverage, sources }: Evidence): Promise<Notice[]> {
  if (!coverage || comparison.against !== "worktree") return [];
  // In CI a fresh checkout is newer than any report that an earlier job made.
  if (process.env.CI || process.env.TF_BUILD || process.env.JENKINS_URL) return [];
  const newest = coverage.reports.reduce((latest, { modifiedAt }) => Math.max(latest, modifiedAt), 0);
  const editedAt = await editTimes(git);
  const edited = sources.map(({ change }) => change.path).filter((path) => editedAt(path) > newest);
  if (edited.length === 0) return [];
  const names = listOf(edited.map((path) => `\`${path}\``));
  const message = `The coverage report is older than ${names}, so its lines may be wrong. Run the tests again.`;
  return [{ id: "old-report", level: "warning", message }];
}
