import type { Dataset, TestReader } from '../dataset';
import type { Observed } from '../layouts/halves';

/** Observed values with the names, positions and reported p-values of a table that lists the same tests in the same order. */
export function observedFrom(file: string, values: Float64Array, table: Dataset, isOpened: boolean): Observed {
  const names: string[] = [];
  table.read(0, table.count, ({ id }) => names.push(id));
  const records: TestReader = { read: (from, to, visit) => table.read(from, to, visit) };
  const { ownColumns, effectColumn } = table.info;
  return {
    file, values, names, records, ownColumns, effectColumn,
    ownCells: (from, to) => table.ownCells(from, to),
    testAtLine: isOpened ? table.testAtLine?.bind(table) : undefined,
  };
}

/** The table's p-values are left for the study to judge against the null. */
export function withoutVerdicts(table: Dataset): Dataset {
  return {
    ...table,
    read: (from, to, visit) => table.read(from, to, ({ reported, ...test }, index) =>
      visit({ ...test, reported: reported && { value: reported.value, column: reported.column, span: reported.span } }, index)),
  };
}
