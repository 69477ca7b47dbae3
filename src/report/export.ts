// Coverage as LCOV and as Cobertura. We keep only whether something ran, so every count is 1 or 0.
import type { FunctionCoverage } from "../coverage/model/coverage.js";
import type { Count } from "../model/percent.js";
import { sumCounts } from "../model/percent.js";
import type { Lines } from "../model/result.js";
import { groupBy } from "../util/collections.js";
import { fileNameOf } from "../util/paths.js";
import { escapeHtml } from "./html/text.js";

export interface ExportedFile {
  path: string;
  lines: Lines;
  branches: ReadonlyMap<number, Count>;
  functions: readonly FunctionCoverage[];
}

interface Row {
  line: number;
  hits: number;
  branches: Count | undefined;
}

export const EXPORT_FORMATS = { lcov: toLcov, cobertura: toCobertura };

function rowsOf({ lines, branches }: ExportedFile): Row[] {
  const rows = (numbers: readonly number[], hits: number): Row[] =>
    numbers.map((line) => ({ line, hits, branches: branches.get(line) }));
  return [...rows(lines.covered, 1), ...rows(lines.uncovered, 0)].sort((a, b) => a.line - b.line);
}

const lineCount = (rows: readonly Row[]): Count => ({
  covered: rows.filter(({ hits }) => hits).length,
  total: rows.length,
});
const branchCount = (rows: readonly Row[]): Count => sumCounts(rows.flatMap(({ branches }) => branches ?? []));

/** LCOV has no escapes, so a name with a line break cannot be written. */
function toLcov(files: readonly ExportedFile[]): string {
  const records = files
    .filter(({ path }) => !/[\r\n]/.test(path))
    .flatMap((file) => {
      const rows = rowsOf(file);
      // A name may stand only once in a file.
      const functions = [
        ...groupBy(
          file.functions.filter(({ line }) => line !== null),
          ({ name }) => name.replace(/\s+/g, " "),
        ),
      ].flatMap(([name, same]) =>
        same.map((each) => ({ ...each, name: same.length > 1 ? `${name}@${each.line}` : name })),
      );
      const totals = (prefix: string, { covered, total }: Count): string[] => [
        `${prefix}F:${total}`,
        `${prefix}H:${covered}`,
      ];
      return [
        "TN:",
        `SF:${file.path}`,
        ...functions.map(({ line, name }) => `FN:${line},${name}`),
        ...functions.map(({ ran, name }) => `FNDA:${Number(ran)},${name}`),
        ...totals("FN", { covered: functions.filter(({ ran }) => ran).length, total: functions.length }),
        ...rows.flatMap(({ line, branches = { covered: 0, total: 0 } }) =>
          Array.from(
            { length: branches.total },
            (_, index) => `BRDA:${line},0,${index},${Number(index < branches.covered)}`,
          ),
        ),
        ...totals("BR", branchCount(rows)),
        ...rows.map(({ line, hits }) => `DA:${line},${hits}`),
        ...totals("L", lineCount(rows)),
        "end_of_record",
      ];
    });
  return `${records.join("\n")}\n`;
}

function toCobertura(files: readonly ExportedFile[]): string {
  const all = files.map((file) => ({ path: file.path, rows: rowsOf(file) }));
  const rate = ({ covered, total }: Count): string => (total === 0 ? 1 : covered / total).toFixed(4);
  const rates = (rows: readonly Row[]): string =>
    `line-rate="${rate(lineCount(rows))}" branch-rate="${rate(branchCount(rows))}" complexity="0"`;
  const lineOf = ({ line, hits, branches }: Row): string => {
    const conditions =
      branches && `${Math.floor((100 * branches.covered) / branches.total)}% (${branches.covered}/${branches.total})`;
    return `<line number="${line}" hits="${hits}" ${conditions ? `branch="true" condition-coverage="${conditions}"` : 'branch="false"'}/>`;
  };
  const packages = [...groupBy(all, ({ path }) => fileNameOf(path).folder)].flatMap(([folder, own]) => [
    `<package name="${escapeHtml(folder || ".")}" ${rates(own.flatMap(({ rows }) => rows))}><classes>`,
    ...own.flatMap(({ path, rows }) => [
      `<class name="${escapeHtml(fileNameOf(path).name)}" filename="${escapeHtml(path)}" ${rates(rows)}><methods/><lines>`,
      ...rows.map(lineOf),
      "</lines></class>",
    ]),
    "</classes></package>",
  ]);
  const rows = all.flatMap((file) => file.rows);
  const [lines, branches] = [lineCount(rows), branchCount(rows)];
  const counts = `lines-covered="${lines.covered}" lines-valid="${lines.total}" branches-covered="${branches.covered}" branches-valid="${branches.total}"`;
  const head = [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<coverage ${rates(rows)} ${counts} version="testwarden" timestamp="0">`,
  ];
  return [
    ...head,
    "<sources><source>.</source></sources>",
    "<packages>",
    ...packages,
    "</packages>",
    "</coverage>",
    "",
  ].join("\n");
}
