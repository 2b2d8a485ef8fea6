import { InputError } from '../errors';
import type { Observed } from '../layouts/halves';
import type { Input } from '../layouts/reader';
import { columnKey } from '../p-values/p-column';
import type { Row, Table } from '../text/table';
import type { PlinkRun } from './plink-all';

/** Reports have four digits, and squaring doubles their error. */
const TOLERANCE = 2e-3;

/** What PLINK may have permuted, by the column of its report from which it follows. */
const SCALES: readonly { column: string; label: string; of: (value: number) => number }[] = [
  { column: 'chisq', label: 'CHISQ', of: (value) => value },
  { column: 't', label: 'T squared', of: (value) => value ** 2 },
  { column: 'stat', label: '|STAT|', of: Math.abs },
  { column: 'stat', label: 'STAT squared', of: (value) => value ** 2 },
  { column: 'p', label: 'P', of: (value) => value },
];

/** A regression's report has further lines for each covariate, which were not permuted. */
function variantRows(table: Table, keys: readonly string[]): number[] {
  const test = keys.indexOf('test');
  const rows: number[] = [];
  table.forEachRow(0, table.rowCount, (row, index) => {
    if (test < 0 || row.text(test) === table.sample[0][test]) rows.push(index);
  });
  return rows;
}

function mapRows<T>(table: Table, rows: readonly number[], read: (row: Row) => T): T[] {
  const results: T[] = [];
  table.forEachRow(0, table.rowCount, (row, index) => {
    if (rows[results.length] === index) results.push(read(row));
  });
  return results;
}

export const agreesInPrint = (printed: number, exact: number): boolean =>
  Math.abs(printed - exact) <= TOLERANCE * exact;

export interface ReportStatistics {
  readonly observed: Observed;
  readonly note: string;
}

/**
 * The variants of an association report, or nothing for another kind of table.
 * `adopt` is offered the statistics on each possible scale, and returns the observed values once they fit the dump.
 */
export function readReport(
  report: Input,
  run: PlinkRun,
  adopt: (values: Float64Array) => Float64Array | undefined,
): ReportStatistics | undefined {
  const table = report.table();
  const keys = table?.header?.map(columnKey) ?? [];
  const scales = SCALES.filter(({ column }) => keys.includes(column) && (column === 'p') === run.holdsPValues);
  const snp = keys.indexOf('snp');
  if (!table || snp < 0 || scales.length === 0) return undefined;
  const rows = variantRows(table, keys);
  for (const { column, label, of } of scales) {
    const values = adopt(Float64Array.from(mapRows(table, rows, (row) => of(row.number(keys.indexOf(column)) ?? NaN))));
    if (!values) continue;
    const observed: Observed = {
      file: report.name,
      values,
      names: mapRows(table, rows, (row) => row.text(snp)),
      details: table.hasSpans ? mapRows(table, rows, (row) => ({ span: row.span(snp) })) : undefined,
      ownColumns: table.header,
      ownCells: (from, to) => rows.slice(from, to).flatMap((row) => table.cells(row, row + 1)),
    };
    return { observed, note: `The observed values are ${label} from ${report.name}, which has four digits.` };
  }
  throw new InputError(
    `${run.name} is from another run than ${report.name}: its first line does not fit the statistics there.`,
  );
}
