// The ranking for a terminal.
import { rankFiles } from "../../commands/rank/rank.js";
import { parseRankFlags } from "../../commands/rank/score.js";
import { formatPercent } from "../../model/percent.js";
import type { RankedFile, Ranking } from "../../model/queries.js";
import { logSafe, painter, table } from "../../util/terminal.js";
import { clip, listOf, plural } from "../../util/text.js";
import type { Style, View } from "../output.js";

const MAX_NAMES = 5;
const MAX_NAME_CHARACTERS = 60;

const MEASURES = [
  { key: "lines", title: "Lines" },
  { key: "branches", title: "Branches" },
  { key: "functions", title: "Functions" },
] as const;

export const show: View = async (context, { paths, flags }, output) => {
  const settings = parseRankFlags(flags);
  const top = output.verbose && flags.top === undefined ? Number.POSITIVE_INFINITY : settings.top;
  const ranking = await rankFiles(context, paths, { ...settings, top });
  if (output.json) output.printJson(ranking);
  else output.print(renderRanking(ranking, output));
  return 0;
};

export function renderRanking(ranking: Ranking, options: Style): string {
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

function rows(files: readonly RankedFile[], options: Style): string[] {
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

function advice({ lines, neverRan, partialLines = [], suggestedTest }: RankedFile, options: Style): string[] {
  const names = neverRan.map(({ name }) => clip(name, MAX_NAME_CHARACTERS));
  const branches = lines.covered === lines.total ? partialLines.map(String) : [];
  return [
    names.length > 0 && `never ran: ${some(names, options)}`,
    branches.length > 0 && `branch never taken: line${branches.length > 1 ? "s" : ""} ${some(branches, options)}`,
    suggestedTest && `${suggestedTest.exists ? "extend" : "create"} ${options.displayPath(suggestedTest.path)}`,
  ].flatMap((line) => line || []);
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

function describeUnmeasured({ unmeasured }: Ranking, options: Style): string[] {
  if (unmeasured.length === 0) return [];
  const paths = some(unmeasured.map(options.displayPath), options);
  return [`In no report, and so not ranked: ${paths}.`];
}

function some(items: readonly string[], { verbose }: Style): string {
  return listOf(items, verbose ? items.length : MAX_NAMES);
}
