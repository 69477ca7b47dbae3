// `testwarden coverage --format`: the merged coverage of the repository's files, for other tools to read.
import { loadCoverage } from "../coverage/load.js";
import type { FileCoverage } from "../coverage/model/coverage.js";
import { wholeFile } from "../git/line-diff.js";
import type { Workspace } from "../git/workspace.js";
import type { Lines } from "../model/result.js";
import { parseSource } from "../patch/source/analyse.js";
import { measureSource } from "../patch/source/measure.js";
import type { Context } from "../pipeline/context.js";
import type { ExportedFile } from "../report/export.js";
import { createRoles, withinScope } from "../roles/classify.js";
import { headerOf } from "../roles/generated.js";
import { isWithin } from "../util/paths.js";
import { compareText } from "../util/text.js";
import { openUneditedWorkspace } from "../worktree/recover.js";
import { nothingToShow } from "./coverage.js";
import { knownPath } from "./paths.js";

/** @param isCorrected Leaves out what a check would not count: files that are no sources, ignored lines, and lone braces. */
export async function exportCoverage(
  context: Context,
  typed: readonly string[],
  isCorrected: boolean,
): Promise<ExportedFile[]> {
  const { git, cwd, scope, options } = context;
  const workspace = await openUneditedWorkspace(git);
  const coverage = await loadCoverage(workspace, cwd, options);
  if (!coverage) throw nothingToShow();
  const wanted = typed.map((path) => knownPath(context, workspace, path, { id: "unknown-path" }));
  const classify = withinScope(createRoles(workspace, options, coverage.files).classify, scope);

  const files: ExportedFile[] = [];
  for (const file of [...coverage.files.values()].sort((a, b) => compareText(a.path, b.path))) {
    const { path } = file;
    if (wanted.length > 0 && !wanted.some((folder) => isWithin(folder, path))) continue;
    if (isCorrected && classify(path, [headerOf(workspace, path)]).role !== "source") continue;
    const lines = isCorrected ? await correctedLines(file, workspace) : file.lines();
    if (lines) files.push({ path, lines, branches: file.branches(), functions: file.functions() });
  }
  return files;
}

/** The reported lines that a check would count if the whole file were new. Lines that the report omits are not added. */
async function correctedLines(file: FileCoverage, workspace: Workspace): Promise<Lines | null> {
  const [{ path }, reported] = [file, file.lines()];
  const after = workspace.read(path) ?? "";
  const hunks = wholeFile({ before: "", after });
  const change = { path, oldPath: null, status: "added" as const, before: "", after, hunks };
  const { kind, measured } = measureSource(change, await parseSource(change), file);
  if (kind !== "code") return null;
  if (!measured || !reported) return reported;
  const listed = new Set([...reported.covered, ...reported.uncovered]);
  const only = (lines: readonly number[]): number[] => lines.filter((line) => listed.has(line));
  return { covered: only(measured.covered), uncovered: only(measured.uncovered), partial: only(measured.partial) };
}
