import path from 'node:path';
import type { TestReader, InputTest } from '../../dataset';
import { type EdbElement, indexEdb, readEdbElement } from '../../decode/edb';
import { type Input, openInput } from '../../decode/input';
import { batchSizeFor, type Matrix, slicesOfRecords } from '../../decode/matrix';
import { parseNumber } from '../../decode/numbers';
import type { Table } from '../../decode/table';
import { InputError, UnrecognizedError } from '../../errors';
import type { KnownPermutations } from '../p-values/guess-permutations';
import { findProfile } from '../p-values/layout';
import { GSEA, GSEAPY } from '../p-values/profiles/gene-sets';
import { readPValueTable } from '../p-values/read-p-values';
import { type NullPart, type Parts, type TestList, withRemarks } from '../parts';
import { beside, firstExisting, readLog, type ToolReader, trySibling } from './siblings';

const OWN_COLUMNS = ['GENESET', 'ES', 'NES', 'NP', 'FDR', 'FWER'];
const BYTES_PER_VALUE = 7;

const SAME_SIGN_INFO: Parts['info'] = {
  nullMethod:
    'As in GSEA, each gene set was compared only with those permutations whose enrichment score had the sign of the observed one.',
  notes: [
    'As in GSEA, a gene set is compared only with the permutations whose score has the same sign, so their number differs from set to set.',
  ],
  toolRule:
    'Of the permutations with the sign of ES, GSEA reports the share that are as extreme, which can be 0. ' +
    'The empirical p here adds one to both counts, and includes scores that tie at the four saved decimals.',
};

interface Edb {
  readonly name: string;
  readonly count: number;
  /** About how many permutations each set has. */
  readonly permutations: number;
  element(index: number): EdbElement;
  test(index: number): InputTest;
  lineOf(index: number): number;
}

/** GSEA puts the collection's file before a set's name. */
const geneSetName = (element: EdbElement): string => element.text('GENESET').replace(/^[^#]*\.(gm[tx]|grp|xml)#/i, '');

/** A score printed as -0.0000 was negative. */
const isNegative = (score: number): boolean => score < 0 || Object.is(score, -0);

/** Java writes decimal commas in some locales. */
const parseScore = (text: string): number | undefined => parseNumber(text.replace(',', '.'));

function readTest(element: EdbElement, place: string): InputTest {
  const observed = parseScore(element.text('ES'));
  const cells = element
    .text('RND_ES')
    .split(/\s+/)
    .filter((cell) => cell !== '');
  const scores = cells.map(parseScore);
  const p = parseScore(element.text('NP')) ?? NaN;
  const test: InputTest = {
    id: geneSetName(element) || place,
    observed: observed ?? NaN,
    permuted: new Float64Array(),
    span: element.span('GENESET'),
    effect: parseScore(element.text('NES')),
    reported: p >= 0 && p <= 1 ? { value: p, column: 'NP', span: element.span('NP') } : undefined,
  };
  const faulty = (column: string, cause: string): InputTest => ({
    ...test,
    problem: { message: `${place}, ${column}: ${cause}.`, span: element.span(column) ?? test.span, column },
  });
  if (observed === undefined) return faulty('ES', `“${element.text('ES').slice(0, 40)}” is not a number`);
  if (cells.length === 0) return faulty('RND_ES', 'the permuted scores are missing');
  if (scores.includes(undefined))
    return faulty('RND_ES', `“${cells[scores.indexOf(undefined)].slice(0, 40)}” is not a number`);
  const sameSign = scores.filter(
    (score): score is number => score !== undefined && isNegative(score) === isNegative(observed),
  );
  if (sameSign.length === 0) return faulty('RND_ES', 'no permuted score has the sign of ES');
  return { ...test, permuted: Float64Array.from(sameSign), alternative: isNegative(observed) ? 'less' : 'greater' };
}

/** The gene sets of a results.edb, read on demand, or nothing for any other file. */
function openEdb(input: Input): Edb | undefined {
  const text = input.text();
  if (!text || !text.head.trimStart().startsWith('<') || !/<EDB[\s>]/.test(text.head)) return undefined;
  const places = indexEdb(text);
  if (places.length === 0) throw new UnrecognizedError(`${input.name} holds no gene sets.`);
  const element = (index: number): EdbElement => readEdbElement(text, places[index]);
  return {
    count: places.length,
    name: input.name,
    permutations: Math.ceil(places[0].length / BYTES_PER_VALUE),
    element,
    test: (index) => readTest(element(index), `${input.name}, line ${places[index].line + 1}`),
    lineOf: (index) => places[index].line,
  };
}

/** The edb keeps four decimals, and a spreadsheet may have cut the report's to as few. */
const SCORE_TOLERANCE = 1.1e-4;

/** The report has names in capitals, and loses their quotes on the way through a spreadsheet. */
const nameKey = (name: string): string => name.replaceAll('"', '').trim().toUpperCase();

/** Each row's place in the edb. Throws unless names and scores show that both come from one run. */
function matchRows(table: Table, edb: Edb): Int32Array {
  const sets = new Map<string, { index: number; score: number }[]>();
  for (let index = 0; index < edb.count; index++) {
    const element = edb.element(index);
    const key = nameKey(geneSetName(element));
    sets.set(key, [...(sets.get(key) ?? []), { index, score: parseScore(element.text('ES')) ?? NaN }]);
  }
  const header = table.header ?? [];
  const [scoreColumn, nameColumn] = ['ES', header.some((name) => nameKey(name) === 'TERM') ? 'TERM' : 'NAME'].map(
    (wanted) => header.map(nameKey).indexOf(wanted),
  );
  const places: number[] = [];
  table.forEachRow(0, table.rowCount, (row) => {
    const [name, score] = [row.text(nameColumn), row.number(scoreColumn) ?? NaN];
    const candidates = sets.get(nameKey(name));
    const match = candidates?.find((set) => !(Math.abs(set.score - score) > SCORE_TOLERANCE));
    const cause = candidates
      ? `gives ${name} an ES of ${candidates[0].score}, not ${score}`
      : `has no gene set ${name}`;
    if (!match) throw new InputError(`${edb.name} is from another run than ${table.name}: it ${cause}.`);
    places.push(match.index);
  });
  return Int32Array.from(places);
}

function edbParts(edb: Edb): Parts & { readonly tests: TestList } {
  const indices = (from: number, to: number): number[] =>
    Array.from({ length: to - from }, (_, offset) => from + offset);
  const records: TestReader = {
    read: (from, to, visit) => indices(from, to).forEach((index) => visit(edb.test(index), index)),
  };
  const slices = slicesOfRecords(records, batchSizeFor(edb.permutations));
  const matrix: Matrix = {
    file: edb.name,
    rows: edb.count,
    columns: edb.permutations,
    testsIn: 'rows',
    slices: () => slices,
  };
  const tests: TestList = {
    file: edb.name,
    count: edb.count,
    records,
    hasNames: true,
    hasObserved: true,
    ownColumns: OWN_COLUMNS,
    effectColumn: 'NES',
    reportedColumn: 'NP',
    ownCells: (from, to) =>
      indices(from, to)
        .map((index) => edb.element(index))
        .map((element) => OWN_COLUMNS.map((name) => element.text(name))),
    testAtLine: (line) => indices(0, edb.count).find((index) => edb.lineOf(index) >= line) ?? edb.count,
  };
  const nulls = [{ matrix, layout: 'each gene set is one test', observedInNull: 'no', withTests: records }] as const;
  return { format: 'GSEA results.edb', tests, nulls, info: SAME_SIGN_INFO };
}

/** The edb supplies the observed scores too: they are rounded like its null, so that ties stay ties. */
function withEdb(report: Parts, table: Table, edb: Edb): Parts {
  const {
    tests: saved,
    nulls: [{ matrix }],
    info,
  } = edbParts(edb);
  const scope = `This report has ${table.rowCount} of the gene sets. Open ${edb.name} for all ${edb.count}.`;
  const part: NullPart = {
    matrix,
    saved,
    order: matchRows(table, edb),
    observedInNull: 'no',
    layout: `null from ${edb.name}, matched by name`,
  };
  return withRemarks(
    { ...report, nulls: [part], info, includesCompanion: true },
    { notes: table.rowCount < edb.count ? [scope] : [] },
  );
}

/** GSEA lists a run's parameters in a .rpt file, whose name ends with the same time stamp as the report's. */
function loggedPermutations({ name, path: file, files }: Input): KnownPermutations | undefined {
  const stamp = /_(\d{10,})\.\w+$/.exec(name)?.[1];
  const source = stamp && files.list(beside(file)).find((sibling) => sibling.endsWith(`.${stamp}.rpt`));
  const count = source && /^param\s+nperm\s+([1-9]\d*)/m.exec(readLog(files, beside(file, source)) ?? '')?.[1];
  return count ? { count: Number(count), source: `from ${source}` } : undefined;
}

/** A report with the null from the edb that was attached to it or lies beside it. */
async function readGseaReport(table: Table, input: Input): Promise<Parts | undefined> {
  const report = readPValueTable(table, input, loggedPermutations(input));
  if (!report) return undefined;
  if (input.companion) {
    const edb = openEdb(await openInput(input.companion.path, input));
    return edb && withEdb(report, table, edb);
  }
  const file = firstExisting(input.files, [
    beside(input.path, 'edb', 'results.edb'),
    beside(input.path, 'results.edb'),
  ]);
  if (!file) return report;
  const warnings: string[] = [];
  const joined = await trySibling(warnings, 'Its null was not used.', async () => {
    const edb = openEdb(await openInput(file, input));
    if (!edb) throw new InputError(`${file} is not a GSEA result.`);
    return withEdb(report, table, {
      ...edb,
      name: path.relative(path.dirname(input.path), file).replaceAll(path.sep, '/'),
    });
  });
  return joined ?? withRemarks(report, { warnings });
}

export const gseaReader: ToolReader = (input) => {
  const edb = openEdb(input);
  if (edb) return edbParts(edb);
  const { options, companion, role } = input;
  const table =
    (options.layout ?? options.observedName) || (role && !companion) || !/NOM p-val/i.test(input.text()?.head ?? '')
      ? undefined
      : input.table();
  const profile = findProfile(table?.header ?? []);
  return table && (profile === GSEA || profile === GSEAPY) ? readGseaReport(table, input) : undefined;
};
