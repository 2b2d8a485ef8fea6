import type { Dataset } from '../dataset';
import type { Observed, TestDetails } from '../layouts/halves';

/** Details in memory can go to other threads, which then share the reading of the null. More than these are read again on demand. */
const MOST_DETAILS = 50_000;

/** Observed values with the names, positions and reported p-values of a table that lists the same tests in the same order. */
export function observedFrom(file: string, values: Float64Array, table: Dataset, isOpened: boolean): Observed {
  const names: string[] = [];
  const details: TestDetails[] | undefined = table.count <= MOST_DETAILS ? [] : undefined;
  table.read(0, table.count, ({ id, span, reported, effect, problem }) => {
    names.push(id);
    details?.push({ span, reported, effect, problem });
  });
  const { ownColumns, effectColumn } = table.info;
  return {
    file,
    values,
    names,
    details,
    ownColumns,
    effectColumn,
    records: details ? undefined : { read: (from, to, visit) => table.read(from, to, visit) },
    ownCells: (from, to) => table.ownCells(from, to),
    testAtLine: isOpened ? table.testAtLine?.bind(table) : undefined,
  };
}

/** The table's p-values are left for the study to judge against the null. */
export function withoutVerdicts(table: Dataset): Dataset {
  return {
    ...table,
    read: (from, to, visit) =>
      table.read(from, to, ({ reported, ...test }, index) =>
        visit(
          { ...test, reported: reported && { value: reported.value, column: reported.column, span: reported.span } },
          index,
        ),
      ),
  };
}
