// Says in words how a report's path was resolved, or why it was not.
import { groupBy } from "../util/collections.js";
import { listOf } from "../util/text.js";
import type { Mention } from "./reports.js";
import { fold, isAbsolute } from "./resolve/paths.js";
import type { Repository } from "./resolve/repository.js";

/** Where a file's coverage comes from. */
export interface Origin {
  report: string;
  /** The path as that report wrote it. */
  written: string;
  /** How it was resolved or why it was not, as a phrase. */
  reason: string;
}

export const quoted = (paths: Iterable<string>): string => listOf([...new Set(paths)].map((path) => `\`${path}\``));

export const describeOrigin = ({ report, written, reason }: Origin): string => `\`${written}\` in ${report}: ${reason}`;

export function originsOf(mentions: readonly Mention[], repository: Repository): Origin[] {
  const distinct = groupBy(mentions, ({ report, record }) => `${report.path}\0${record.path}`);
  return [...distinct.values()].map(([mention]) => ({
    report: mention.report.path,
    written: mention.record.path,
    reason: reasonFor(mention, repository),
  }));
}

function reasonFor({ record, resolution: { files, by, root } }: Mention, repository: Repository): string {
  if (files.length > 1) return `it fits ${quoted(files)} equally; set \`path-map\``;
  if (by === "dependency") return "it belongs to the system or a dependency";
  if (by === "package") return "found by its package";
  if (!root) {
    const namesakes = repository.namesakes(fold(record.path)).slice(0, 50);
    if (namesakes.length === 0) return "the repository has no file of this name, or git ignores it";
    const names = quoted(namesakes.flatMap((key) => repository.filesAt(key)));
    return `nothing in the report ties it to ${names}; if it is the same file, set \`path-map\``;
  }
  // Prefixes are compared in lower case, so they are shown as the paths have them where that can be told.
  const asIn = (path: string | undefined, prefix: string): string =>
    [path, ...(record.roots ?? [])]
      .map((text) => `${text}/`.slice(0, prefix.length))
      .find((text) => text.toLowerCase() === prefix) ?? prefix;
  const to = root.to === "" ? "the repository's root" : `\`${asIn(files[0], root.to)}\``;
  const exchange = root.from === "" ? `the path starts at ${to}` : `\`${asIn(record.path, root.from)}\` is ${to}`;
  const isJoined = record.roots?.some((folder) => folder !== ".") && !isAbsolute(fold(record.path));
  if (by === "root") return isJoined ? `it lies in a folder that the report names, and ${exchange}` : exchange;
  return `by \`${by}\`, ${exchange}${files.length === 0 ? ", which has no such file" : ""}`;
}
