// The ranking for a terminal.
import type { RankedFile, Ranking } from "../../commands/rank/rank.js";
import { formatPercent } from "../../model/percent.js";
import { logSafe, painter, table } from "../../util/terminal.js";
import { clip, listOf, plural } from "../../util/text.js";

export interface RankViewOptions {
  colour: boolean;
  /** Shorten no list. */
  verbose: boolean;
  /** A repository path as the user's terminal can open it. */
  displayPath(path: string): string;
}

const MAX_NAMES = 5;
const MAX_NAME_CHARACTERS = 60;

const MEASURES = [
  { key: "lines", title: "Lines" },
  { key: "branches", title: "Branches" },
  { key: "functions", title: "Functions" },
] as const;

export function renderRanking(ranking: Ranking, options: RankViewOptions): string {
  const { dim, yellow } = painter(options.colour);
  const notes = [
    ...describeUnmeasured(ranking, options).map((note) => dim(logSafe(note))),
    ...ranking.notices.map(({ level, message }) => (level === "warning" ? yellow : dim)(logSafe(message))),
  ];
  const paragraphs =
    ranking.files.length === 0
      ? [[`No file to rank. Project coverage is ${formatPercent(ranking.project.percent)}.`]]
      : [rows(ranking.files, options), footer(ranking)];
  return [...paragraphs, notes]
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join("\n"))
    .join("\n\n");
}

function rows(files: readonly RankedFile[], options: RankViewOptions): string[] {
  const { bold, dim } = painter(options.colour);
  const measures = MEASURES.filter(({ key }) => files.some((file) => file[key].total > 0));
  const titles = ["Score", ...measures.map(({ title }) => title), "Missed"];
  const figures = files.map((file) => [
    file.score.toFixed(1),
    ...measures.map(({ key }) => formatPercent(file[key].percent)),
    String(file.lines.total - file.lines.covered),
  ]);
  const [header = "", ...lines] = table([titles, ...figures], [...titles.keys()]);
  const indent = " ".repeat(header.length + 4);
  return [
    dim(`${header}  File`),
    ...files.flatMap((file, index) => [
      `${lines[index]}  ${bold(logSafe(options.displayPath(file.path)))}`,
      ...advice(file, options).map((line) => logSafe(indent + line)),
    ]),
  ];
}

function advice({ neverRan, suggestedTest }: RankedFile, options: RankViewOptions): string[] {
  const names = neverRan.map(({ name }) => clip(name, MAX_NAME_CHARACTERS));
  const test =
    suggestedTest && `${suggestedTest.exists ? "extend" : "create"} ${options.displayPath(suggestedTest.path)}`;
  return [...(names.length > 0 ? [`never ran: ${some(names, options)}`] : []), ...(test ? [test] : [])];
}

function footer({ files, omitted, project, projectIfCovered }: Ranking): string[] {
  const these = files.length === 1 ? "this file" : `these ${plural(files.length, "file")}`;
  const [now, then] = [project, projectIfCovered].map(({ percent }) => formatPercent(percent));
  return [
    now === then
      ? `Covering ${these} would leave the project at ${now} of lines.`
      : `Covering ${these} would take the project from ${now} to ${then} of lines.`,
    ...(omitted > 0 ? [`${plural(omitted, "more file has", "more files have")} gaps; raise --top to see them.`] : []),
  ];
}

function describeUnmeasured({ unmeasured }: Ranking, options: RankViewOptions): string[] {
  if (unmeasured.length === 0) return [];
  const paths = some(unmeasured.map(options.displayPath), options);
  return [`In no report, and so not ranked: ${paths}.`];
}

function some(items: readonly string[], { verbose }: RankViewOptions): string {
  return listOf(items, verbose ? items.length : MAX_NAMES);
}
