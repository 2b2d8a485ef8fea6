import type { Dataset, DatasetInfo, TestRecord } from '../dataset';
import { UnrecognizedError } from '../errors';
import { batchSizeFor } from '../layouts/dense-matrix';
import type { Input, Reader } from '../layouts/reader';
import { parseNumber } from '../text/numbers';
import { type EdbElement, readElement } from './edb-element';
import { indexEdb } from './edb-index';

const OWN_COLUMNS = ['GENESET', 'ES', 'NES', 'NP', 'FDR', 'FWER'];
const BYTES_PER_VALUE = 7;

export const SAME_SIGN_INFO: Pick<DatasetInfo, 'hasNull' | 'notes' | 'toolRule' | 'nullMethod'> = {
  nullMethod:
    'As in GSEA, each gene set was compared only with those permutations whose enrichment score had the sign of the observed one.',
  hasNull: true,
  notes: [
    'As in GSEA, a gene set is compared only with the permutations whose score has the same sign, so B differs from set to set.',
  ],
  toolRule:
    'GSEA reports k/n over the n permutations with the sign of ES, and can give 0. ' +
    'The empirical p here is (k+1)/(n+1) over the same ones, and counts scores that tie at the four saved decimals.',
};

export interface Edb {
  readonly count: number;
  readonly batchSize: number;
  element(index: number): EdbElement;
  test(index: number): TestRecord;
  lineOf(index: number): number;
}

/** GSEA puts the collection's file before a set's name. */
export const geneSetName = (element: EdbElement): string =>
  element.text('GENESET').replace(/^[^#]*\.(gm[tx]|grp|xml)#/i, '');

/** A score printed as -0.0000 was negative. */
const isNegative = (score: number): boolean => score < 0 || Object.is(score, -0);

/** Java writes decimal commas in some locales. */
export const parseScore = (text: string): number | undefined => parseNumber(text.replace(',', '.'));

function readTest(element: EdbElement, place: string): TestRecord {
  const observed = parseScore(element.text('ES'));
  const cells = element
    .text('RND_ES')
    .split(/\s+/)
    .filter((cell) => cell !== '');
  const scores = cells.map(parseScore);
  const p = parseScore(element.text('NP')) ?? NaN;
  const test: TestRecord = {
    id: geneSetName(element) || place,
    observed: observed ?? NaN,
    permuted: new Float64Array(),
    span: element.span('GENESET'),
    effect: parseScore(element.text('NES')),
    reported: p >= 0 && p <= 1 ? { value: p, column: 'NP', span: element.span('NP') } : undefined,
  };
  const faulty = (column: string, cause: string): TestRecord => ({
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
export function openEdb(input: Input): Edb | undefined {
  const text = input.text();
  if (!text || !text.head.trimStart().startsWith('<') || !/<EDB[\s>]/.test(text.head)) return undefined;
  const places = indexEdb(text);
  if (places.length === 0) throw new UnrecognizedError(`${input.name} holds no gene sets.`);
  const element = (index: number): EdbElement => readElement(text, places[index]);
  return {
    count: places.length,
    batchSize: batchSizeFor(places[0].length / BYTES_PER_VALUE),
    element,
    test: (index) => readTest(element(index), `${input.name}, line ${places[index].line + 1}`),
    lineOf: (index) => places[index].line,
  };
}

function edbDataset(edb: Edb): Dataset {
  const indices = (from: number, to: number): number[] =>
    Array.from({ length: to - from }, (_, offset) => from + offset);
  return {
    info: {
      ...SAME_SIGN_INFO,
      format: 'GSEA results.edb',
      layout: 'an element a gene set',
      ownColumns: OWN_COLUMNS,
      effectColumn: 'NES',
    },
    count: edb.count,
    batchSize: edb.batchSize,
    read(from, to, visit) {
      for (let index = from; index < to; index++) visit(edb.test(index), index);
    },
    ownCells: (from, to) =>
      indices(from, to)
        .map((index) => edb.element(index))
        .map((element) => OWN_COLUMNS.map((name) => element.text(name))),
    testAtLine: (line) => indices(0, edb.count).find((index) => edb.lineOf(index) >= line) ?? edb.count,
  };
}

export const gseaEdbReader: Reader = (input) => {
  const edb = openEdb(input);
  return edb && { dataset: edbDataset(edb) };
};
