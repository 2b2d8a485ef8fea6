import { expect, it } from 'vitest';
import { emptyFit } from '../../../src/engine/test-fit';
import { FitTable } from '../../../src/study/tables/fit-table';
import { emptyTexts, recordTest, TestTable } from '../../../src/study/tables/test-table';

const numbered = Object.entries(emptyFit()).map(([key, value], at) => [key, typeof value === 'number' ? at : value]);
const full = { ...Object.fromEntries(numbered), status: 'success', method: 'gpd', unclearConvention: true };
const reported = { ...emptyFit(), status: 'reported', method: 'reported', permutations: 999, logP: -3 };

it('gives back fits with and without details, in another thread and in the next run', () => {
  const table = new FitTable(3);
  table.write(0, full, 1, 1);
  [reported, full].forEach((fit, index) => table.write(index, fit, 10 + index, 1));
  const shared = new FitTable(structuredClone(table.rows));
  expect([shared.read(0), shared.read(1), shared.has(2)]).toEqual([reported, full, false]);
  expect([shared.nullLength(0), shared.nullLength(1)]).toEqual([999, full.permutations + full.missing]);

  const next = new FitTable(4);
  expect([11, 10, 12].map((key, at) => next.reuse(table.indexed(), at + 1, key, 1))).toEqual([true, true, false]);
  expect([next.read(1), next.read(2)]).toEqual([full, reported]);
});

it('writes no details for a p-value without a null', () => {
  const table = new FitTable(1);
  table.write(0, reported, 1, 1);
  expect([...new Set(table.details)]).toEqual([0]);
});

it('keeps spans at the limits of a file beside the numbers', () => {
  const span = { line: 3e9, start: 2 ** 28 - 9, end: 2 ** 28 };
  const given = { value: 0, kind: 'rounded-zero', permutations: 1e10, bound: 5e-4, column: 'p', span };
  const [tests, texts] = [new TestTable(2), emptyTexts()];
  recordTest(tests.numbers, texts, { id: 'a', observed: -1.5, effect: 2, reported: given }, 0);
  recordTest(tests.numbers, texts, { id: 'b', observed: 4 }, 1);
  tests.addTexts(0, texts);
  const held = (at) => [tests.observed(at), tests.effect(at), tests.span(at), tests.line(at), tests.reported(at)];
  expect([held(0), held(1)]).toEqual([
    [-1.5, 2, span, 3e9, given],
    [4, NaN, undefined, -1, undefined],
  ]);
});
