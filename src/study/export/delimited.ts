import { InputError } from '../../formats/errors';
import { describeSettings, isWholeFamily } from '../describe';
import type { Analysis } from '../types';
import { textCell, valueCell } from './delimited-cell';
import { type ExportedTest, toRecord } from './exported-test';

type Column = keyof ExportedTest;

const REFIT_COLUMNS: readonly Column[] = ['refitted', 'refitSettings', 'pDefault', 'log10PDefault'];

export const EXPORT_COLUMNS: readonly Column[] = [
  'id',
  'observed',
  'permutations',
  'pEmpirical',
  'p',
  'log10P',
  'pAdjusted',
  'log10PAdjusted',
  'method',
  'status',
  'threshold',
  'exceedances',
  'shape',
  'scale',
  'epsilon',
  'constraintActive',
  'pUnconstrained',
  'log10PUpper',
  'pReported',
  'pIsBound',
  'significant',
  'grade',
  'permutationsNeeded',
  ...REFIT_COLUMNS,
  'atFloor',
  'pUpper',
  'assumedSampleSize',
];

const COMPUTED_COLUMNS: readonly Column[] = ['log10PLow', 'log10PHigh', 'log10PFitted'];

const FRAGILE_COLUMNS: readonly Column[] = [
  'id',
  'permutations',
  'permutationsNeeded',
  'p',
  'log10P',
  'pAdjusted',
  'log10PUpper',
  ...REFIT_COLUMNS,
  'pUpper',
];

const withFile = ({ summary }: Analysis, columns: readonly Column[]): readonly Column[] =>
  isWholeFamily(summary) ? ['file', ...columns] : columns;

function recordCells(record: ExportedTest, columns: readonly Column[]): string[] {
  return columns.map((column) => {
    const value = record[column] ?? null;
    return valueCell(typeof value === 'object' && value !== null ? describeSettings(value) : value);
  });
}

const nameKey = (name: string): string => name.trim().toLowerCase();

function freeName(name: string, taken: ReadonlySet<string>): string {
  return taken.has(nameKey(name)) ? freeName(`permlens_${name}`, taken) : name;
}

/** The file's own `id` and `observed` columns are usually the very ones that we would add. */
function repeatsOwnColumn(analysis: Analysis, column: Column, firstRows: readonly string[][]): boolean {
  const at = analysis.summary.info.ownColumns.indexOf(column);
  if (at < 0 || (column !== 'id' && column !== 'observed')) return false;
  return firstRows.every((cells, index) => {
    const { id, observed } = analysis.result(index);
    return column === 'id' ? cells[at] === id : Number.isNaN(observed) || Number(cells[at]) === observed;
  });
}

/** The user's own columns, then ours. */
export function* exportDelimited(analysis: Analysis, separator: ',' | '\t'): Iterable<string> {
  const { dataset } = analysis;
  const { ownColumns } = analysis.summary.info;
  const ownBatch = (from: number): string[][] => {
    if (ownColumns.length === 0) return [];
    const rows = dataset.ownCells(from, Math.min(dataset.count, from + dataset.batchSize));
    // Else rows of the file's next version could stand beside this version's p-values.
    analysis.assertUnchanged();
    return rows;
  };
  const firstRows = ownBatch(0);
  const ours = analysis.summary.counts.computed > 0 ? [...EXPORT_COLUMNS, ...COMPUTED_COLUMNS] : EXPORT_COLUMNS;
  const columns = withFile(analysis, ours).filter((column) => !repeatsOwnColumn(analysis, column, firstRows));
  const taken = new Set(ownColumns.map(nameKey));
  yield `${[...ownColumns, ...columns.map((column) => freeName(column, taken))].map(textCell).join(separator)}\n`;

  for (let from = 0; from < dataset.count; from += dataset.batchSize) {
    const rows = from === 0 ? firstRows : ownBatch(from);
    for (let index = from; index < Math.min(dataset.count, from + dataset.batchSize); index++) {
      // A short row is padded, so that our values stay under their headers.
      const own = ownColumns.map((_, at) => textCell(rows[index - from]?.[at] ?? ''));
      yield `${own.concat(recordCells(toRecord(analysis.result(index)), columns)).join(separator)}\n`;
    }
  }
}

/** The tests to run again, as CSV. */
export function* exportFragile(analysis: Analysis): Iterable<string> {
  const { info, settings } = analysis.summary;
  // Without bounds the list would be empty, which reads as "nothing is fragile".
  if (!info.hasNull)
    throw new InputError('Fragile tests can only be found with the permuted statistics, and this file holds none.');
  if (!settings.bounds)
    throw new InputError('Fragile tests can only be found with upper bounds: turn on the option --bounds.');
  const columns = withFile(analysis, FRAGILE_COLUMNS);
  yield `${columns.join(',')}\n`;
  for (let index = 0; index < analysis.dataset.count; index++) {
    const test = analysis.result(index);
    if (test.grade === 'fragile') yield `${recordCells(toRecord(test), columns).join(',')}\n`;
  }
}
