// What a reviewer should know of a run besides the verdicts on its files.
// A notice never blocks. One that means that this change may be untested therefore comes with a check that warns.
import { discoverRawData, trackedReportsIn } from "../coverage/locate/discover.js";
import type { Coverage } from "../coverage/model/coverage.js";
import { describeRawData } from "../coverage/read.js";
import { skippedNotice } from "../coverage/reports.js";
import { describeStale } from "../gates/file/gates.js";
import { type Caveat, findingKindOf, noticeOf } from "../gates/findings/notices.js";
import { expectationNotices } from "../gates/tests/expectations.js";
import { isCi } from "../model/events.js";
import { formatPercent } from "../model/percent.js";
import type { Check, Notice } from "../model/result.js";
import { thresholdsIn } from "../options/rules.js";
import { splitCommandLine } from "../options/runs-tests.js";
import type { SourceAnalysis } from "../patch/model.js";
import { NOT_INCLUDED } from "../roles/classify.js";
import { globList, globMatcher } from "../util/paths.js";
import { codeList } from "../util/text.js";
import { editedConfigs } from "./config-edit.js";
import type { Context } from "./context.js";
import type { Evidence } from "./evidence.js";

const FALLBACK_CAUSES: Record<NonNullable<SourceAnalysis["fallback"]>, string> = {
  "no-grammar": "there is no grammar for the language",
  "too-large": "the file is too large",
  "syntax-error": "the changed region does not parse",
};

export async function remarksOnRun(
  context: Context,
  evidence: Evidence,
): Promise<{ notices: Notice[]; checks: Check[] }> {
  const { coverage } = evidence;
  const remarks: Caveat[] = [
    ...context.notices,
    ...(coverage
      ? [...onReports(coverage, evidence), ...onAge(context, coverage, evidence)]
      : await noCoverage(context, evidence)),
    ...evidence.testMap.notices,
    ...onSettings(context, evidence),
    ...editedConfigs(context, evidence).map((path) => configEdited(context, path)),
    ...blindSpots(context, evidence),
    ...expectationNotices(evidence.expectations),
  ];
  return {
    notices: remarks.map(noticeOf),
    checks: remarks.flatMap((remark): Check[] => {
      const { hides, id: _id, level: _level, message, ...place } = remark;
      return hides ? [{ name: findingKindOf(remark), verdict: "warning", reason: message, ...place }] : [];
    }),
  };
}

/** The sources whose change needs a test. */
function changedCode({ sources }: Evidence): string[] {
  return sources.filter(({ analysis }) => analysis.kind === "code").map(({ change }) => change.path);
}

function onReports(coverage: Coverage, evidence: Evidence): Caveat[] {
  const changed = changedCode(evidence);
  const skipped = new Set(evidence.skippedReports.map((report) => skippedNotice(report).message));
  const concernsChange = ({ id, message }: Notice): boolean =>
    skipped.has(message) ||
    (id === "ambiguous-paths" && changed.some((path) => coverage.ambiguous.has(path))) ||
    (id === "unresolved-paths" && changed.some((path) => coverage.mayBeMisplaced(path))) ||
    (id === "summary-only" && changed.some((path) => coverage.files.get(path)?.lines() === null));
  const stale = evidence.sources.flatMap(({ change: { path }, analysis }): Caveat[] =>
    analysis.stale ? [{ id: "stale-report", level: "warning", message: describeStale(analysis.stale), path }] : [],
  );
  return [...coverage.notices.map((notice) => ({ ...notice, hides: concernsChange(notice) })), ...stale];
}

/** On a laptop, the report often predates the last edit. */
function onAge({ env }: Context, coverage: Coverage, evidence: Evidence): Caveat[] {
  // In CI a fresh checkout is newer than any report that an earlier job made.
  if (evidence.comparison.against !== "worktree" || isCi(env)) return [];
  const newestFor = (path: string): number => {
    const own = coverage.reports.length > 1 ? coverage.byReport(path).map(({ report }) => report) : [];
    return (own.length > 0 ? own : coverage.reports).reduce(
      (latest, { modifiedAt }) => Math.max(latest, modifiedAt),
      0,
    );
  };
  const edited = evidence.sources.filter(
    ({ change: { path }, analysis }) => !analysis.stale && evidence.editedAt(path) > newestFor(path),
  );
  if (edited.length === 0) return [];
  const names = codeList(edited.map(({ change }) => change.path));
  const message = `The coverage report is older than ${names}, so its lines may be wrong. Run the tests again.`;
  const hides = edited.some(({ analysis }) => analysis.kind === "code");
  return [{ id: "old-report", level: "warning", message, hides }];
}

async function noCoverage({ options, scope }: Context, evidence: Evidence): Promise<Caveat[]> {
  if (evidence.hasOnlyTestReports) {
    const message =
      "PHPUnit's XML lists only the lines that ran, so files are judged by their tests alone. Add `--coverage-clover`.";
    return [{ id: "no-coverage", level: "warning", message, hides: changedCode(evidence).length > 0 }];
  }
  if (options.coverageFile.length > 0) return [];
  const { workspace } = evidence;
  const [raw] = discoverRawData(workspace, scope);
  const conversion = raw && (await describeRawData(raw));
  const tracked = await trackedReportsIn(workspace, scope);
  const remedy =
    conversion ??
    (tracked.length > 0
      ? `Git tracks ${codeList(tracked)}, and such a report is taken only if \`coverage-file\` names it.`
      : "Run the tests with coverage first, name the report in `coverage-file`, or set that to `none`.");
  const message = `No coverage report was found, so files are judged by their tests alone. ${remedy}`;
  // Coverage was measured, and the verdict goes without it.
  const hides = (Boolean(conversion) || tracked.length > 0) && changedCode(evidence).length > 0;
  return [{ id: "no-coverage", level: "warning", message, hides }];
}

/** Settings that switch the gate off, most likely by mistake. */
function* onSettings({ options }: Context, evidence: Evidence): Generator<Caveat> {
  const { includePatterns, testCommand, testCommands } = options;
  // Other tools take a fraction.
  const tiny = thresholdsIn(options).filter(([, value]) => value > 0 && value < 1);
  for (const [name, value] of new Map(tiny))
    yield {
      id: "tiny-threshold",
      level: "warning",
      message: `\`${name}\` is a percentage, so it asks for only ${formatPercent(value)} of the lines.`,
      hides: changedCode(evidence).length > 0,
    };
  const paths = [...evidence.workspace.paths, ...evidence.roles.map(({ path }) => path)];
  const unmatched = (option: string, globs: readonly string[]): string | null => {
    const idle = globs.filter((glob) => !glob.startsWith("!") && !paths.some(globMatcher(glob)));
    if (idle.length === 0) return null;
    return `In \`${option}\`, ${codeList(idle)} matches no file of the repository. Paths start at its root.`;
  };

  const ofIncludes = unmatched("include-patterns", includePatterns);
  if (ofIncludes) {
    const hides = evidence.roles.some(({ why, status }) => why === NOT_INCLUDED.why && status !== "deleted");
    yield { id: "include-unmatched", level: "warning", message: ofIncludes, hides };
  }
  const served = testCommands.map((line) => splitCommandLine(line).glob);
  const ofCommands = unmatched("test-commands", served);
  if (ofCommands) {
    const hides = testCommand === null && !changedCode(evidence).every(globList(served));
    yield { id: "commands-unmatched", level: "warning", message: ofCommands, hides };
  }
}

function configEdited({ options }: Context, path: string): Caveat {
  const effect = options.configFrom === "base" ? " That takes effect once it is merged." : "";
  const message = `This change edits \`${path}\`, which sets the rules of this check.${effect}`;
  return { id: "config-edited", level: "warning", message, path };
}

/** What the run could not see, or chose not to. */
function* blindSpots({ options }: Context, evidence: Evidence): Generator<Caveat> {
  const { sources, roles, unreadable, workspace } = evidence;
  const isOutput = ({ path, status, role }: Evidence["roles"][number]): boolean =>
    status === "added" && !workspace.tracked.has(path) && role !== "source" && role !== "test";
  // A baseline is saved on the base itself.
  if (roles.every(isOutput) && options.saveBaseline === null)
    yield {
      id: "no-change",
      level: "warning",
      message: `Nothing ${roles.length > 0 ? "that git tracks " : ""}differs from the base. If that is unexpected, check \`base\`.`,
    };
  if (unreadable.length > 0)
    yield {
      id: "unreadable-source",
      level: "warning",
      message: `Not judged, being binary or over 32 MB: ${codeList(unreadable)}.`,
      hides: true,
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
