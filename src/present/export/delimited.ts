import { InputError } from '../../formats/errors';
import { type Analysis, resultsOf } from '../../study/results/types';
import { textCell, valueCell } from '../inert-text';
import { summarize } from '../summary/summary';
import { describeSettings, isWholeFamily } from '../wording/study';
import { type ExportedTest, toRecord } from './exported-test';

type Column = keyof ExportedTest;

const REFIT_COLUMNS: readonly Column[] = ['refitted', 'refitSettings', 'pDefault', 'log10PDefault'];

const COMPUTED_COLUMNS: readonly Column[] = ['log10PLow', 'log10PHigh', 'log10PFitted'];

const P_COLUMNS = ['p', 'log10P', 'pAdjusted'] as const;
const FRAGILE_COLUMNS: readonly Column[] = [
  'id',
  'permutations',
  'permutationsNeeded',
  ...P_COLUMNS,
  'log10PUpper',
  ...REFIT_COLUMNS,
  'pUpper',
  'nearMiss',
];
/** These keep their names whatever the user's columns are called. */
const REPORT_COLUMNS: readonly Column[] = ['reportP', 'reportIsBound', 'reportPAdjusted', 'reportSentence'];

const withFile = ({ study }: Analysis, columns: readonly Column[]): readonly Column[] =>
  isWholeFamily(study) ? ['file', ...columns] : columns;

function recordCells(record: ExportedTest, columns: readonly Column[]): string[] {
  return columns.map((column) => {
    const value = record[column] ?? null;
    return valueCell(typeof value === 'object' && value !== null ? describeSettings(value) : value);
  });
}

const nameKey = (name: string): string => name.trim().toLowerCase();

const freeName = (name: string, taken: readonly string[], prefix: string): string =>
  taken.some((other) => nameKey(other) === nameKey(name)) ? freeName(prefix + name, taken, prefix) : name;

/** An export that is analysed again has the columns to report already. Those are then the ones to give way. */
function headerOf(ownColumns: readonly string[], columns: readonly Column[]): string[] {
  const isReport = (name: string): boolean => REPORT_COLUMNS.some((column) => nameKey(column) === nameKey(name));
  return [
    ...ownColumns.map((name) => (isReport(name) ? freeName(name, ownColumns, 'earlier_') : name)),
    ...columns.map((column) => (isReport(column) ? column : freeName(column, ownColumns, 'permlens_'))),
  ];
}

/** With the tests' names, unless the user's own columns have them. */
function briefColumns({ tests }: Analysis, firstRows: readonly string[][]): Column[] {
  const hasNames = firstRows.at(0)?.some((_, at) => firstRows.every((cells, index) => cells[at] === tests.ids[index]));
  return [...(hasNames ? [] : ['id' as const]), ...REPORT_COLUMNS, 'grade'];
}

/** The file's own `id` and `observed` columns are usually the very ones that we would add. */
function repeatsOwnColumn(analysis: Analysis, column: Column, firstRows: readonly string[][]): boolean {
  const at = analysis.study.info.ownColumns.indexOf(column);
  if (at < 0 || (column !== 'id' && column !== 'observed')) return false;
  return firstRows.every((cells, index) => {
    const { id, observed } = analysis.result(index);
    return column === 'id' ? cells[at] === id : Number.isNaN(observed) || Number(cells[at]) === observed;
  });
}

/** The user's own columns, then ours. */
export function* exportDelimited(
  analysis: Analysis,
  separator: ',' | '\t',
  isBrief: boolean = false,
): Iterable<string> {
  const { dataset } = analysis;
  const { ownColumns } = analysis.study.info;
  const ownBatch = (from: number): string[][] => {
    if (ownColumns.length === 0) return [];
    const rows = dataset.ownCells(from, Math.min(dataset.count, from + dataset.batchSize));
    // Else rows of the file's next version could stand beside this version's p-values.
    analysis.assertUnchanged();
    return rows;
  };
  const firstRows = ownBatch(0);
  const unused = ['file', ...(summarize(analysis).counts.computed > 0 ? [] : COMPUTED_COLUMNS)];
  const ours = (Object.keys(toRecord(analysis.result(0), summarize(analysis))) as Column[]).filter(
    (key) => !unused.includes(key),
  );
  const columns = withFile(analysis, isBrief ? briefColumns(analysis, firstRows) : ours).filter(
    (column) => !repeatsOwnColumn(analysis, column, firstRows),
  );
  yield `${headerOf(ownColumns, columns).map(textCell).join(separator)}\n`;

  for (let from = 0; from < dataset.count; from += dataset.batchSize) {
    const rows = from === 0 ? firstRows : ownBatch(from);
    for (let index = from; index < Math.min(dataset.count, from + dataset.batchSize); index++) {
      // A short row is padded, so that our values stay under their headers.
      const own = ownColumns.map((_, at) => textCell(rows[index - from]?.[at] ?? ''));
      yield `${own.concat(recordCells(toRecord(analysis.result(index), summarize(analysis)), columns)).join(separator)}\n`;
    }
  }
}

/** The tests to run again, as CSV: the fragile ones and the near misses. */
export function* exportFragile(analysis: Analysis): Iterable<string> {
  const { hasCalls, settings } = analysis.study;
  // Without bounds the list would be empty, which reads as "nothing is fragile".
  if (!hasCalls)
    throw new InputError('Fragile tests can only be found with the permuted statistics, and this file holds none.');
  if (!settings.bounds)
    throw new InputError('Fragile tests can only be found with upper bounds: turn on the option --bounds.');
  const columns = withFile(analysis, FRAGILE_COLUMNS);
  yield `${columns.join(',')}\n`;
  for (const test of resultsOf(analysis))
    if (test.fragility) yield `${recordCells(toRecord(test, summarize(analysis)), columns).join(',')}\n`;
}
