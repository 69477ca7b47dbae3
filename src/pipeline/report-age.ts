// On a laptop, the report often predates the last edit.
import { statSync } from "node:fs";
import { join } from "node:path";
import type { Coverage } from "../coverage/model.js";
import type { ChangedSource } from "../gates/judged.js";
import type { Notice } from "../result.js";
import { listOf } from "../text/words.js";

export function ageNotices(root: string, coverage: Coverage | null, sources: readonly ChangedSource[]): Notice[] {
  // In CI a fresh checkout is newer than any report that an earlier job made.
  if (!coverage || process.env.CI || process.env.TF_BUILD || process.env.JENKINS_URL) return [];
  const newest = coverage.reports.reduce((latest, { modifiedAt }) => Math.max(latest, modifiedAt), 0);
  const edited = sources
    .map(({ change }) => change.path)
    .filter((path) => (statSync(join(root, path), { throwIfNoEntry: false })?.mtimeMs ?? 0) > newest);
  if (edited.length === 0) return [];
  const names = listOf(edited.map((path) => `\`${path}\``));
  const message = `The coverage report is older than ${names}, so its lines may be wrong. Run the tests again.`;
  return [{ id: "old-report", level: "warning", message }];
}
