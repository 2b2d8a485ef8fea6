import { InputError } from '../errors';
import type { Halves, Observed } from '../layouts/halves';
import { openInput } from '../layouts/input';
import type { Input } from '../layouts/reader';
import { columnKey } from '../p-values/p-column';
import type { Row, Table } from '../text/table';
import { tableMatrix } from '../text/table-matrix';
import { describeRun, PLINK_TIE_RULE, type PlinkRun } from './plink-all';

const REPORTS = ['assoc', 'qassoc', 'assoc.fisher', 'assoc.linear', 'assoc.logistic'];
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

/** A report's statistics on the scale of the dump, whose first line must be their extreme. Nothing for another kind of table. */
export function statisticsOf(report: Input, run: PlinkRun): { observed: Observed; note: string } | undefined {
  const table = report.table();
  const keys = table?.header?.map(columnKey) ?? [];
  const scales = SCALES.filter(({ column }) => keys.includes(column) && (column === 'p') === run.holdsPValues);
  const snp = keys.indexOf('snp');
  if (!table || snp < 0 || scales.length === 0) return undefined;
  const rows = variantRows(table, keys);
  const [best] = run.dump.observed;
  for (const { column, label, of } of scales) {
    const values = Float64Array.from(mapRows(table, rows, (row) => of(row.number(keys.indexOf(column)) ?? NaN)));
    const extreme = values.reduce((most, value) => (Number.isNaN(most) || (run.holdsPValues ? value < most : value > most) ? value : most), NaN);
    if (!(Math.abs(extreme - best) <= TOLERANCE * best)) continue;
    const observed: Observed = {
      file: report.name,
      values,
      names: mapRows(table, rows, (row) => row.text(snp)),
      details: table.hasSpans ? mapRows(table, rows, (row) => ({ span: row.span(snp) })) : undefined,
      ownColumns: table.header,
      ownCells: (from, to) => rows.slice(from, to).flatMap((row) => table.cells(row, row + 1)),
    };
    return { observed, note: `The observed values are ${label} from ${report.name}, as printed to four digits.` };
  }
  throw new InputError(`${run.name} is from another run than ${report.name}: no statistic there has the extreme ${best}.`);
}

export function bestHalves(run: PlinkRun, statistics?: { observed: Observed; note: string }, warnings: readonly string[] = []): Halves {
  const info = describeRun(run);
  return {
    format: 'PLINK permutation maxima',
    observed: statistics?.observed,
    nulls: { ...tableMatrix(run.dump.table, { firstColumn: 1 }), testsIn: 'columns' },
    sharedNull: 'maxima',
    observedInNull: 'first',
    info: { ...info, notes: [...info.notes, ...statistics ? [statistics.note] : []], warnings: [...info.warnings, ...warnings], toolRule: PLINK_TIE_RULE },
  };
}

/** A .mperm.dump.best file, with the statistics of the report beside it. */
export async function readBestWithSiblings(run: PlinkRun, input: Input): Promise<Halves> {
  const warnings: string[] = [];
  for (const file of REPORTS.map((report) => `${run.prefix}.${report}`).filter((candidate) => input.files.exists(candidate))) {
    try {
      const statistics = statisticsOf(await openInput(file, input), run);
      if (statistics) return bestHalves(run, statistics);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      warnings.push(`${error.message} It was not used.`);
    }
  }
  const observed = { file: run.name, values: run.dump.observed, names: ['best variant'] };
  return bestHalves(run, { observed, note: 'Only the best variant is tested. Keep the run’s report beside this file to test them all.' }, warnings);
}
