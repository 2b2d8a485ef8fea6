import path from 'node:path';
import type { Dataset, DatasetInfo } from '../dataset';
import { InputError } from '../errors';
import type { Halves, Observed } from '../layouts/halves';
import { openInput } from '../layouts/input';
import type { Input } from '../layouts/reader';
import { findProfile } from '../p-values/find-layout';
import { PLINK } from '../p-values/profiles/genetics';
import { readPValueTable } from '../p-values/read-p-values';
import { tableMatrix } from '../text/table-matrix';
import { PLINK_DUMP } from './file-names';
import { observedFrom, withoutVerdicts } from './observed-from';
import { liesWithinUnitRange, openDump, type PlinkDump, reproduces } from './plink-dump';
import { type PlinkLog, readPlinkLog } from './plink-log';
import { beside } from './siblings';

export const USUAL_REPORTS = ['assoc', 'qassoc', 'assoc.fisher', 'assoc.linear', 'assoc.logistic'];

export const PLINK_TIE_RULE =
  'PLINK counts a permuted statistic that ties with the observed one as half. ' +
  'The empirical p here counts it in full, so it can be larger.';

/** A dump with what its log says. */
export interface PlinkRun {
  readonly name: string;
  readonly prefix: string;
  readonly dump: PlinkDump;
  readonly log?: PlinkLog;
  readonly holdsPValues: boolean;
}

export function openRun(input: Input): PlinkRun {
  const prefix = beside(input.path, PLINK_DUMP.exec(input.name)?.[1] ?? input.name);
  const dump = openDump(input);
  const found = readPlinkLog(input.files, prefix);
  const log = found?.dumped === undefined ? undefined : found;
  // PLINK 1.07 logs only "statistics".
  const namesStatistic = log !== undefined && log.dumped !== 'statistics';
  const holdsPValues = liesWithinUnitRange(dump) && (!namesStatistic || log.dumped === 'p-values');
  return { name: input.name, prefix, dump, log, holdsPValues };
}

export function describeRun({
  name,
  dump,
  log,
  holdsPValues,
}: PlinkRun): Required<Pick<DatasetInfo, 'implied' | 'notes' | 'warnings'>> {
  const meaning = holdsPValues ? 'p-values, where smaller is more extreme' : 'statistics, where larger is more extreme';
  const isShort = log?.permutations !== undefined && log.permutations !== dump.permutations;
  return {
    implied: { alternative: 'greater', statistic: holdsPValues ? 'p-value' : 'statistic', sampleSize: log?.sampleSize },
    notes: [
      `${name} holds ${meaning} (${log ? `${log.name}: ${log.dumped}` : 'judged by their range, for want of a log'}).`,
    ],
    warnings: isShort
      ? [`${name} has ${dump.permutations} permutations, but ${log.name} speaks of ${log.permutations}.`]
      : [],
  };
}

/** The tests of a .mperm table, or nothing for any other file. */
export function readPermutationTable(input: Input): Dataset | undefined {
  const table = input.table();
  return table?.header && findProfile(table.header) === PLINK ? readPValueTable(table, input) : undefined;
}

/** The dump has no names, so they come from the table by position. Throws unless both are from one run. */
export function namedBy(run: PlinkRun, table: Dataset, tableName: string, isOpened: boolean): Observed {
  const { dump } = run;
  const mismatch = (cause: string): InputError =>
    new InputError(`${run.name} is from another run than ${tableName}: ${cause}.`);
  if (table.count !== dump.observed.length)
    throw mismatch(`it has ${dump.observed.length} variants, not ${table.count}`);
  const reported: number[] = [];
  table.read(0, dump.sample.length, (test) => reported.push(test.reported?.value ?? NaN));
  if (!reproduces(dump, reported, run.holdsPValues))
    throw mismatch('its permutations do not give the p-values in EMP1');
  return observedFrom(tableName, dump.observed, withoutVerdicts(table), isOpened);
}

export function dumpHalves(run: PlinkRun, observed?: Observed, warnings: readonly string[] = []): Halves {
  const info = describeRun(run);
  return {
    format: 'PLINK permutation dump',
    observed,
    nulls: { ...tableMatrix(run.dump.table, { firstColumn: 1 }), testsIn: 'columns' },
    observedInNull: 'first',
    info: { ...info, warnings: [...info.warnings, ...warnings], toolRule: PLINK_TIE_RULE },
  };
}

/** The tables that may belong to a dump: those that its log names, then any with its prefix. */
function siblingTables({ prefix, log }: PlinkRun, { files }: Input): string[] {
  const start = `${path.basename(prefix)}.`;
  const listed = files.list(beside(prefix)).filter((name) => name.startsWith(start) && /\.mperm(\.gz)?$/.test(name));
  const names = new Set([
    ...(log?.tables ?? []),
    ...USUAL_REPORTS.map((report) => `${start}${report}.mperm`),
    ...listed,
  ]);
  return [...names].map((name) => beside(prefix, name)).filter((file) => files.exists(file));
}

/** A .mperm.dump.all file, with names from the first table beside it that is from the same run. */
export async function readDumpWithSiblings(run: PlinkRun, input: Input): Promise<Halves> {
  const warnings: string[] = [];
  for (const file of siblingTables(run, input)) {
    try {
      const sibling = await openInput(file, input);
      const table = readPermutationTable(sibling);
      if (table) return dumpHalves(run, namedBy(run, table, sibling.name, false));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      warnings.push(`${error.message} Its names were not used.`);
    }
  }
  const names = Array.from(run.dump.observed, (_, variant) => `variant ${variant + 1}`);
  return dumpHalves(run, { file: run.name, values: run.dump.observed, names }, warnings);
}
