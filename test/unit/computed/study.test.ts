import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { rankSumCase } from '../../../scripts/computed/cases';
import { commandLine } from '../../../src/present/export/command-line';
import { exportDelimited } from '../../../src/present/export/delimited';
import { toRecord } from '../../../src/present/export/exported-test';
import { methodsText } from '../../../src/present/export/methods';
import { allFindings } from '../../../src/present/findings/table';
import { testDetail } from '../../../src/present/panel/test-detail';
import { summarize } from '../../../src/present/summary/summary';
import { describeRefusal } from '../../../src/present/wording/computed';
import { planChange } from '../../../src/study/changes/plan-change';
import { isFar } from '../../../src/study/results/answer';
import { Analyzer } from '../../../src/study/run/analyzer';
import { followMoves } from '../../../src/study/study-file/moves';
import { saveEdits } from '../../../src/study/study-file/save';
import { analyzeFile } from '../analyze-file';
import { readStudy } from '../study/support';
import {
  dataText,
  mannWhitney,
  meanDifference,
  medianDifference,
  normalData,
  type Study,
  twoGroups,
  welch,
  writeStudy,
} from './support';

vi.setConfig({ testTimeout: 60_000 });

const LABELS = twoGroups(10, 8);
const WAYS = 43_758;
/** The first feature parts the groups wholly, so its p is known whatever the statistic. */
const ROWS = normalData(LABELS, [12, 2, 1.2, 0, 0, 0.3, -0.2, 0]);
const STUDY: Study = { labels: LABELS, rows: ROWS, statistic: welch };

function compute(study: Study, flags = {}, change: (files: ReturnType<typeof writeStudy>) => unknown = () => {}) {
  const files = writeStudy(study);
  change(files);
  return analyzeFile({ path: files.path, rawData: files.rawData, flags: { method: 'computed', ...flags } });
}
const pOf = (results, index = 0) => Math.exp(results.result(index).logP);
const messages = (results, code: string) =>
  [...allFindings(results)].filter((each) => each.code === code).map(({ message }) => message);

describe('recognition', () => {
  it.each<[string, Partial<Study>, string]>([
    ['Welch', {}, 'Welch’s t statistic of “case” against “control” in condition'],
    ['two decimals', { print: (value) => value.toFixed(2) }, 'Welch’s t'],
    ['single precision', { print: (value) => String(Math.fround(value)) }, 'Welch’s t'],
    ['U', { statistic: mannWhitney }, 'the Mann–Whitney U of “case”'],
    [
      'a dropped sign',
      { statistic: (x, labels) => Math.abs(meanDifference(x, labels)) },
      'the absolute value of the difference of means',
    ],
    [
      'a column among others',
      { columns: { sex: LABELS.map((_, at) => 'fm'[at % 2]), age: LABELS.map((_, at) => 30 + at) } },
      'in condition',
    ],
  ])('finds the statistic: %s', async (_, study, wording) => {
    const results = await compute({ ...STUDY, ...study }, { alternative: 'greater' });
    expect(results.study.files).toMatchObject([
      { computation: { test: expect.stringContaining(wording), mismatch: undefined, warnings: [] } },
    ]);
    expect(messages(results, 'doubtful-file')).toEqual([]);
    // Ten against eight leaves no mirror image as far out.
    expect(pOf(results) * WAYS).toBeCloseTo(1, 8);
  });

  it('finds the order of the groups, and two groups among three', async () => {
    const labels = [...LABELS, 2, 2, 2];
    const rows = ROWS.map((row) => [...row, 5, -5, 0]);
    const { path: file } = writeStudy({ ...STUDY, statistic: (x, each) => -welch(x, each) });
    const results = await analyzeFile({
      path: file,
      rawData: writeStudy({ ...STUDY, labels, rows }).rawData,
      flags: { method: 'computed', alternative: 'less' },
    });
    expect(results.study.files[0].computation.test).toContain('“control” against “case”');
    expect(pOf(results) * WAYS).toBeCloseTo(1, 8);
  });

  it('takes labels that differ in letter case for one group, if that reproduces the file', async () => {
    const results = await compute(STUDY, { alternative: 'greater' }, ({ write, rawData }) =>
      write('samples.csv', fs.readFileSync(rawData.labels, 'utf8').replace('control', 'CONTROL')),
    );
    expect(pOf(results) * WAYS).toBeCloseTo(1, 8);
  });

  it('refuses another statistic, and shows the nearest miss', async () => {
    await expect(compute({ ...STUDY, statistic: medianDifference })).rejects.toThrow(
      /^No statistic reproduces the observed values of results\.csv from data\.csv and samples\.csv\. The nearest is .*: for g\d it gives -?\d.*, where the file has /,
    );
    await expect(compute(STUDY, { testStatistic: 'rank-sum' })).rejects.toThrow(
      'The statistic rank-sum does not reproduce',
    );
  });

  it('warns where the data were saved with fewer digits than were tested', async () => {
    const results = await compute({ ...STUDY, statistic: meanDifference }, {}, ({ write }) =>
      write('data.csv', dataText(ROWS.map((row) => row.map((value) => value.toFixed(2))))),
    );
    expect(messages(results, 'doubtful-file')).toEqual([expect.stringContaining('may hold fewer digits')]);
    expect(results.result(0).answer.kind).toBe('computed');
  });
});

describe('another way of permuting', () => {
  const labels = [...twoGroups(4, 4), ...twoGroups(4, 4), ...twoGroups(4, 4)];
  const blocks = labels.map((_, at) => at >> 3);
  const rows = normalData(labels, [9, 1, 0, 0, 0.5, 0]).map((row) => row.map((value, at) => value + 2 * blocks[at]));
  const study = { labels, rows, blocks, statistic: meanDifference, columns: { batch: blocks } };

  it('is named, and replaces no p-value', async () => {
    const files = writeStudy(study);
    const [usual, results] = [await analyzeFile({ path: files.path }), await compute(study)];
    expect(messages(results, 'not-computed')).toEqual([expect.stringContaining('permuted in another way')]);
    expect(results.study.files[0].computation.blockColumns).toEqual(['batch']);
    expect(rows.map((_, index) => results.logP(index))).toEqual(rows.map((_, index) => usual.logP(index)));
    expect(methodsText(results)).not.toContain('raw data');
  });

  it('is followed once its blocks are named', async () => {
    expect(pOf(await compute(study, { blockColumn: 'Batch' })) * 70 ** 3).toBeCloseTo(2, 6);
  });

  it('is found by itself where a column pairs the samples', async () => {
    const pairs = [...twoGroups(12, 12).keys()].map((at) => at % 12);
    const paired = normalData(twoGroups(12, 12), [9, 0, 0, 1]).map((row) =>
      row.map((value, at) => value + 2 * pairs[at]),
    );
    const results = await compute({
      labels: twoGroups(12, 12),
      rows: paired,
      blocks: pairs,
      statistic: meanDifference,
      columns: { subject: pairs },
    });
    expect(results.study.files[0].computation.test).toContain('paired by subject');
    expect(pOf(results) * 2 ** 12).toBeCloseTo(2, 8);
  });
});

describe('results', () => {
  it('follow the settings in force', async () => {
    const labels = twoGroups(24, 20);
    const rows = normalData(labels, [1.8, 0, 0.1, -0.1]);
    const truth = rankSumCase([rows[0].slice(0, 24), rows[0].slice(24)]).p;
    for (const [flags, p] of [
      [{ center: 240 }, truth],
      [{ twoSided: 'doubled' }, truth],
      [{ alternative: 'greater' }, truth / 2],
    ] as const) {
      const results = await compute(
        { labels, rows, statistic: mannWhitney },
        { ...flags, standardError: 0.04, bounds: true },
      );
      const test = results.result(0);
      expect(Math.abs(Math.log10(p) - test.logP / Math.LN10)).toBeLessThan(0.12);
      expect(test.answer).toMatchObject({ kind: 'computed', how: 'exact-law', logPUpper: test.logPUpper });
      expect([isFar(test.answer), toRecord(test, summarize(results)).threshold]).toEqual([false, null]);
    }
  });

  it('keep a count of 30 or more', async () => {
    const results = await compute({ ...STUDY, rows: normalData(LABELS, new Array(30).fill(1)) });
    const tests = [...Array(30).keys()].map((index) => results.result(index));
    expect(tests.some(({ exceeding }) => exceeding >= 30 && exceeding < 49)).toBe(true);
    for (const test of tests)
      expect(toRecord(test, summarize(results)).method).toBe(test.exceeding < 30 ? 'computed' : 'empirical');
    for (const test of tests.filter(({ exceeding }) => exceeding >= 30))
      expect(results.logP(test.index)).toBe(test.logPEmpirical);
  });

  it('leave out missing values feature by feature', async () => {
    const results = await compute(
      { ...STUDY, rows: ROWS.with(0, ROWS[0].with(0, NaN).with(17, NaN)) },
      { alternative: 'greater' },
    );
    expect(pOf(results) * 11_440).toBeCloseTo(1, 8);
  });

  it('reach the adjustment, the plot, the exports and the methods text', async () => {
    const results = await compute(STUDY, { alternative: 'greater', adjust: 'bonferroni', bounds: true });
    expect(Math.exp(results.result(0).logPAdjusted) * WAYS).toBeCloseTo(8, 8);
    const { verdict, plots } = testDetail(results, 0);
    expect(verdict.how).toContain('all 43,758 relabellings');
    expect(plots.tail.computed.y.at(-1)).toBeCloseTo(-Math.log(WAYS), 9);
    expect(plots.tail.computed.x.at(-1)).toBeCloseTo(welch(ROWS[0], LABELS), 6);
    const [header, first] = [...exportDelimited(results, ',')].map((line) => line.trim().split(','));
    expect(Number(first[header.indexOf('log10PLow')])).toBeCloseTo(-Math.log10(WAYS), 9);
    expect(methodsText(results)).toMatch(
      /computed from the raw data, with no tail model: \d exactly.* was Welch’s t statistic/,
    );
    expect(methodsText(results)).not.toContain('Pareto');
    expect(commandLine(results.study, 'posix', path.dirname(results.study.path))).toContain(
      '--data data.csv --labels samples.csv --method computed',
    );
  });

  it('are refused where they would answer another question', async () => {
    expect(describeRefusal((await compute(STUDY, { pairs: 9 })).result(0))).toContain('more relabellings');
    expect((await compute(STUDY, { groupSizes: '10,8' })).result(0).answer.kind).toBe('computed');
    await expect(compute(STUDY, { statistic: 'p-value' })).rejects.toThrow('its statistics are p-values');
    const { write, rawData } = writeStudy(STUDY);
    const maxima = write('max.txt', normalData(new Array(500).fill(1), [4])[0].join('\n'));
    const observed = write(
      'observed.csv',
      `gene,observed\n${ROWS.map((row, at) => `g${at + 1},${welch(row, LABELS)}\n`).join('')}`,
    );
    const request = {
      path: observed,
      companion: { role: 'null', path: maxima },
      rawData,
      flags: { method: 'computed', sharedNull: 'maxima' },
    } as const;
    await expect(analyzeFile(request)).rejects.toThrow('family-wise');
  });
});

describe('bad input', () => {
  it.each([
    [new Array(18).fill(3), 'the feature “g2” is constant'],
    [ROWS[1].with(4, 'high' as never), 'data.csv, line 3, column 6 (s5): “high” is not a number'],
    [ROWS[1].map((value, at) => (at < 10 ? value : 'NA')), 'has values in one group only'],
    [ROWS[1].with(4, 3), 'data.csv gives the statistic'],
  ])('stops one test, which keeps its p: %#', async (row, message) => {
    const usual = await analyzeFile({ path: writeStudy(STUDY).path });
    const results = await compute(STUDY, {}, ({ write }) => write('data.csv', dataText(ROWS.with(1, row as number[]))));
    expect(messages(results, 'not-computed')).toEqual([expect.stringContaining(message)]);
    expect(results.logP(1)).toBe(usual.logP(1));
    expect(results.result(0).answer.kind).toBe('computed');
  });

  it('names a sheet with one group, a column that is not there, and data that are not given', async () => {
    const oneGroup = ({ write, rawData }) =>
      write('samples.csv', fs.readFileSync(rawData.labels, 'utf8').replaceAll('control', 'case'));
    await expect(compute(STUDY, {}, oneGroup)).rejects.toThrow(
      'the column condition puts all 18 samples of data.csv in one group only',
    );
    await expect(compute(STUDY, { labelColumn: 'sex' })).rejects.toThrow(
      'samples.csv has no column “sex”. Beside the samples, it has: condition.',
    );
    await expect(analyzeFile({ path: writeStudy(STUDY).path, flags: { method: 'computed' } })).rejects.toThrow(
      'needs the raw data',
    );
  });
});

describe('a table of p-values', () => {
  const refine = (flags: object, study = STUDY) => {
    const { pValues, rawData } = writeStudy(study);
    return analyzeFile({ path: pValues, rawData, flags: { method: 'computed', ...flags } });
  };

  it('is refined once its statistic is named', async () => {
    await expect(refine({})).rejects.toMatchObject({ question: { option: 'testStatistic' } });
    const results = await refine(
      { testStatistic: 'rank-sum' },
      { ...STUDY, statistic: (x, labels) => mannWhitney(x, labels) - 40 },
    );
    expect(pOf(results) * WAYS).toBeCloseTo(2, 8);
    expect(results.result(3).answer.kind).toBe('reported');
    expect(testDetail(results, 0).verdict).toMatchObject({
      p: 'p = 4.6e-5',
      call: expect.stringContaining('Significant at 0.05'),
    });
  });

  it('asks for the label column where several fit', async () => {
    const study = { ...STUDY, columns: { sex: LABELS.map((_, at) => 'fm'[at % 2]) } };
    await expect(refine({ testStatistic: 'welch' }, study)).rejects.toMatchObject({
      question: { option: 'labelColumn', choices: [{ value: 'condition' }, { value: 'sex' }] },
    });
    expect((await refine({ testStatistic: 'welch', labelColumn: 'condition' }, study)).result(0).answer.kind).toBe(
      'computed',
    );
    expect(summarize(await refine({ testStatistic: 'welch', labelColumn: 'sex' }, study)).counts.computed).toBe(0);
  });

  it('keeps its p-values where the alternative does not give them', async () => {
    const results = await refine({ testStatistic: 'welch', alternative: 'greater' });
    expect(messages(results, 'not-computed')).toEqual([
      expect.stringContaining('Check the statistic and the alternative'),
    ]);
  });
});

describe('the study file', () => {
  async function attached(tests?: string[]) {
    const files = writeStudy(STUDY);
    await saveEdits(files.path, [planChange({ kind: 'compute', paths: files.rawData, tests }, files, undefined).edit]);
    return { ...files, request: { path: files.path } };
  }

  it('keeps both files and the chosen tests, and follows a rename', async () => {
    const { request, rawData, folder } = await attached(['g1']);
    expect(readStudy(request.path)).toEqual({
      formatVersion: 2,
      rawData: { data: 'data.csv', labels: 'samples.csv', tests: ['g1'] },
    });
    const move = { from: rawData.labels, to: path.join(folder, 'sheet.csv') };
    fs.renameSync(move.from, move.to);
    await expect(analyzeFile(request)).rejects.toMatchObject({ reason: 'missing', given: move.from });
    await followMoves([move], [`${request.path}.permlens.json`]);
    const results = await analyzeFile(request);
    expect([0, 1].map((index) => results.result(index).answer.kind)).toEqual(['computed', 'gpd']);
    expect(results.study.dependencies).toEqual(expect.arrayContaining([rawData.data, move.to]));
  });

  it('cannot reach outside an untrusted workspace', async () => {
    const { request, folder, write } = await attached();
    const { rawData } = writeStudy(STUDY);
    write('results.csv.permlens.json', JSON.stringify({ ...readStudy(request.path), rawData }));
    await expect(analyzeFile({ ...request, access: { roots: [folder], allowed: [] } })).rejects.toMatchObject({
      reason: 'outside',
    });
  });

  it('forgets the method with the data', async () => {
    const { request } = await attached();
    await saveEdits(request.path, [planChange({ kind: 'detach-raw-data' }, request, undefined).edit]);
    expect((await analyzeFile(request)).study).toMatchObject({ rawData: undefined, settings: { method: 'gpd' } });
  });

  it('computes a test again only when its own inputs change', async () => {
    const { request, write } = await attached();
    const analyzer = new Analyzer();
    const computedBy = async (flags = {}) => (
      await analyzer.analyze({ ...request, flags }),
      analyzer.computer.computed
    );
    const all = await computedBy();
    expect(all).toBeGreaterThan(1);
    expect(await computedBy({ alpha: 0.01, estimator: 'zse' })).toBe(0);
    // The same statistic from other data.
    write(
      'data.csv',
      dataText(
        ROWS.with(
          0,
          ROWS[0].map((value) => value + 1),
        ),
      ),
    );
    expect(await computedBy()).toBe(1);
    expect(await computedBy({ twoSided: 'doubled' })).toBeGreaterThan(1);
    analyzer.dispose();
  });
});
