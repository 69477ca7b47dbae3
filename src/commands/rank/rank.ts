// Where to test next across the project.
import type { Coverage, FileCoverage } from "../../coverage/model/coverage.js";
import { languageOf } from "../../languages/registry.js";
import type { Matcher } from "../../matching/model.js";
import { shareOf, sumCounts } from "../../model/percent.js";
import type { Workspace } from "../../model/workspace.js";
import { HEADER_BYTES, withHeader } from "../../roles/generated.js";
import type { Classify } from "../../roles/role.js";
import { compareText } from "../../util/text.js";
import type { RankedFile, Ranking, RankSettings } from "./model.js";
import { neverRan } from "./never-ran.js";
import { scoreOf } from "./score.js";

export interface RankInput {
  workspace: Workspace;
  coverage: Coverage;
  classify: Classify;
  matcher: Matcher;
  /** Whether a path is among those asked for. */
  isWanted(path: string): boolean;
}

export async function rankProject(input: RankInput, { weights, top, minLines }: RankSettings): Promise<Ranking> {
  const { coverage, classify } = input;
  const sources = [...coverage.files.values()].filter(({ path }) => classify(path).role === "source");
  const scored = sources
    .filter(({ totals }) => totals.lines.total >= minLines)
    .map((file) => ({ file, score: scoreOf(file.totals, weights) }))
    .filter(({ file, score }) => score > 0 && owesTests(file.path, input))
    .sort((a, b) => b.score - a.score || compareText(a.file.path, b.file.path));

  const files: RankedFile[] = [];
  for (const { file, score } of scored.slice(0, top)) files.push(await describe(file, score, input));

  const project = sumCounts(sources.map(({ totals }) => totals.lines));
  const listed = sumCounts(files.map(({ lines }) => lines));
  return {
    version: 1,
    weights,
    project: shareOf(project),
    projectIfCovered: shareOf({ covered: project.covered + listed.total - listed.covered, total: project.total }),
    files,
    omitted: scored.length - files.length,
    unmeasured: unmeasuredSources(sources, input),
    notices: [...coverage.notices],
  };
}

function owesTests(path: string, { workspace, classify, isWanted }: RankInput): boolean {
  if (!isWanted(path) || classify(path).role !== "source") return false;
  return withHeader(classify(path), workspace.read(path, HEADER_BYTES) ?? "").role === "source";
}

async function describe(file: FileCoverage, score: number, { workspace, matcher }: RankInput): Promise<RankedFile> {
  const { path, totals } = file;
  return {
    path,
    score: Math.round(score * 100) / 100,
    lines: shareOf(totals.lines),
    branches: shareOf(totals.branches),
    functions: shareOf(totals.functions),
    neverRan: await neverRan(file, workspace.read(path) ?? ""),
    suggestedTest: matcher.suggestTest(path),
  };
}

/** Many tools list only the files that a test loads, so the least tested of all may have no record. */
function unmeasuredSources(measured: readonly FileCoverage[], input: RankInput): string[] {
  const { workspace, coverage } = input;
  const families = new Set(measured.flatMap(({ path }) => languageOf(path)?.family ?? []));
  return workspace.paths
    .filter((path) => !coverage.files.has(path) && !coverage.ambiguous.has(path))
    .filter((path) => families.has(languageOf(path)?.family ?? "") && owesTests(path, input))
    .sort(compareText);
}
