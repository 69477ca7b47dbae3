// `testwarden rank`: where to test next across the project.
import { loadCoverage } from "../../coverage/load.js";
import type { Coverage, FileCoverage } from "../../coverage/model/coverage.js";
import { neverRan } from "../../coverage/never-ran.js";
import type { Git } from "../../git/git.js";
import type { Workspace } from "../../git/workspace.js";
import { parsedFamilyOf } from "../../languages/registry.js";
import type { Matcher } from "../../matching/matcher.js";
import { createMatcher } from "../../matching/matcher.js";
import { InputError } from "../../model/errors.js";
import { shareOf, sumCounts } from "../../model/percent.js";
import type { RankedFile, Ranking } from "../../model/queries.js";
import type { Share } from "../../model/result.js";
import type { Context } from "../../pipeline/context.js";
import { createRoles, withinScope } from "../../roles/classify.js";
import type { Classify } from "../../roles/conventions.js";
import { generatedAmong, headerOf } from "../../roles/generated.js";
import { topOf } from "../../util/collections.js";
import { isWithin } from "../../util/paths.js";
import { compareText } from "../../util/text.js";
import { openUneditedWorkspace } from "../../worktree/recover.js";
import { knownPath } from "../paths.js";
import type { RankSettings } from "./score.js";
import { scoreOf } from "./score.js";

const QUICK_WINS = { count: 3, maxLines: 100 };

/** @param paths The files or folders to rank. An empty list ranks all. */
export async function rankFiles(context: Context, paths: readonly string[], settings: RankSettings): Promise<Ranking> {
  const { git, cwd, scope, options } = context;
  const workspace = await openUneditedWorkspace(git);
  const wanted = paths.map((typed) => knownPath(context, workspace, typed, { id: "unknown-rank-path" }));
  const coverage = await loadCoverage(workspace, cwd, options);
  if (!coverage || coverage.reports.length === 0)
    throw new InputError(
      "nothing-to-rank",
      "Ranking needs a coverage report, and there is none.",
      "Run the tests with coverage, or name the report with `--coverage-file`.",
    );

  const { classify, focusedOn } = createRoles(workspace, options, coverage.files);
  const matcher = createMatcher(workspace, focusedOn([...coverage.files.keys()]), options);
  return rankProject({ git, workspace, coverage, classify: withinScope(classify, scope), matcher, wanted }, settings);
}

interface RankInput {
  git: Git;
  workspace: Workspace;
  coverage: Coverage;
  classify: Classify;
  matcher: Matcher;
  /** The files and folders that the user asked for. An empty list means all. */
  wanted: readonly string[];
}

const isWanted = (path: string, { wanted }: RankInput): boolean =>
  wanted.length === 0 || wanted.some((folder) => isWithin(folder, path));

async function rankProject(input: RankInput, { weights, top, minLines }: RankSettings): Promise<Ranking> {
  const { coverage, classify } = input;
  const generated = await generatedAmong([...coverage.files.keys()], classify, input);
  const sources = [...coverage.files.values()].filter(
    ({ path }) => classify(path).role === "source" && !generated.has(path),
  );
  const scored = sources
    .filter(({ totals }) => totals.lines.total >= minLines)
    .map((file) => ({ file, score: scoreOf(file.totals, weights) }))
    .filter(({ file, score }) => score > 0 && needsTests(file.path, input))
    .sort((a, b) => b.score - a.score || compareText(a.file.path, b.file.path));

  const describeAll = async (chosen: typeof scored): Promise<RankedFile[]> => {
    const described: RankedFile[] = [];
    for (const { file, score } of chosen) described.push(await describe(file, score, input));
    return described;
  };
  const missedIn = ({ totals: { lines } }: FileCoverage): number => lines.total - lines.covered;
  const small = scored.filter(({ file }) => file.totals.lines.total <= QUICK_WINS.maxLines && missedIn(file) > 0);
  const files = await describeAll(scored.slice(0, top));
  const project = sumCounts(sources.map(({ totals }) => totals.lines));
  const ifCovered = (chosen: readonly FileCoverage[]): Share =>
    shareOf({ ...project, covered: chosen.reduce((sum, file) => sum + missedIn(file), project.covered) });
  return {
    version: 1,
    weights,
    project: shareOf(project),
    projectIfCovered: ifCovered(scored.slice(0, top).map(({ file }) => file)),
    projectIfPathsCovered:
      input.wanted.length > 0 ? ifCovered(sources.filter(({ path }) => isWanted(path, input))) : null,
    files,
    quickWins: await describeAll(topOf(small, QUICK_WINS.count, ({ file }) => missedIn(file))),
    omitted: scored.length - files.length,
    unmeasured: unmeasuredSources(sources, input),
    notices: [...coverage.notices],
  };
}

function needsTests(path: string, input: RankInput): boolean {
  const { workspace, classify } = input;
  if (!isWanted(path, input) || classify(path).role !== "source") return false;
  return classify(path, [headerOf(workspace, path)]).role === "source";
}

async function describe(file: FileCoverage, score: number, { workspace, matcher }: RankInput): Promise<RankedFile> {
  const { path, totals } = file;
  return {
    path,
    score: Math.round(score * 100) / 100,
    lines: shareOf(totals.lines),
    branches: shareOf(totals.branches),
    functions: shareOf(totals.functions),
    neverRan: (await neverRan(path, workspace.read(path) ?? "", file)).map(({ name, line }) => ({ name, line })),
    partialLines: [...(file.lines()?.partial ?? [])],
    suggestedTest: matcher.suggestTest(path),
  };
}

/** Many coverage tools list only the files that a test loads, so the least tested files may be missing from the report. */
function unmeasuredSources(measured: readonly FileCoverage[], input: RankInput): string[] {
  const { workspace, coverage } = input;
  const families = new Set(measured.flatMap(({ path }) => parsedFamilyOf(path) ?? []));
  return workspace.paths
    .filter((path) => !coverage.files.has(path) && !coverage.ambiguous.has(path))
    .filter((path) => [...families].some((family) => family === parsedFamilyOf(path)) && needsTests(path, input))
    .sort(compareText);
}
