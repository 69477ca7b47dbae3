// What a reviewer should know of a run besides its verdicts.
import { trackedReportsIn } from "../coverage/locate/discover.js";
import { formatPercent } from "../model/percent.js";
import type { Notice } from "../model/result.js";
import type { SourceAnalysis } from "../patch/model.js";
import { codeList } from "../util/text.js";
import type { Context } from "./context.js";
import type { Evidence } from "./evidence.js";
import { ageNotices, staleNotices } from "./stale.js";

const FALLBACK_CAUSES: Record<NonNullable<SourceAnalysis["fallback"]>, string> = {
  "no-grammar": "there is no grammar for the language",
  "too-large": "the file is too large",
  "syntax-error": "the changed region does not parse",
};

export async function noticesOnRun(context: Context, evidence: Evidence): Promise<Notice[]> {
  const { coverage, sources } = evidence;
  const changes = sources.map(({ change }) => change);
  return [
    ...context.notices,
    ...(coverage ? [...coverage.notices, ...staleNotices(coverage, changes)] : await noCoverage(context, evidence)),
    ...oddThreshold(context),
    ...loosenings(context, evidence),
    ...blindSpots(context, evidence),
    ...(await ageNotices(context, evidence)),
  ];
}

async function noCoverage({ options, scope }: Context, { workspace }: Evidence): Promise<Notice[]> {
  if (options.coverageFile.length > 0) return [];
  const tracked = await trackedReportsIn(workspace, scope);
  const remedy =
    tracked.length > 0
      ? `Git tracks ${codeList(tracked)}, and such a report is taken only if \`coverage-file\` names it.`
      : "Run the tests with coverage first, name the report in `coverage-file`, or set that to `none`.";
  const message = `No coverage report was found, so files are judged by their tests alone. ${remedy}`;
  return [{ id: "no-coverage", level: "warning", message }];
}

/** Other tools take a fraction, which here would let nearly everything pass. */
function* oddThreshold({ options: { coverageThreshold } }: Context): Generator<Notice> {
  if (coverageThreshold > 0 && coverageThreshold < 1)
    yield {
      id: "tiny-threshold",
      level: "warning",
      message: `\`coverage-threshold\` is a percentage, so it asks for only ${formatPercent(coverageThreshold)} of the changed lines.`,
    };
}

/** The ways in which a change can ease its own gate. */
function* loosenings({ configPath }: Context, { workspace, sources, roles }: Evidence): Generator<Notice> {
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
      message: `This change edits \`.gitattributes\`, which exempts ${codeList(marked.map(({ path }) => path))} as generated or vendored.`,
    };
}

/** What the run could not see, or chose not to. */
function* blindSpots({ options }: Context, { sources, roles, unreadable }: Evidence): Generator<Notice> {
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
      message: `Not judged, being binary or over 32 MB: ${codeList(unreadable)}.`,
    };
  const generated = roles
    .filter(({ role, status }) => role === "generated" && status === "added")
    .map(({ path }) => path);
  if (generated.length > 0)
    yield {
      id: "new-generated",
      level: "info",
      message: `New, but not judged since a tool wrote it: ${codeList(generated)}.`,
    };
  for (const [fallback, cause] of Object.entries(FALLBACK_CAUSES)) {
    const paths = sources.filter(({ analysis }) => analysis.fallback === fallback).map(({ change }) => change.path);
    if (paths.length > 0)
      yield {
        id: "no-syntax",
        level: "info",
        message: `Judged by lines and not by syntax, since ${cause}: ${codeList(paths)}.`,
      };
  }
}
