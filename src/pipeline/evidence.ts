// Everything that the gates judge by. The slow parts run side by side: git, the reports, the parser and the baseline.
import type { FoundBaseline } from "../baseline/snapshot.js";
import { loadCoverage } from "../coverage/load.js";
import type { Coverage } from "../coverage/model/coverage.js";
import type { Change, ChangedPath, Comparison, FileChange } from "../git/diff.js";
import type { Workspace } from "../git/workspace.js";
import { openWorkspace } from "../git/workspace.js";
import type { Matcher } from "../matching/matcher.js";
import { createMatcher } from "../matching/matcher.js";
import type { ChangedSource, ChangedTest } from "../patch/model.js";
import type { ParsedFile } from "../patch/parse-file.js";
import { startParser } from "../patch/parsers.js";
import { measureSource } from "../patch/source/measure.js";
import type { Classify, FileRole } from "../roles/conventions.js";
import { withHeader } from "../roles/generated.js";
import { inBackground } from "../util/promises.js";
import { findChange } from "./change.js";
import type { CheckRequest } from "./check.js";
import type { Context } from "./context.js";
import { type Roles, rolesIn } from "./roles.js";

export interface Evidence extends Patch, Roles {
  comparison: Comparison;
  workspace: Workspace;
  coverage: Coverage | null;
  matcher: Matcher;
  /** Null if none was sought. */
  baseline: FoundBaseline | null;
}

export async function gatherEvidence(context: Context, request: CheckRequest): Promise<Evidence> {
  const { git, cwd, options } = context;
  const opening = inBackground(openWorkspace(git));
  const loading = inBackground(loadCoverage({ root: git.root, opening }, cwd, options));
  const comparison = await request.findComparison();
  const seeking = inBackground(request.findBaseline?.() ?? null);
  const [change, workspace] = await Promise.all([findChange(context, comparison, opening), opening]);
  const parsing = inBackground(parseChange(change, rolesIn(context, workspace, null).classifyInScope));

  const coverage = await loading;
  const roles = rolesIn(context, workspace, coverage);
  const matcher = createMatcher(workspace, roles.classify, options);
  matcher.prepare(change.paths.map(({ path }) => path));
  const patch = await analysePatch(change, await parsing, roles.classifyInScope, coverage);
  return { ...patch, ...roles, comparison, workspace, coverage, matcher, baseline: await seeking };
}

export interface Patch {
  sources: ChangedSource[];
  changedTests: ChangedTest[];
  /** Every changed path, with the reason for its role. */
  roles: (ChangedPath & FileRole)[];
  /** Sources that are binary or too large to read. */
  unreadable: string[];
}

type Parsed = ParsedFile & { file: FileChange; finding: FileRole };

/** Each file arrives by itself, so that it can be measured while the next is parsed. */
type ParsedFiles = Map<string, Promise<Parsed>>;

/** Parses the changed sources and tests. This needs no coverage, so it can run while the reports are read. */
export async function parseChange(change: Change, classify: Classify): Promise<ParsedFiles> {
  const wanted = change.paths.filter(({ path }) => ["source", "test"].includes(classify(path).role));
  const parser = startParser(wanted.map(({ path }) => path));
  const parse = async (file: FileChange): Promise<Parsed> => {
    const finding = withHeaders(classify(file.path), file);
    const { role } = finding;
    return { ...(role === "source" || role === "test" ? await parser.ask({ file, role }) : {}), file, finding };
  };
  const parsed: ParsedFiles = new Map();
  try {
    for (const file of await change.read(wanted)) parsed.set(file.path, parse(file));
    return parsed;
  } finally {
    void Promise.allSettled(parsed.values()).then(() => parser.close());
  }
}

export async function analysePatch(
  change: Change,
  parsed: ParsedFiles,
  classify: Classify,
  coverage: Coverage | null,
): Promise<Patch> {
  // A file of an unknown language becomes a source only now, if a report measures it.
  const late = await parseChange({ ...change, paths: change.paths.filter(({ path }) => !parsed.has(path)) }, classify);
  const patch: Patch = { sources: [], changedTests: [], roles: [], unreadable: [] };
  for (const changed of change.paths) {
    const { path } = changed;
    const { file, finding = classify(path), source, test } = (await (parsed.get(path) ?? late.get(path))) ?? {};
    patch.roles.push({ ...changed, ...finding });
    if (file && test) patch.changedTests.push({ change: file, analysis: test });
    if (file && source)
      patch.sources.push({ change: file, analysis: measureSource(file, source, coverage?.files.get(path)) });
    if (!file && finding.role === "source") patch.unreadable.push(path);
  }
  return patch;
}

/** Both sides must carry the header, or a pasted comment would take any file past the gates. */
function withHeaders(finding: FileRole, { before, after }: FileChange): FileRole {
  const findings = [before, after].filter(Boolean).map((text) => withHeader(finding, text));
  return findings.find(({ role }) => role === "source") ?? findings[0] ?? finding;
}
