// What to tell people about the reports: the paths that found no file, and what a report cannot show.
import { InputError } from "../model/errors.js";
import type { Notice } from "../model/result.js";
import { groupBy, highest } from "../util/collections.js";
import { plural } from "../util/text.js";
import type { CoverageByPath } from "./model/coverage.js";
import { quoted } from "./origins.js";
import type { Report } from "./read.js";
import { fileOf, type Mention, type Survey } from "./reports.js";
import { fold, normalise, sharedTail } from "./resolve/paths.js";
import type { Repository } from "./resolve/repository.js";

/** The reports that match no repository file, in groups with the error that says so. Parts of one run count as one. */
export function unmatchedReports({ mentions, repository }: Survey): { reports: Set<Report>; error: InputError }[] {
  const wholes = groupBy(mentions, ({ report }) =>
    report.format.comesInParts ? `${report.format.name} ${report.suite}` : report,
  );
  return [...wholes.values()]
    .filter((whole) => !whole.some(fileOf))
    .map((whole) => ({
      reports: new Set(whole.map(({ report }) => report)),
      error: unmatchedError(whole, repository),
    }));
}

function unmatchedError(mentions: [Mention, ...Mention[]], repository: Repository): InputError {
  const promise = ({ record, resolution }: Mention): number =>
    resolution.by === "dependency" ? -1 : Math.min(1, repository.namesakes(fold(record.path)).length);
  const [{ report, record, resolution } = mentions[0]] = highest(mentions, promise);
  const written = normalise(record.path);
  const similar = resolution.files[0] ?? similarFile(written, repository);
  const ours =
    resolution.files.length > 1
      ? `which fits ${quoted(resolution.files)} equally`
      : `while the repository has ${similar ? `paths like \`${similar}\`` : "no files"}`;
  const tail = similar ? sharedTail(written, similar) : 0;
  const example = similar && tail > 0 ? `${written.slice(0, -tail)}=${similar.slice(0, -tail)}` : "from=to";
  return new InputError(
    "report-unmatched",
    `The coverage report \`${report.path}\` matches no file of the repository: it names \`${record.path}\`, ${ours}.`,
    `If it is this repository's report, set \`path-map\` to turn its paths into the repository's, as in \`${example}\`.`,
  );
}

/** A file of the same name, else of the same kind, else any. */
function similarFile(path: string, repository: Repository): string | undefined {
  const [namesake] = highest(repository.namesakes(fold(path)), (key) => sharedTail(key, fold(path)));
  if (namesake) return repository.filesAt(namesake)[0];
  const { paths, tracked } = repository.workspace;
  const extension = path.slice(path.lastIndexOf("."));
  return paths.find((other) => other.endsWith(extension)) ?? paths.find((other) => tracked.has(other));
}

export function noticesOn(survey: Survey, files: CoverageByPath): Notice[] {
  return [
    ...survey.notices,
    ...ambiguityNotices(survey),
    ...unresolvedNotices(survey, files),
    ...summaryNotices(survey, files),
  ];
}

/** An empty file, such as an `__init__.py`, loses nothing by finding no home. */
const hasData = ({ record }: Mention): boolean => record.lines.length > 0 || record.summary !== undefined;

function ambiguityNotices({ mentions }: Survey): Notice[] {
  const ambiguous = mentions.filter((mention) => mention.resolution.files.length > 1 && hasData(mention));
  const [first] = ambiguous;
  if (!first) return [];
  const others = new Set(ambiguous.map(({ record }) => record.path)).size - 1;
  const more = others > 0 ? `, like that of ${plural(others, "more path")}` : "";
  const message =
    `\`${first.record.path}\` in \`${first.report.path}\` fits ${quoted(first.resolution.files)} equally, ` +
    `so its coverage is left out${more}. Set \`path-map\`, or keep each report in its own package's folder.`;
  return [{ id: "ambiguous-paths", level: "warning", message }];
}

function unresolvedNotices({ mentions, repository }: Survey, files: CoverageByPath): Notice[] {
  const lost = mentions.filter(
    (mention) => mention.resolution.files.length === 0 && mention.resolution.by !== "dependency" && hasData(mention),
  );
  if (lost.length === 0) return [];
  const paths = new Set(lost.map(({ record }) => record.path));
  // Generated files are expected here. An unmeasured file of the same name suggests a real loss.
  const isSuspect = (path: string): boolean => {
    const [only, other] = repository.namesakes(fold(path));
    return only !== undefined && other === undefined && !repository.filesAt(only).some((file) => files.has(file));
  };
  const suspects = [...paths].filter(isSuspect);
  const message =
    `The repository has no file for ${plural(paths.size, "path")} in the reports: ${quoted([...suspects, ...paths])}. ` +
    "`testwarden coverage` shows why, and `path-map` can place them.";
  return [{ id: "unresolved-paths", level: suspects.length > 0 ? "warning" : "info", message }];
}

function summaryNotices({ mentions }: Survey, files: CoverageByPath): Notice[] {
  const bare = mentions.filter(
    (mention) => mention.record.summary && files.get(fileOf(mention) ?? "")?.lines() === null,
  );
  if (bare.length === 0) return [];
  const message =
    `Changed lines cannot be judged from ${quoted(bare.map(({ report }) => report.path))}, which gives no lines ` +
    `for ${plural(new Set(bare.map(fileOf)).size, "file")}. Have the tool write a full report, such as LCOV.`;
  return [{ id: "summary-only", level: "warning", message }];
}
