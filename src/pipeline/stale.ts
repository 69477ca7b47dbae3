// Spots a report that was made from other code than the one being judged.
import type { Coverage } from "../coverage/model/coverage.js";
import type { FileChange } from "../git/diff.js";
import type { Notice } from "../model/result.js";
import { linesOf } from "../util/encoding.js";
import { codeList, plural } from "../util/text.js";
import { editTimes } from "../worktree/edit-times.js";
import type { Context } from "./context.js";
import type { Evidence } from "./evidence.js";

/** On a laptop, the report often predates the last edit. */
export async function ageNotices(
  { git, env }: Context,
  { comparison, coverage, sources }: Evidence,
): Promise<Notice[]> {
  if (!coverage || comparison.against !== "worktree") return [];
  // In CI a fresh checkout is newer than any report that an earlier job made.
  if (env.CI || env.TF_BUILD || env.JENKINS_URL) return [];
  const newest = coverage.reports.reduce((latest, { modifiedAt }) => Math.max(latest, modifiedAt), 0);
  const editedAt = await editTimes(git);
  const edited = sources.map(({ change }) => change.path).filter((path) => editedAt(path) > newest);
  if (edited.length === 0) return [];
  const names = codeList(edited);
  const message = `The coverage report is older than ${names}, so its lines may be wrong. Run the tests again.`;
  return [{ id: "old-report", level: "warning", message }];
}

export function staleNotices(coverage: Coverage, changes: readonly FileChange[]): Notice[] {
  const overrun = changes.flatMap(({ path, status, after }) => {
    const lines = status === "deleted" ? null : coverage.files.get(path)?.lines();
    if (!lines) return [];
    const last = Math.max(lines.covered.at(-1) ?? 0, lines.uncovered.at(-1) ?? 0);
    const length = linesOf(after).length;
    // Some tools count the empty line behind the final line break.
    return last > length + 1 ? { path, last, length } : [];
  });
  const [first] = overrun;
  if (!first) return [];
  const others = overrun.length > 1 ? ` The same goes for ${plural(overrun.length - 1, "more changed file")}.` : "";
  const message =
    `The coverage report looks stale, or made from another commit: it lists line ${first.last} of ` +
    `\`${first.path}\`, which has ${plural(first.length, "line")}.${others} Run the tests again on this code.`;
  return [{ id: "stale-report", level: "warning", message, path: first.path }];
}
