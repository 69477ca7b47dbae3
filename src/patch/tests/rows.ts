// What became of the rows of a test's tables.
import { align } from "../../syntax/align.js";
import { groupBy } from "../../util/collections.js";
import type { Row, Unit } from "./model.js";
import type { PlacedUnit } from "./units.js";

export interface RowChanges {
  added: Row[];
  edited: [old: Row, fresh: Row][];
}

const valuesOf = ({ cells }: Row): string => cells.map(({ value }) => value).join();

/** A row is known by its label and its first cell: a name, or the input. */
const identityOf = ({ label, cells }: Row): string => `${label} ${cells[0]?.value}`;

export function compareRows(old: Unit | undefined, fresh: Unit): RowChanges {
  const [oldValues, newValues] = [new Set(old?.rows.map(valuesOf)), new Set(fresh.rows.map(valuesOf))];
  const olds = old?.rows.filter((row) => !newValues.has(valuesOf(row))) ?? [];
  const news = fresh.rows.filter((row) => !oldValues.has(valuesOf(row)));
  const { pairs, gaps } = align({ olds, news }, identityOf);
  return { added: gaps.flatMap((gap) => gap.news), edited: pairs };
}

/** The rows that a change adds to a file's tables, and the literals of those that were there. */
export interface FileRows {
  hasNewRows: boolean;
  newLiterals: ReadonlySet<string>;
  oldLiterals: ReadonlySet<string>;
}

/** By path. */
export function rowsByFile(
  news: readonly PlacedUnit[],
  formers: ReadonlyMap<PlacedUnit, PlacedUnit>,
): Map<string, FileRows> {
  return new Map(
    [...groupBy(news, ({ change }) => change.path)].map(([path, units]) => {
      const added = units.flatMap((unit) => compareRows(formers.get(unit), unit).added);
      const olds = units.flatMap((unit) => formers.get(unit)?.rows ?? []);
      const literalsOf = (rows: readonly Row[]): Set<string> => new Set(rows.flatMap(({ literals }) => literals));
      return [path, { hasNewRows: added.length > 0, newLiterals: literalsOf(added), oldLiterals: literalsOf(olds) }];
    }),
  );
}
