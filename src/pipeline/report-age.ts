// On a laptop, the report often predates the last edit.
import type { Coverage } from "../coverage/model.js";
import type { Git } from "../git/git.js";
import type { ChangedSource } from "../patch/model.js";
import type { Notice } from "../result.js";
import { editTimes } from "../revert/edit-times.js";
import { listOf } from "../text/words.js";

export async function ageNotices(
  git: Git,
  coverage: Coverage | null,
  sources: readonly ChangedSource[],
): Promise<Notice[]> {
  // In CI a fresh checkout is newer than any report that an earlier job made.
  if (!coverage || process.env.CI || process.env.TF_BUILD || process.env.JENKINS_URL) return [];
  const newest = coverage.reports.reduce((latest, { modifiedAt }) => Math.max(latest, modifiedAt), 0);
  const editedAt = await editTimes(git);
  const edited = sources.map(({ change }) => change.path).filter((path) => editedAt(path) > newest);
  if (edited.length === 0) return [];
  const names = listOf(edited.map((path) => `\`${path}\``));
  const message = `The coverage report is older than ${names}, so its lines may be wrong. Run the tests again.`;
  return [{ id: "old-report", level: "warning", message }];
}
