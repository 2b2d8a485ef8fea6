import type { FamilyWiseP } from '../../dataset';
import { type Input, openInput } from '../../decode/input';
import type { Table } from '../../decode/table';
import { InputError } from '../../errors';
import type { Precision } from '../../precision';
import { normalizeName } from '../../vocabulary/names';
import { namesFamilyWiseP } from '../../vocabulary/p-names';
import { holdsPlinkCounts } from '../p-values/plink-counts';
import { listedTests, type Parts, type TestDetails, type TestList, withRemarks } from '../parts';
import { dumpReproduces } from './plink-dump';
import { type PlinkRun, reportOfTable, runParts, siblingTables } from './plink-run';

/** Reports have four digits, and squaring doubles their error. */
export const REPORT_TOLERANCE = 2e-3;
export const GENOTYPIC_TEST = 'GENO_2DF';
/** Plain `--model` permutes the best of these three. */
const MODEL_TESTS = ['ALLELIC', 'DOM', 'REC'];

/** What PLINK may have permuted, by the column of its report from which it follows. */
const SCALES: readonly { column: string; label: string; of: (value: number) => number; rounding?: Precision }[] = [
  { column: 'chisq', label: 'CHISQ', of: (value) => value },
  { column: 't', label: 'T squared', of: (value) => value ** 2 },
  { column: 'stat', label: '|STAT|', of: Math.abs },
  // A logistic regression's statistics are full of ties, and squaring leaves three sure digits to find them by.
  { column: 'stat', label: 'STAT squared', of: (value) => value ** 2, rounding: { decimals: 12, digits: 3 } },
  { column: 'p', label: 'P', of: (value) => value },
];

export const agreesInPrint = (printed: number, exact: number): boolean =>
  Math.abs(printed - exact) <= REPORT_TOLERANCE * exact;

/** One of the statistics in a report that a run may have permuted. */
export interface ReportStatistic {
  /** The report's TEST, or '' where it has none. */
  readonly test: string;
  readonly values: Float64Array;
  readonly note: string;
  readonly rounding?: Precision;
  /** The variants, with these or other observed values. */
  readonly tests: (values: Float64Array) => TestList;
}

/** A report has one row per variant, or one for each of a variant's tests and covariates. */
function rowsByTest(table: Table, column: number): Map<string, number[]> {
  const rows = new Map<string, number[]>();
  table.forEachRow(0, table.rowCount, (row, index) => {
    const test = row.text(column);
    if (!rows.get(test)?.push(index)) rows.set(test, [index]);
  });
  return rows;
}

function testsOnRows(table: Table, rows: readonly number[], snp: number, values: Float64Array): TestList {
  const names: string[] = [];
  const details: TestDetails[] = [];
  table.forEachRow(0, table.rowCount, (row, index) => {
    if (rows[names.length] !== index) return;
    names.push(row.text(snp));
    if (table.hasSpans) details.push({ span: row.span(snp) });
  });
  const ownCells: TestList['ownCells'] = (from, to) => rows.slice(from, to).flatMap((row) => table.cells(row, row + 1));
  return { ...listedTests(table.name, { values, names, details }), ownColumns: table.header, ownCells };
}

/** Every statistic of an association report that is of the dump's kind. None for another kind of table. */
export function reportStatistics(report: Input, holdsPValues: boolean): ReportStatistic[] {
  const table = report.table();
  const keys = table?.header?.map(normalizeName) ?? [];
  const snp = keys.indexOf('snp');
  if (!table || snp < 0) return [];
  const byTest = rowsByTest(table, keys.indexOf('test'));
  return SCALES.filter(({ column }) => keys.includes(column) && (column === 'p') === holdsPValues).flatMap(
    ({ column, label, of, rounding }) => {
      const all = table.numberColumn(keys.indexOf(column)).map(of);
      const statistic = (test: string, rows: readonly number[]): ReportStatistic => ({
        test,
        rounding,
        values: Float64Array.from(rows, (row) => all[row]),
        note: `The observed values are ${label}${test && ` of ${test}`} from ${report.name}, which has four digits.`,
        tests: (values) => testsOnRows(table, rows, snp, values),
      });
      const isBetter = (row: number, best: number): boolean =>
        Number.isNaN(all[best]) || (holdsPValues ? all[row] < all[best] : all[row] > all[best]);
      const models = MODEL_TESTS.map((test) => byTest.get(test) ?? []);
      const bestRows = models[0].map((_, variant) =>
        models.map((rows) => rows[variant]).reduce((best, row) => (isBetter(row, best) ? row : best)),
      );
      return [
        ...[...byTest].map(([test, rows]) => statistic(test, rows)),
        ...(bestRows.length > 0 ? [statistic('the best model', bestRows)] : []),
      ];
    },
  );
}

export const fromAnotherRun = (run: PlinkRun, other: string, cause: string): InputError =>
  new InputError(`${run.name} is from another run than ${other}: ${cause}.`);

/** EMP2 of the .mperm table that belongs to a report. With `perm-count` it holds counts. */
async function familyWiseOf(report: Input, run: PlinkRun): Promise<FamilyWiseP | undefined> {
  const file = siblingTables(run, report).find((table) => reportOfTable(table) === report.path);
  const table = file === undefined ? undefined : (await openInput(file, report)).table();
  const column = table?.header?.findIndex(namesFamilyWiseP) ?? -1;
  if (!table || column < 0) return undefined;
  const values = table.numberColumn(column);
  return {
    column: `EMP2 of ${table.name}`,
    values: holdsPlinkCounts(values) ? values.map((count) => (count + 1) / (run.dump.permutations + 1)) : values,
  };
}

/**
 * A dump of maxima with the variants of a report, or nothing for another kind of table. The statistic is the one that gives
 * PLINK's own EMP2, or else the one whose extreme is the dump's first line.
 */
export async function bestWithReport(run: PlinkRun, report: Input): Promise<Parts | undefined> {
  const all = reportStatistics(report, run.holdsPValues);
  if (all.length === 0) return undefined;
  const own = await familyWiseOf(report, run);
  const [first] = run.dump.observed;
  const extremeOf = (values: Float64Array): number =>
    values.reduce(
      (most, value) => (Number.isNaN(most) || (run.holdsPValues ? value < most : value > most) ? value : most),
      NaN,
    );
  const givesOwn = ({ values }: ReportStatistic): boolean =>
    own?.values.length === values.length &&
    values.some(Number.isFinite) &&
    dumpReproduces(run, values, own.values, REPORT_TOLERANCE);
  const starting = all.filter(({ values }) => agreesInPrint(extremeOf(values), first));
  // After Fisher's test the first line is a mere 1, and after a genotypic model it is of another statistic.
  const unchecked = all.filter(({ test }) =>
    run.log?.isGenotypic ? test === GENOTYPIC_TEST : run.holdsPValues && first === 1 && all.length === 1,
  );
  const found = [...starting, ...all].find(givesOwn) ?? unchecked.at(0) ?? starting.at(0);
  if (!found) throw fromAnotherRun(run, report.name, 'its first line does not fit the statistics there');
  const parts = runParts(run, { ...found.tests(found.values), familyWiseP: () => own });
  return withRemarks({ ...parts, info: { ...parts.info, rounding: found.rounding } }, { notes: [found.note] });
}
