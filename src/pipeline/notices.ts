// What a reviewer should know of a run besides its verdicts.
import { staleNotices } from "../coverage/stale.js";
import type { SourceAnalysis } from "../patch/model.js";
import type { Project } from "../project.js";
import type { Notice } from "../result.js";
import { listOf } from "../text/words.js";
import type { Evidence } from "./evidence.js";

const FALLBACK_CAUSES: Record<NonNullable<SourceAnalysis["fallback"]>, string> = {
  "no-grammar": "there is no grammar for the language",
  "too-large": "the file is too large",
  "syntax-error": "the changed region does not parse",
};

const named = (paths: readonly string[]): string => listOf(paths.map((path) => `\`${path}\``));

export function runNotices(project: Project, evidence: Evidence): Notice[] {
  const { coverage, sources } = evidence;
  const changes = sources.map(({ change }) => change);
  return [
    ...project.notices,
    ...(coverage ? [...coverage.notices, ...staleNotices(coverage, changes)] : noCoverage(project)),
    ...loosenings(project, evidence),
    ...blindSpots(project, evidence),
  ];
}

function* noCoverage({ options }: Project): Generator<Notice> {
  if (options.coverageFile.length > 0) return;
  yield {
    id: "no-coverage",
    level: "warning",
    message:
      "No coverage report was found, so files are judged by their tests alone. Run the tests with coverage first, name the report in `coverage-file`, or set that to `none`.",
  };
}

/** The ways in which a change can ease its own gate. */
function* loosenings({ configPath }: Project, { workspace, sources, roles }: Evidence): Generator<Notice> {
  for (const { path, oldPath } of roles)
    if ([path, oldPath].some((name) => name && (name === configPath || /(?:^|\/)\.testwarden\.ya?ml$/.test(name))))
      yield {
        id: "config-edited",
        level: "warning",
        message: `This change edits \`${path}\`, which sets the rules of this check.`,
        path,
      };
  for (const { change, analysis } of sources)
    for (const { line, marker } of analysis.addedMarkers)
      yield {
        id: "marker-added",
        level: "warning",
        message: `This change adds \`${marker}\`, which exempts code from coverage.`,
        path: change.path,
        line,
      };
  const marked = roles.filter(({ path }) => /^(?:generated|vendored)$/.test(workspace.marks.get(path) ?? ""));
  if (marked.length > 0 && roles.some(({ path }) => /(?:^|\/)\.gitattributes$/.test(path)))
    yield {
      id: "attributes-edited",
      level: "warning",
      message: `This change edits \`.gitattributes\`, which exempts ${named(marked.map(({ path }) => path))} as generated or vendored.`,
    };
}

/** What the run could not see, or chose not to. */
function* blindSpots({ options }: Project, { sources, roles, unreadable }: Evidence): Generator<Notice> {
  // A baseline is saved on the base itself.
  if (roles.length === 0 && options.saveBaseline === null)
    yield {
      id: "no-change",
      level: "warning",
      message: "Nothing differs from the base. If that is unexpected, check `base`.",
    };
  if (unreadable.length > 0)
    yield {
      id: "unreadable-source",
      level: "warning",
      message: `Not judged, being binary or over 32 MB: ${named(unreadable)}.`,
    };
  const generated = roles
    .filter(({ role, status }) => role === "generated" && status === "added")
    .map(({ path }) => path);
  if (generated.length > 0)
    yield {
      id: "new-generated",
      level: "info",
      message: `New, but not judged since a tool wrote it: ${named(generated)}.`,
    };
  for (const [fallback, cause] of Object.entries(FALLBACK_CAUSES)) {
    const paths = sources.filter(({ analysis }) => analysis.fallback === fallback).map(({ change }) => change.path);
    if (paths.length > 0)
      yield {
        id: "no-syntax",
        level: "info",
        message: `Judged by lines and not by syntax, since ${cause}: ${named(paths)}.`,
      };
  }
}
