// Reports whose parts an index lists, as in the folder that PHPUnit's `--coverage-xml` writes.
import { dirname, join } from "node:path";
import { pathInside } from "../util/paths.js";
import { reportFileAt, statsOf } from "./locate/files.js";
import { type Report, readReport } from "./read.js";

/** Replaces each index with the parts that it lists. Other parts in its folder are from earlier runs, and are dropped. */
export async function followIndexes(reports: readonly Report[], root: string): Promise<Report[]> {
  const indexes = reports.filter(({ index }) => index);
  const isBelowIndex = ({ location }: Report): boolean =>
    indexes.some((index) => pathInside(dirname(index.location), location) !== null);
  const known = new Map(reports.map((report) => [report.location, report]));
  const followed = reports.filter((report) => !isBelowIndex(report));
  for (const { index, location, path, suite } of indexes) {
    const folder = dirname(location);
    const roots = index?.root ? [index.root] : [];
    for (const written of index?.parts ?? []) {
      const partLocation = join(folder, written.replaceAll("\\", "/"));
      if (pathInside(folder, partLocation) === null || !statsOf(partLocation)?.isFile()) continue;
      const part = known.get(partLocation) ?? (await readReport(reportFileAt(root, partLocation, suite)));
      followed.push({ ...part, listedIn: path, records: part.records.map((record) => ({ ...record, roots })) });
    }
  }
  return followed;
}
