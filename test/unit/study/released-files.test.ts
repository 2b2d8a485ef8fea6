import fs from 'node:fs';
import { expect, test } from 'vitest';
import { analyzeFile } from '../../../src/library/analyze-file';

// PermLens 0.2.0 wrote the study files in this folder. They must never be edited.
const V2 = 'test/fixtures/study/v2';

/** The two-sided p of a difference of means, over all ways to choose 8 of 16 values. */
function exactP(values: number[]) {
  const total = values.reduce((sum, value) => sum + value);
  const distance = (mask) => Math.abs(2 * values.reduce((sum, value, i) => sum + ((mask >> i) & 1) * value, 0) - total);
  const masks = [...Array(2 ** 16).keys()].filter((mask) => mask.toString(2).replaceAll('0', '').length === 8);
  return masks.filter((mask) => distance(mask) >= distance(0xff) - 1e-9).length / masks.length;
}

test('a study file of format version 2 opens whole', async () => {
  const { tests, settings, findings } = await analyzeFile(`${V2}/results.csv`);
  expect(settings).toMatchObject({ groupSizes: '8,8', adjust: 'bonferroni' });
  // A file and a pattern give 100 + 2 × 50 permutations, and b has 100 more.
  expect(tests.map(({ permutations }) => permutations)).toEqual([200, 300, 200, 200]);
  expect(tests[1]).toMatchObject({ refitted: true, exceedances: 40 });
  expect(tests.map(({ method }) => method === 'computed')).toEqual([true, false, false, false]);
  const [, ...values] = fs.readFileSync(`${V2}/data.csv`, 'utf8').split('\n')[1].split(',');
  expect(tests[0].p).toBeCloseTo(exactP(values.map(Number)), 12);
  expect(findings.filter(({ code }) => /^refit-|^doubtful/.test(code))).toEqual([]);
});

test('a family file opens whole, and from each of its files', async () => {
  const { tests, settings, findings } = await analyzeFile(`${V2}/family/all.permlens-family.json`);
  expect(settings.sampleSize).toBe(20);
  expect(tests.map(({ file, id }) => `${file} ${id}`).sort()).toEqual([
    'one.csv a',
    'one.csv b',
    'two.csv c',
    'two.csv d',
  ]);
  for (const { p, pAdjusted } of tests) expect(pAdjusted / Math.min(1, 10 * p)).toBeCloseTo(1, 9);
  expect(tests.find(({ id }) => id === 'c')).toMatchObject({ refitted: true, exceedances: 30 });
  expect(findings.filter(({ code }) => /^refit-|^doubtful/.test(code))).toEqual([]);
  for (const file of ['one.csv', 'more/two.csv']) {
    const own = (await analyzeFile(`${V2}/family/${file}`)).tests;
    expect(tests).toEqual(expect.arrayContaining(own.map((record) => expect.objectContaining(record))));
  }
});
