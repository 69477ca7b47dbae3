// Gathers everything that the gates judge by: the change, the reports, the roles and the baseline.
import type { FoundBaseline } from "../baseline/snapshot.js";
import { loadCoverage } from "../coverage/load.js";
import type { Coverage } from "../coverage/model/coverage.js";
import type { Change, ChangedPath, Comparison, FileChange } from "../git/diff.js";
import type { Workspace } from "../git/workspace.js";
import { openWorkspace } from "../git/workspace.js";
import type { Matcher } from "../matching/matcher.js";
import { createMatcher } from "../matching/matcher.js";
import type { ChangedSource, ChangedTest } from "../patch/model.js";
import type { ParsedFile, ParseJob } from "../patch/parse-file.js";
import { parseFiles } from "../patch/parse-file.js";
import { measureSource } from "../patch/source/measure.js";
import { createClassifier, withinScope } from "../roles/classify.js";
import type { Classify, FileRole, Role } from "../roles/conventions.js";
import { findChange } from "./change.js";
import type { Context } from "./context.js";

export interface CheckRequest {
  comparison: Comparison;
  /** Runs while the other evidence is gathered. Without it, no baseline is sought. */
  findBaseline?(): Promise<FoundBaseline>;
  /** The pull request's labels. */
  labels?: readonly string[];
}

interface Patch {
  sources: ChangedSource[];
  changedTests: ChangedTest[];
  /** Every changed path, with the reason for its role. */
  roles: (ChangedPath & FileRole)[];
  /** Sources that are binary or too large to read. */
  unreadable: string[];
}

export interface Evidence extends Patch {
  comparison: Comparison;
  workspace: Workspace;
  coverage: Coverage | null;
  /** Within `working-directory`. */
  classify: Classify;
  matcher: Matcher;
  /** Null if none was sought. */
  baseline: FoundBaseline | null;
}

export async function gatherEvidence(context: Context, request: CheckRequest): Promise<Evidence> {
  const [local, baseline] = await Promise.all([readLocal(context, request.comparison), request.findBaseline?.()]);
  return { ...local, baseline: baseline ?? null };
}

async function readLocal(context: Context, comparison: Comparison): Promise<Omit<Evidence, "baseline">> {
  const { git, cwd, scope, options } = context;
  const workspace = await openWorkspace(git);
  const change = await findChange(context, comparison, workspace);
  const files = await readChangedFiles(change, withinScope(createClassifier(workspace, options), scope));
  // Parsing and reading the reports are the slow parts, so they run side by side.
  const [parsed, coverage] = await Promise.all([parseAll(files), loadCoverage(workspace, cwd, options)]);
  const anywhere = createClassifier(workspace, options, coverage?.files);
  const classify = withinScope(anywhere, scope);
  const patch = measurePatch(await parseAll(await readChangedFiles(change, classify, parsed)), coverage);
  return { ...patch, comparison, workspace, coverage, classify, matcher: createMatcher(workspace, anywhere, options) };
}

/** A changed path with its role and, if it is a readable source or test, its texts and their analysis. */
type ChangedFile = ParsedFile & { changed: ChangedPath & FileRole; file?: FileChange };

/** @param earlier A result under other roles: the reports can make a file a source. What still holds is kept. */
async function readChangedFiles(
  change: Change,
  classify: Classify,
  earlier: readonly ChangedFile[] = [],
): Promise<ChangedFile[]> {
  const known = new Map(earlier.map((parsed) => [parsed.changed.path, parsed]));
  const unread = change.paths.filter(({ path }) => isParsed(classify(path).role) && !known.get(path)?.file);
  const read = new Map((await change.read(unread)).map((file) => [file.path, file]));
  return change.paths.map((changed): ChangedFile => {
    const before = known.get(changed.path);
    const file = before?.file ?? read.get(changed.path);
    const role = classify(changed.path, file && [file.before, file.after]);
    return { ...(before?.changed.role === role.role && before), changed: { ...changed, ...role }, file };
  });
}

/** Parses the sources and tests that are not parsed yet. */
async function parseAll(all: readonly ChangedFile[]): Promise<ChangedFile[]> {
  const jobs = all.flatMap(({ file, changed: { role }, source, test }): ParseJob[] =>
    file && isParsed(role) && !source && !test ? [{ file, role }] : [],
  );
  const answers = await parseFiles(jobs);
  const byFile = new Map<FileChange | undefined, ParsedFile | undefined>(
    jobs.map(({ file }, at) => [file, answers[at]]),
  );
  return all.map((parsed) => ({ ...parsed, ...byFile.get(parsed.file) }));
}

function measurePatch(parsed: readonly ChangedFile[], coverage: Coverage | null): Patch {
  const patch: Patch = { sources: [], changedTests: [], roles: parsed.map(({ changed }) => changed), unreadable: [] };
  for (const { changed, file, source, test } of parsed) {
    const report = coverage?.files.get(changed.path);
    if (file && source) patch.sources.push({ change: file, analysis: measureSource(file, source, report) });
    if (file && test) patch.changedTests.push({ change: file, analysis: test });
    if (!file && changed.role === "source") patch.unreadable.push(changed.path);
  }
  return patch;
}

const isParsed = (role: Role): role is ParseJob["role"] => role === "source" || role === "test";
