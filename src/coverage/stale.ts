// Spots a report that was made from other code than the one being judged.
import type { FileChange } from "../git/diff.js";
import type { Notice } from "../model/result.js";
import { linesOf } from "../util/encoding.js";
import { plural } from "../util/text.js";
import type { Coverage } from "./model/coverage.js";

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
