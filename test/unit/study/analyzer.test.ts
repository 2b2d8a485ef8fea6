import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { IncompleteError } from '../../../src/formats/errors';
import { allFindings, testFindings } from '../../../src/present/findings/table';
import { groupedFindings } from '../../../src/present/text/problems';
import { testAt, testsOnLines } from '../../../src/present/text/test-lookup';
import { resultsOf } from '../../../src/study/results/types';
import { Analyzer } from '../../../src/study/run/analyzer';
import { anyChanged } from '../../../src/study/workspace/stamps';
import { analyzeFile } from '../analyze-file';
import { fixedAt, normalRows, resultFile, type Row, toCsv } from './support';

const manyRows = () => normalRows(new Array(1500).fill(0.5), 400);

describe('analysing again', () => {
  const rows = normalRows([5, 4, 3.5, 0.2]);

  test('an unsaved edit that changes one row and moves the others fits one test, with the results of a fresh run', async () => {
    const path = resultFile(rows);
    const analyzer = new Analyzer();
    await analyzer.analyze({ path });
    expect(analyzer.fitted).toBe(4);
    const edited = toCsv([rows[3], rows[2], ['t2', 6, rows[1][2]], rows[0]]);
    const again = await analyzer.analyze({ path, unsaved: new Map([[path, Buffer.from(edited)]]) });
    expect(analyzer.fitted).toBe(1);
    expect([...resultsOf(again)]).toEqual([...resultsOf(await analyzeFile({ path: resultFile(edited) }))]);
  });

  test('a re-fit fits one test, a new adjustment none, and a new sample size all', async () => {
    const path = resultFile(rows);
    const analyzer = new Analyzer();
    await analyzer.analyze({ path });
    await analyzer.analyze({ path, unsavedEdits: [{ refits: [['t1', { settings: fixedAt(30) }]] }] });
    expect(analyzer.fitted).toBe(1);
    await analyzer.analyze({ path, flags: { adjust: 'holm' } });
    expect(analyzer.fitted).toBe(0);
    await analyzer.analyze({ path, flags: { sampleSize: 8 } });
    expect(analyzer.fitted).toBe(4);
  });

  test('a broken study file leaves no outdated stamps, which would start run after run', async () => {
    const path = resultFile(rows);
    const analyzer = new Analyzer();
    await analyzer.analyze({ path });
    fs.appendFileSync(path, '\n');
    fs.writeFileSync(`${path}.permlens.json`, '<<<<<<< HEAD');
    await expect(analyzer.analyze({ path })).rejects.toThrow('not valid JSON');
    expect(await anyChanged(analyzer.stamps)).toBe(false);
  });

  test('under the max constraint, a larger statistic in one row changes the others', async () => {
    const path = resultFile(rows, { settings: { constraint: 'max' } });
    const analyzer = new Analyzer();
    const before = (await analyzer.analyze({ path })).result(1).logP;
    fs.writeFileSync(path, toCsv([['t1', 50, rows[0][2]], ...rows.slice(1)]));
    expect((await analyzer.analyze({ path })).result(1).logP).toBeGreaterThan(before);
  });
});

describe('while a file is read', () => {
  test.each([
    ['deleted', (path: string) => fs.rmSync(path)],
    ['cut short', (path: string) => fs.truncateSync(path, 5000)],
    ['replaced', (path: string) => fs.writeFileSync(path, fs.readFileSync(path, 'utf8').replaceAll('1', '2'))],
  ])('it is %s: there is a message and no result', async (_, interfere) => {
    const path = resultFile(manyRows());
    let batches = 0;
    const run = analyzeFile({ path }, { onProgress: () => batches++ === 0 && interfere(path) });
    await expect(run).rejects.toThrow(IncompleteError);
    await expect(run).rejects.toThrow('results.csv changed or was deleted');
  });

  test('the visible lines come first, unadjusted, and an abort stops the rest', async () => {
    const abort = new AbortController();
    const seen: unknown[] = [];
    const run = analyzeFile(
      { path: resultFile(manyRows()) },
      {
        urgentLine: () => 1400,
        signal: abort.signal,
        onProgress(results) {
          seen.push([results.has(0), results.has(1399), results.result(1399).logPAdjusted]);
          abort.abort();
        },
      },
    );
    await expect(run).rejects.toThrow(/abort/);
    expect(seen).toEqual([[false, true, NaN]]);
  });

  test("a null is not read from the file's next version", async () => {
    const path = resultFile(normalRows([5]));
    const results = await analyzeFile({ path });
    fs.writeFileSync(path, toCsv(normalRows([6], 500, 2)));
    expect(() => results.load(0)).toThrow(IncompleteError);
  });
});

describe('findings', () => {
  const withP = (rows: Row[], p: number[]) =>
    toCsv(rows)
      .replace('observed', 'p_value,observed')
      .replace(/^t(\d+),/gm, (cell, n) => `${cell}${p[n - 1]},`);

  test('a zero, a floor and a p-value that disagrees with its null each point at their cell', async () => {
    const results = await analyzeFile({
      path: resultFile(withP(normalRows([5, 5, 0.1, 0.1]), [0, 0.002, 0.001, 0.9])),
    });
    const onP = [...allFindings(results)].filter(({ column }) => column === 'p_value');
    expect(onP.map(({ code, span }) => [code, span])).toEqual([
      ['zero-p', { line: 1, start: 3, end: 4 }],
      ['floor-p', { line: 2, start: 3, end: 8 }],
      ['p-mismatch', { line: 3, start: 3, end: 8 }],
    ]);
  });

  test('an unconstrained p of 0 always comes with a warning', async () => {
    const results = await analyzeFile({ path: resultFile(normalRows([30])), flags: { constraint: 'none' } });
    expect(results.result(0).logP).toBe(-Infinity);
    expect(testFindings(results.result(0), results.study)).toContainEqual(
      expect.objectContaining({ code: 'unconstrained-zero', severity: 'warning' }),
    );
  });

  test('a table of p-values gets bounds for its zeros, is not adjusted, and thousands of them are grouped', async () => {
    const table = `gene,perm_p\n${Array.from({ length: 3000 }, (_, i) => `g${i},${i % 3 ? 0 : 0.25}`).join('\n')}\n`;
    const results = await analyzeFile({ path: resultFile(table), flags: { permutations: 999 } });
    expect(Math.exp(results.result(1).logP)).toBeCloseTo(0.001, 12);
    expect(results.result(1).logPAdjusted).toBeNaN();
    const problems = groupedFindings(results);
    expect(problems).toHaveLength(401);
    expect(problems.at(-1).message).toContain('(1,600 more like this');
  });
});

test('a full enumeration gives k/N, ties included, wherever the observed labelling stands', async () => {
  const values = [3, 3, 3, 2, 2, 1, 1, 1, 0, 0];
  const flags = { exact: true, alternative: 'greater' } as const;
  const inRow = await analyzeFile({ path: resultFile([['t1', 3, values]]), flags });
  const takenOut = await analyzeFile({
    path: resultFile([['t1', 3, values]]),
    flags: { ...flags, observedInNull: 'yes' },
  });
  for (const results of [inRow, takenOut])
    expect([results.result(0).answer.kind, Math.exp(results.result(0).logP)]).toEqual([
      'exact',
      expect.closeTo(0.3, 12),
    ]);
});

test('significant tests are graded by their counts, then by their bound', async () => {
  // With no exceedance in 500 the binomial bound is 1 − 0.05^(1/500) = 0.00597.
  const grades = async (alpha: number) => {
    const results = await analyzeFile({
      path: resultFile(normalRows([9, 4.2, 0.1])),
      flags: { bounds: true, adjust: 'none', sampleSize: 100, alpha },
    });
    return [...resultsOf(results)];
  };
  const loose = await grades(0.006);
  expect(loose.map(({ grade }) => grade)).toEqual(['resolved', 'resolved', undefined]);
  const between = await grades(Math.exp((loose[1].logP + loose[1].logPUpper) / 2));
  expect(between.map(({ grade }) => grade)).toEqual(['safe', 'fragile', undefined]);
  expect(between[1].fragility.permutationsNeeded).toBeGreaterThan(500);
});

test("under Holm's step-down a test has its own cutoff", async () => {
  // Empirical p-values 0.015, 0.02 and 0.04. The first has a bound of 0.0218, at which 3p exceeds 0.05 and nothing is rejected.
  const ranks = Array.from({ length: 999 }, (_, i) => i + 1);
  const flags = { method: 'empirical', alternative: 'greater', adjust: 'holm', bounds: true } as const;
  const results = await analyzeFile({
    path: resultFile([14, 19, 39].map((count) => [`k${count}`, 999.5 - count, ranks])),
    flags,
  });
  expect(results.result(0)).toMatchObject({ significant: true, grade: 'fragile' });
});

test('a fit that the counts rule out gets a warning', async () => {
  const [[, , permuted]] = normalRows([0], 1000);
  const results = await analyzeFile({
    path: resultFile([
      ['outliers', 20, [21, 22, 23, ...permuted]],
      ['plain', 3, [1, 1.1, 1.2, ...permuted]],
    ]),
    flags: { method: 'gamma' },
  });
  expect(
    [0, 1].map((index) =>
      testFindings(results.result(index), results.study).some(({ code }) => code === 'contradicts-counts'),
    ),
  ).toEqual([true, false]);
});

test('a difference of means keeps its ties, whatever order it was summed in', async () => {
  const tenths = [367, 373, 373, 378, 367, 367, 361, 366];
  const splits = Array.from({ length: 256 }, (_, bits) => tenths.map((_value, i) => (bits >> i) & 1)).filter(
    (split) => split.filter(Boolean).length === 4,
  );
  const difference = (split: number[], unit: number) => {
    const mean = (group: number) =>
      tenths.filter((_, i) => split[i] === group).reduce((sum, value) => sum + value / unit, 0) / 4;
    return mean(1) - mean(0);
  };
  const rows = splits.map((split, i) => [`s${i}`, difference(split, 10), splits.map((other) => difference(other, 10))]);
  const results = await analyzeFile({ path: resultFile(rows), flags: { observedInNull: 'no' } });
  const exact = splits.map(
    (split) => splits.filter((other) => Math.abs(difference(other, 1)) >= Math.abs(difference(split, 1))).length,
  );
  expect([...resultsOf(results)].map(({ exceeding }) => exceeding)).toEqual(exact);
});

test('tests that share a line are ranked for its lenses and found by column', async () => {
  const rows = normalRows([0.1, 6, 4]);
  const lines = [
    ['', ...rows.map(([id]) => id)],
    ['observed', ...rows.map((row) => row[1])],
    ...rows[0][2].map((_, b) => [b + 1, ...rows.map((row) => row[2][b])]),
  ];
  const results = await analyzeFile({ path: resultFile(`${lines.join('\n')}\n`) });
  expect(testsOnLines(results, 0, 10, 2).map(({ count, tests }) => [count, tests.map(({ id }) => id)])).toEqual([
    [3, ['t2', 't3']],
  ]);
  expect([testAt(results, 0, 5).test.id, testAt(results, 1, 15).test.id]).toEqual(['t2', 't3']);
});
