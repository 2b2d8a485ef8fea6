import { describe, expect, test } from 'vitest';
import { analyze } from '../../../src/library/analyze';
import { analyzeFile } from '../../../src/library/analyze-file';
import { folderWith, nullCsv, observedCsv, ROWS, vectorCsv } from '../studies/support';
import { normalRows, resultFile } from '../study/support';

const arraysOf = (rows) => ({
  ids: rows.map(([id]) => id),
  observed: rows.map(([, observed]) => observed),
  permuted: rows.map(([, , permuted]) => permuted),
});
const ARRAYS = arraysOf(ROWS);
const said = ({ findings }) => findings.map(({ code, test, message }) => [code, test, message]);

describe('arrays give what a file of the same numbers gives', () => {
  const rows = normalRows([40.12345, 4.61234, -3.91234, ...Array.from({ length: 21 }, (_, i) => i / 9 + 0.00123)], 300);

  test.each([
    {},
    { sampleSize: 12, bounds: true, adjust: 'holm', familySize: 100 },
    { method: 'pooled', alternative: 'greater' },
    { constraint: 'max', cap: 'observed', zeroGuard: 'shared', sampleSize: 5000 },
    { preset: 'knijnenburg', groupSizes: '6,6', twoSided: 'doubled' },
  ])('with %j', async (options) => {
    const [ours, theirs] = [
      await analyze({ ...arraysOf(rows), ...options }),
      await analyzeFile(resultFile(rows), options),
    ];
    expect(ours.tests).toEqual(theirs.tests);
    expect(said(ours)).toEqual(said(theirs));
  });

  test.each(['maxima', 'pooled'])('with one null of the kind %s', async (sharedNull) => {
    const permuted = ROWS[0][2].map(Math.abs);
    const at = folderWith({ 'results.csv': observedCsv(), 'null.csv': vectorCsv(permuted) });
    const theirs = await analyzeFile(at('results.csv'), { null: at('null.csv'), sharedNull });
    expect((await analyze({ ...ARRAYS, permuted, sharedNull })).tests).toEqual(theirs.tests);
  });
});

test('counts as by hand, in nulls of any length and with missing values', async () => {
  const permuted = [[1, -2, 3, null, NaN], Int16Array.of(1, 2, 3, 4, 5, 6, 7, 8, 9), [1, 2]];
  const { tests } = await analyze({ observed: [2.5, -7.5, null], permuted });
  expect(tests.map(({ permutations, p }) => [permutations, p]).slice(0, 2)).toEqual([
    [3, 2 / 4],
    [9, 3 / 10],
  ]);
  expect(tests[2]).toMatchObject({ status: 'invalid', p: null });
});

test('takes one test as a number and a flat array, and leaves that as it was', async () => {
  const permuted = Float64Array.from(ROWS[0][2]);
  const { tests } = await analyze({ observed: ROWS[0][1], permuted });
  expect(tests[0].p).toBe((await analyze(ARRAYS)).tests[0].p);
  expect([...permuted]).toEqual(ROWS[0][2]);
});

test('takes the observed value out of a null that starts with it, and says so', async () => {
  const { tests, input } = await analyze({ ...ARRAYS, permuted: ROWS.map(([, t, permuted]) => [t, ...permuted]) });
  expect(tests).toEqual((await analyze(ARRAYS)).tests);
  expect(input.notes.join()).toContain('taken out');
});

test('the advice in a question leads to a result', async () => {
  const permuted = ROWS.map(([, t, values]) => values.toSpliced(9, 0, t));
  await expect(analyze({ ...ARRAYS, permuted })).rejects.toThrow('Set observedInNull to "yes"');
  expect((await analyze({ ...ARRAYS, permuted, observedInNull: 'yes' })).tests).toEqual((await analyze(ARRAYS)).tests);
});

test.each([
  [{ observed: undefined }, 'observed must be an array of numbers, but is undefined'],
  [{ observed: [] }, 'observed is empty'],
  [{ observed: ['1.5'] }, 'observed[0] must be a number, but is the text "1.5"'],
  [{ permuted: ARRAYS.permuted.with(2, [1, undefined]) }, 'permuted[2][1] must be a number'],
  [{ permuted: ARRAYS.permuted.with(2, 7) }, 'permuted[2] must be an array'],
  [{ permuted: ARRAYS.permuted.slice(1) }, 'has 7 for 8 observed values'],
  [{ permuted: [ARRAYS.observed, ARRAYS.observed] }, 'transpose it'],
  [{ permuted: ROWS[0][2] }, 'Set sharedNull to "maxima"'],
  [{ ids: ['a'] }, 'ids must be an array of 8 names'],
  [{ sample_size: 30 }, 'There is no option "sample_size". Write sampleSize.'],
  [{ jobs: 2 }, 'There is no option "jobs"'],
  [{ alpha: 2 }, 'alpha must be a number above 0 and at most 1'],
  [{ layout: 'columns' }, 'only analyzeFile takes it'],
  [{ method: 'computed' }, 'need the raw data'],
  [{ standardError: 0.1 }, 'need the raw data'],
  [{ sharedNull: 'maxima' }, 'give permuted as a flat array'],
  [{ familySize: 3 }, 'there are 8 tests'],
])('analyze refuses input %#', async (change, message) => {
  await expect(analyze({ ...ARRAYS, ...change })).rejects.toThrow(message);
});

test('analyzeFile names the option that supplies a missing part, and refuses what it cannot use', async () => {
  const at = folderWith({ 'results.csv': observedCsv(), 'null.csv': nullCsv() });
  const file = at('results.csv');
  await expect(analyzeFile(file)).rejects.toThrow('the option "null"');
  expect((await analyzeFile(file, { null: at('null.csv') })).tests).toEqual((await analyze(ARRAYS)).tests);
  await expect(analyzeFile(file, { out: 'x.csv' })).rejects.toThrow('There is no option "out"');
  await expect(analyzeFile(file, { jobs: 0 })).rejects.toThrow('jobs must be');
  await expect(analyzeFile(file, { null: 'a', observed: 'b' })).rejects.toThrow('either null or observed');
  await expect(analyzeFile(file, { labels: 'a' })).rejects.toThrow('needs');
  await expect(analyzeFile(undefined)).rejects.toThrow('must be a path');
  await expect(analyze([1, 2])).rejects.toThrow('one object');
});
