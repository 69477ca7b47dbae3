// Collects the problems with the reports, the options and the change that a reviewer should know about.
import { discoverRawData, trackedReportsIn } from "../coverage/locate/discover.js";
import { describeRawData } from "../coverage/read.js";
import type { Caveat } from "../gates/findings/notices.js";
import { describeConfigEdit, findEditedConfigs } from "../gates/loosening/config-edit.js";
import {
  describeUnreadableSources,
  findEmptyChange,
  findNewGeneratedFiles,
  findUnparsedSources,
} from "../gates/setup/not-judged.js";
import { findTinyThresholds, findUnmatchedGlobs } from "../gates/setup/options.js";
import {
  describeMissingReport,
  describeTestOnlyReports,
  findOldReports,
  findReportProblems,
} from "../gates/setup/reports.js";
import { expectationNotices } from "../gates/tests/expectations.js";
import { isCi } from "../model/events.js";
import type { Context } from "./context.js";
import type { Evidence } from "./evidence.js";

export async function collectCaveats(context: Context, evidence: Evidence): Promise<Caveat[]> {
  const { options, configPath } = context;
  const { changedPaths, sources, unreadable, expectations } = evidence.patch;
  const { workspace, classify } = evidence.repository;
  const editedConfigs = findEditedConfigs(changedPaths, [configPath, options.configFile]);
  return [
    ...context.notices,
    ...(await collectReportCaveats(context, evidence)),
    ...evidence.measured.testMap.notices,
    ...findTinyThresholds(options, sources),
    ...findUnmatchedGlobs(options, { repositoryPaths: workspace.paths, changedPaths, classify }),
    ...editedConfigs.map((path) => describeConfigEdit(path, options.configFrom)),
    // A run that saves a baseline is made on the base itself, so an empty change is expected.
    ...(options.saveBaseline === null ? findEmptyChange(changedPaths, workspace.tracked) : []),
    ...describeUnreadableSources(unreadable),
    ...findNewGeneratedFiles(changedPaths),
    ...findUnparsedSources(sources),
    ...expectationNotices(expectations),
  ];
}

async function collectReportCaveats(
  { options, scope, env }: Context,
  { comparison, patch: { sources }, repository: { workspace, editedAt }, measured }: Evidence,
): Promise<Caveat[]> {
  const { coverage, skippedReports, hasOnlyTestReports } = measured;
  if (coverage) {
    // File times mean nothing in CI, where a fresh checkout is newer than any report that an earlier job made.
    const isLocal = comparison.against === "worktree" && !isCi(env);
    return [
      ...findReportProblems(coverage, sources, skippedReports),
      ...(isLocal ? findOldReports(coverage, sources, editedAt) : []),
    ];
  }
  if (hasOnlyTestReports) return [describeTestOnlyReports(sources)];
  if (options.coverageFile.length > 0) return [];
  const [rawData] = discoverRawData(workspace, scope);
  const conversion = (rawData && (await describeRawData(rawData))) ?? null;
  const trackedReports = await trackedReportsIn(workspace, scope);
  return [describeMissingReport({ conversion, trackedReports }, sources)];
}
