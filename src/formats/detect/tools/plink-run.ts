import path from 'node:path';
import type { Input } from '../../decode/input';
import type { Matrix } from '../../decode/matrix';
import type { FileSet } from '../../io/file-set';
import type { KnownPermutations } from '../p-values/guess-permutations';
import { findProfile } from '../p-values/layout';
import { PLINK } from '../p-values/profiles/genetics';
import { readPValueTable } from '../p-values/read-p-values';
import { listedTests, type Parts, type TestList } from '../parts';
import { tableMatrix } from '../tables/table-matrix';
import { PLINK_DUMP } from '../tool-files';
import { liesWithinUnitRange, openDump, type PlinkDump } from './plink-dump';
import { beside, readLog } from './siblings';

const PLINK_TIE_RULE =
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

/** What a run's log says. PLINK overwrites it on every run with the same prefix, so it may describe another one. */
export interface PlinkLog {
  readonly name: string;
  readonly permutations?: number;
  /** Of the smaller group, or of all people for a quantitative trait. */
  readonly sampleSize?: number;
  /** Such as `chi-square values` or `p-values`. */
  readonly dumped?: string;
  /** The names of the permutation tables that the run wrote. */
  readonly tables: readonly string[];
  /** The permuted statistic is the 2-df one, while the dump's first line holds the additive one. */
  readonly isGenotypic: boolean;
}

function sampleSizeIn(text: string): number | undefined {
  const groups =
    /(\d+) (?:are cases|is a case) and (\d+) (?:are controls|is a control)/.exec(text) ??
    /(\d+) cases, (\d+) controls/.exec(text);
  if (groups && Number(groups[1]) > 0) return Math.min(Number(groups[1]), Number(groups[2])) || undefined;
  const people = [/(\d+) people pass filters/, /(\d+) phenotype values (?:loaded|present)/].flatMap(
    (pattern) => pattern.exec(text)?.[1] ?? [],
  );
  return people.length > 0 ? Math.min(...people.map(Number)) || undefined : undefined;
}

/** The log of the run with this output prefix, if that run did permutations. */
export function readPlinkLog(files: FileSet, prefix: string): PlinkLog | undefined {
  // PLINK wraps its messages at 80 columns.
  const text = readLog(files, `${prefix}.log`)?.replace(/\s+/g, ' ');
  if (!text || !/PLINK/i.test(text) || !/perm/.test(text)) return undefined;
  const permutations = /(\d+) max\(T\) permutations? complete/.exec(text) ?? /mperm[= ](\d+)/.exec(text);
  return {
    name: `${path.basename(prefix)}.log`,
    permutations: permutations ? Number(permutations[1]) : undefined,
    sampleSize: sampleSizeIn(text),
    dumped: /Dumping (?:all|best) permutation (.{1,40}?) to /.exec(text)?.[1],
    tables: text
      .split(' ')
      .filter((word) => /\.m?perm$/.test(word))
      .map((word) => path.win32.basename(word)),
    isGenotypic: /--(?:linear|logistic)\b[^-]*(?:-\w[^-]*)*\b(?:genotypic|hethom)|--(?:genotypic|hethom)/.test(text),
  };
}

/** What `--out` may have been for a table such as `run.assoc.linear.mperm`, the longest first. */
export function plinkPrefixes(table: string): string[] {
  const parts = path.basename(table).replace(/\.gz$/i, '').split('.');
  const prefixes: string[] = [];
  while (parts.length > 1 && prefixes.length < 4 && /^[a-z]+\d?$/i.test(parts.pop() ?? ''))
    prefixes.push(beside(table, parts.join('.')));
  return prefixes;
}

/** A run's null with the given tests. Where these are a table of p-values, the dump supplies their observed values. */
export function runParts(run: PlinkRun, tests: TestList | undefined): Parts {
  const { name, dump, log, holdsPValues } = run;
  const isBest = PLINK_DUMP.exec(name)?.[2].toLowerCase() === 'best';
  const matrix: Matrix = { ...tableMatrix(dump.table, { runs: [[1, dump.table.width]] }), testsIn: 'columns' };
  const saved = isBest ? undefined : listedTests(name, { values: dump.observed });
  const meaning = holdsPValues ? 'p-values, where smaller is more extreme' : 'statistics, where larger is more extreme';
  const isShort = log?.permutations !== undefined && log.permutations !== dump.permutations;
  return {
    format: isBest ? 'PLINK permutation maxima' : 'PLINK permutation dump',
    tests,
    nulls: [{ matrix, saved, isAligned: !isBest, shared: isBest ? 'maxima' : undefined, observedInNull: 'first' }],
    info: {
      implied: {
        alternative: 'greater',
        statistic: holdsPValues ? 'p-value' : 'statistic',
        sampleSize: log?.sampleSize,
      },
      notes: [
        `${name} holds ${meaning} (${log ? `${log.name}: ${log.dumped}` : 'judged by their range, for want of a log'}).`,
      ],
      warnings: isShort
        ? [`${name} has ${dump.permutations} permutations, but ${log.name} speaks of ${log.permutations}.`]
        : [],
      toolRule: PLINK_TIE_RULE,
    },
  };
}

function loggedPermutations({ files, path: file, name }: Input): KnownPermutations | undefined {
  for (const prefix of plinkPrefixes(file)) {
    const log = readPlinkLog(files, prefix);
    if (log?.permutations && log.tables.includes(name.replace(/\.gz$/i, '')))
      return { count: log.permutations, source: `from ${log.name}` };
  }
  return undefined;
}

/** The tests of a .mperm table, or nothing for any other file. */
export function readPermutationTable(input: Input): ReturnType<typeof readPValueTable> {
  const table = input.table();
  return table?.header && findProfile(table.header) === PLINK
    ? readPValueTable(table, input, loggedPermutations(input))
    : undefined;
}

const USUAL_REPORTS = ['assoc', 'qassoc', 'assoc.fisher', 'assoc.linear', 'assoc.logistic', 'model'];

/** The report whose name a .mperm table extends. `run.model` has tables such as `run.model.trend.mperm`. */
export const reportOfTable = (table: string): string =>
  table.replace(/\.mperm(\.gz)?$/i, '').replace(/\.model\.[a-z.]+$/i, '.model');

/** The .mperm tables that may belong to a dump: those that its log names, then any with its prefix. */
export function siblingTables({ prefix, log }: PlinkRun, { files }: Input): string[] {
  const start = `${path.basename(prefix)}.`;
  const listed = files.list(beside(prefix)).filter((name) => name.startsWith(start) && /\.mperm(\.gz)?$/.test(name));
  const names = new Set([
    ...(log?.tables ?? []),
    ...USUAL_REPORTS.map((report) => `${start}${report}.mperm`),
    ...listed,
  ]);
  return [...names].map((name) => beside(prefix, name)).filter((file) => files.exists(file));
}

export function siblingReports(run: PlinkRun, input: Input): string[] {
  const reports = [
    ...siblingTables(run, input).map(reportOfTable),
    ...USUAL_REPORTS.map((report) => `${run.prefix}.${report}`),
  ];
  return [...new Set(reports)].filter((file) => input.files.exists(file));
}
